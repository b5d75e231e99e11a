// Package benchtext reads the text layouts of the public scheduling benchmarks,
// and tells them apart by their content.
package benchtext

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/numeral"
)

// Operation is one way to do one step of a job. All count from 1; Worker is 0
// where none is needed.
type Operation struct {
	Job, Step, Machine, Worker int
	Time                       float64
	Line                       int
}

// Shop is a benchmark instance.
type Shop struct {
	// Problems can hold it; the first suits it best.
	Problems   []string
	Operations []Operation
	// Reading says in words how the file was understood.
	Reading string
}

type layout struct {
	name, description string
	problems          []string
	// headers lists how many numbers its first line may have.
	headers []int
	read    func(*cursor)
}

// The layouts of vrf and jsp are the same; vrf adds that all jobs take one path.
var (
	taillard = layout{"taillard", "a flow shop in Taillard's layout", []string{"flowshop", "multiroute", "dualresource"}, []int{2, 3, 4, 5}, readMatrix}
	vrf      = layout{"vrf", "a flow shop with a job to a line", taillard.problems, []int{2}, readFlowShop}
	jsp      = layout{"jsp", "a job shop in the OR-Library's layout", taillard.problems[1:], []int{2}, readJobShop}
	fjs      = layout{"fjs", "a flexible job shop", taillard.problems[2:], []int{2, 3}, readFlexible}
	fjspw    = layout{"fjspw", "a flexible job shop with workers", taillard.problems[2:], []int{3}, readWithWorkers}
	layouts  = []layout{taillard, vrf, jsp, fjs, fjspw}
)

// Formats lists the layouts' names.
func Formats() (names []string) {
	for _, l := range layouts {
		names = append(names, l.name)
	}
	return names
}

// Parse reads text in the named format, or else in the only one that fits it.
// The extension, such as ".fjs", narrows the choice.
func Parse(text, format, extension string, mark numeral.Mark) (Shop, error) {
	lines, err := numberLines(text, mark)
	if err != nil {
		return Shop{}, err
	}
	if i := slices.Index(Formats(), format); i >= 0 {
		return choose(lines, layouts[i])
	}
	likely, ok := map[string][]layout{".fjs": {fjs, fjspw}, ".fjsp": {fjs, fjspw}, ".jsp": {jsp}, ".jss": {jsp}}[extension]
	if !ok {
		return choose(lines, jsp, taillard, fjs, fjspw)
	}
	return choose(lines, likely...)
}

// choose gives the one reading that fits. If none does, it gives the error of
// the one that got furthest.
func choose(lines []line, candidates ...layout) (Shop, error) {
	var fitting []*cursor
	var furthest *cursor
	for _, candidate := range candidates {
		c := attempt(lines, candidate)
		if c.err == nil {
			fitting = append(fitting, c)
		} else if furthest == nil || c.progress() > furthest.progress() {
			furthest = c
		}
	}
	switch {
	case len(fitting) == 0 && len(candidates) == 1:
		return Shop{}, fmt.Errorf("as %s: %w", furthest.layout.description, furthest.err)
	case len(fitting) == 0:
		return Shop{}, fmt.Errorf("it fits no benchmark layout; the nearest is %s (--format %s): %w", furthest.layout.description, furthest.layout.name, furthest.err)
	case len(fitting) > 1:
		var readings []string
		for _, c := range fitting {
			readings = append(readings, fmt.Sprintf("%s (--format %s)", c.layout.description, c.layout.name))
		}
		return Shop{}, fmt.Errorf("it is ambiguous: it fits both %s; say which", strings.Join(readings, " and "))
	}
	c, remark := fitting[0], ""
	if c.layout.name == jsp.name && len(candidates) > 1 && c.firstDetour() == nil {
		c.layout, remark = vrf, "; every job visits the machines in file order, but --format jsp reads it as a job shop"
	}
	reading := fmt.Sprintf("read as %s (%s): %d jobs, %d machines%s%s", c.layout.description, c.layout.name, c.jobs, c.machines.count, c.details, remark)
	return Shop{Problems: c.layout.problems, Operations: c.operations, Reading: reading}, nil
}
