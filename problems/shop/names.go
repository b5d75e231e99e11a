package shop

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/milp/internal/schema"
)

// spellings holds names, and finds the one from which another differs only in case or spacing.
type spellings struct {
	known map[string]bool
	loose map[string]string
}

func newSpellings() spellings { return spellings{map[string]bool{"": true}, map[string]string{}} }

func loosely(name string) string { return strings.Join(strings.Fields(strings.ToLower(name)), "") }

func (s spellings) add(names ...string) {
	for _, name := range names {
		if !s.known[name] {
			s.known[name], s.loose[loosely(name)] = true, cmp.Or(s.loose[loosely(name)], name)
		}
	}
}

// lookalike is the known name that an unknown one must have meant, or "".
func (s spellings) lookalike(name string) string {
	if s.known[name] {
		return ""
	}
	return s.loose[loosely(name)]
}

// resources holds the machines, the workers and their groups.
func (inst *Instance) resources() spellings {
	names := newSpellings()
	for _, row := range inst.Groups {
		names.add(row.Group, row.Member)
	}
	inst.eachWay(func(_ string, _ int, way Routing) { names.add(way.Machine, way.Worker) })
	return names
}

// eachResource visits the cells that refer to a machine, a worker or a group.
func (inst *Instance) eachResource(visit func(table string, row int, column, name string)) {
	for row, setup := range inst.Setups {
		visit("setups", row, "machine", setup.Machine)
	}
	for row, shift := range inst.Shifts {
		visit("shifts", row, "resource", shift.Resource)
	}
	for row, closure := range inst.Closed {
		visit("closed", row, "resource", closure.Resource)
	}
	for row, fixed := range inst.Fixed {
		visit("fixed", row, "machine", fixed.Machine)
		visit("fixed", row, "worker", fixed.Worker)
	}
}

// checkSpelling accepts a row for a resource that has no work this week, unless it is a misspelling.
// History may have been anywhere, but a pin needs a resource that exists.
func (v *validator) checkSpelling() {
	resources := v.resources()
	v.eachResource(func(table string, row int, column, name string) {
		if meant := resources.lookalike(name); meant != "" {
			v.faultf(table, row, column, "found unknown %q, expected %q, from which it differs only in case or spacing",
				name, meant)
		} else if table == "fixed" && !resources.known[name] && !v.isHistory(&v.Fixed[row]) {
			v.faultf(table, row, column, "found unknown %q, expected a %s of table operations, routings or groups", name, column)
		}
	})
}

// Doubts lists the rows of a valid instance that apply to nothing, since no step has their resource or product.
// They may be misspelt, or for another week. Reading a file warns of each.
func (inst *Instance) Doubts() (doubts []string) {
	const mostShown = 5
	var places []string
	unknown := map[string][]string{}
	check := func(table, column, name string, among spellings) {
		if among.known[name] {
			return
		}
		place := fmt.Sprintf("table %s: no step has the %s", table, column)
		if unknown[place] == nil {
			places = append(places, place)
		}
		if names := unknown[place]; len(names) <= mostShown && !slices.Contains(names, name) {
			unknown[place] = append(names, name)
		}
	}
	resources, products := inst.resources(), newSpellings()
	inst.eachResource(func(table string, _ int, column, name string) { check(table, column, name, resources) })
	made := &Instance{Jobs: inst.Jobs, Routings: inst.Routings, Operations: inst.Operations}
	products.add(schema.NamesIn(made, "product")...)
	for _, demand := range inst.Demands {
		check("demands", "product", demand.Product, products)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(resources.known)), slices.Sorted(maps.Keys(products.known)))
	for _, place := range places {
		names := unknown[place]
		for i, name := range names {
			names[i] = fmt.Sprintf("%.60q", name)
			if meant := schema.Nearest(name, known); i == mostShown {
				names[i] = "and more"
			} else if meant != "" {
				names[i] += fmt.Sprintf(" (did you mean %.60q?)", meant)
			}
		}
		doubts = append(doubts, place+" "+strings.Join(names, ", "))
	}
	return doubts
}
