package review

import (
	"cmp"
	"regexp"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/schema"
)

var digits = regexp.MustCompile(`[0-9]+`)

func pattern(name string) string { return digits.ReplaceAllString(name, "#") }

// namesOf gives the order in which every output lists jobs, machines or workers: that of the instance's
// tables, which in a flow shop is the flow's. Names that differ only in their numbers go by those.
// A registered problem's tables need not list all that its schedules use.
func (r *Review) namesOf(column string, given []string, nameOf func(*Task) string) (names numbering.Of[string]) {
	if given != nil {
		given = byNumbers(given)
	} else {
		given = schema.NamesIn(r.Instance, column)
		if len(given) > 0 && !slices.ContainsFunc(given, unlike(given[0])) {
			given = byNumbers(given)
		}
	}
	for _, name := range given {
		names.Add(name)
	}
	for i := range r.Tasks {
		if name := nameOf(&r.Tasks[i]); name != "" {
			names.Add(name)
		}
	}
	return names
}

func unlike(first string) func(string) bool {
	first = pattern(first)
	return func(name string) bool { return pattern(name) != first }
}

// byNumbers gathers the names of each pattern, such as Lathe 1 and Lathe 2, where the first of them stands.
func byNumbers(names []string) []string {
	var patterns numbering.Of[string]
	kinds, numbers := make(map[string]int, len(names)), make(map[string][]string, len(names))
	for _, name := range names {
		kinds[name], _ = patterns.Add(pattern(name))
		numbers[name] = digits.FindAllString(name, -1)
	}
	return slices.SortedStableFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(kinds[a]-kinds[b], slices.CompareFunc(numbers[a], numbers[b], func(x, y string) int {
			return cmp.Or(len(x)-len(y), cmp.Compare(x, y))
		}))
	})
}
