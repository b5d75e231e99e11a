package problems

import (
	"cmp"
	"slices"
)

// Source is what reading an instance's files had to say. An instance embeds it,
// with the tag `json:"-"`, and its results then repeat it. Only Carried is saved
// with the instance.
type Source struct {
	// Notes tell how the files were read, and include the warnings.
	Notes []string
	// Warnings tell what was ignored or guessed, so that the instance may not be the one meant.
	Warnings []string
	// Carried are the columns that planning has no use for, in the order of the files.
	Carried []Carried
	// Currency is that of the prices, if their file named it.
	Currency string
}

// Carried is a column of the user's own, such as a customer or a note. It is
// text, whatever it looks like, and goes along to a plan's lists.
type Carried struct {
	// Table is where it stands, and Header what the user calls it.
	Table, Header string
	// PerJob is set if it says the same of all steps of a job, and so suits a list of jobs too.
	PerJob bool
	// Rows holds its cells for saving, each under the keys of its row as [Fault.Item] gives them.
	Rows map[string]string
	// Tasks holds them for [Carried.Of]: by job if PerJob is set, and else by job, route and step.
	Tasks map[Task]string
}

// Of gives the text for a task, or "". Where PerJob is set, the task needs only its Job.
func (c Carried) Of(task Task) string {
	if c.PerJob {
		return c.Tasks[Task{Job: task.Job}]
	}
	return c.Tasks[Task{Job: task.Job, Route: cmp.Or(task.Route, "1"), Step: cmp.Or(task.Step, 1)}]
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
