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

// groupNames holds the groups and their members.
func (inst *Instance) groupNames() spellings {
	names := newSpellings()
	for _, row := range inst.Groups {
		names.add(row.Group, row.Member)
	}
	return names
}

// resources holds the machines, the workers and their groups.
func (inst *Instance) resources() spellings {
	names := inst.groupNames()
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

// Doubts lists the names in a valid instance that may be slips: those that refer to nothing, and those that
// differ from a name in another column only in case or spacing. Reading a file warns of each.
func (inst *Instance) Doubts() []string {
	doubts := doubts{}
	resources, groups, families, products := inst.resources(), inst.groupNames(), newSpellings(), newSpellings()
	inst.eachResource(func(table string, _ int, column, name string) { doubts.unknown(table, column, name, resources) })
	inst.eachWay(func(table string, _ int, way Routing) {
		families.add(cmp.Or(way.Family, way.Product))
		doubts.alike(table, "machine", way.Machine, groups)
		doubts.alike(table, "worker", way.Worker, groups)
	})
	for _, name := range schema.NamesIn(inst, "product") {
		families.add(name)
	}
	// A table of changeovers usually holds more families than one week has, so only lookalikes are in doubt.
	for _, setup := range inst.Setups {
		doubts.alike("setups", "from", setup.From, families)
		doubts.alike("setups", "to", setup.To, families)
	}
	for _, order := range inst.Orders() {
		products.add(order.Product)
	}
	for _, routing := range inst.Routings {
		products.add(routing.Product)
	}
	for _, demand := range inst.Demands {
		doubts.unknown("demands", "product", demand.Product, products)
	}
	return doubts.sentences()
}

// doubts holds the first few names of each kind of doubt.
type doubts map[string][]string

const mostDoubtsShown = 5

func (d doubts) add(kind, name string, meant func() string) {
	quoted := fmt.Sprintf("%.60q", name)
	switch listed := d[kind]; {
	case len(listed) > mostDoubtsShown:
	case slices.ContainsFunc(listed, func(item string) bool { return strings.HasPrefix(item, quoted) }):
	case len(listed) == mostDoubtsShown:
		d[kind] = append(listed, "and more")
	case meant() != "":
		d[kind] = append(listed, fmt.Sprintf("%s (did you mean %.60q?)", quoted, meant()))
	default:
		d[kind] = append(listed, quoted)
	}
}

func (d doubts) unknown(table, column, name string, among spellings) {
	if !among.known[name] {
		d.add(fmt.Sprintf("table %s, column %s: names that no job, step or group has", table, column), name,
			func() string { return schema.Nearest(name, slices.Sorted(maps.Keys(among.known))) })
	}
}

func (d doubts) alike(table, column, name string, among spellings) {
	if meant := among.lookalike(name); meant != "" {
		d.add(fmt.Sprintf("table %s, column %s: names that differ from others only in case or spacing count as different",
			table, column), name, func() string { return meant })
	}
}

func (d doubts) sentences() (sentences []string) {
	for _, kind := range slices.Sorted(maps.Keys(d)) {
		sentences = append(sentences, kind+": "+strings.Join(d[kind], ", "))
	}
	return sentences
}
