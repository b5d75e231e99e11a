package problems

import "slices"

// Source is what reading an instance's files had to say. An instance embeds it,
// with the tag `json:"-"`, and its results then repeat it. It is never saved
// with the instance.
type Source struct {
	// Notes tell how the files were read, and include the warnings.
	Notes []string
	// Warnings tell what was ignored or guessed, so that the instance may not be the one meant.
	Warnings []string
}

func (s *Source) source() *Source { return s }

// SourceOf gives the Source that an instance embeds, or else an empty one.
func SourceOf(inst Instance) *Source {
	if embeds, ok := inst.(interface{ source() *Source }); ok {
		return embeds.source()
	}
	return new(Source)
}

// Before puts the source's notes and warnings before those of a result, each sentence once.
func (s *Source) Before(notes, warnings []string) (allNotes, allWarnings []string) {
	return union(s.Notes, notes), union(s.Warnings, warnings)
}

func union(first, second []string) []string {
	return slices.Concat(first, slices.DeleteFunc(slices.Clone(second), func(text string) bool {
		return slices.Contains(first, text)
	}))
}
