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
	// Name is the name, or else the number, of one of a file's several instances.
	Name string
	// Reading says in words how the file was understood, and Doubts what else it may mean.
	Reading string
	Doubts  []string
}

// Request says what a text leaves open.
type Request struct {
	// Format is a layout's name. Without it the Extension, such as ".fjs", narrows the choice.
	Format, Extension string
	// Instance is the name, or the number from 1, of one of several instances.
	Instance string
	Mark     numeral.Mark
}

type layout struct {
	// formats are the names that --format has for it, its own first.
	formats     []string
	description string
	problems    []string
	// The first line has from least to most numbers.
	least, most int
	read        func(*cursor)
	// loose layouts fit much by chance, and count only if no other does.
	loose bool
}

var (
	flowShop = []string{"flowshop", "multiroute", "dualresource", "shop"}
	jobShop  = flowShop[1:]
	flexible = flowShop[2:]
)

// The layouts of vrf and jsp are the same; vrf adds that all jobs take one path.
var (
	vrf = layout{[]string{"vrf"}, "a flow shop with a job to a line", flowShop, 2, 2, readFlowShop, false}
	// layouts are those that content tells apart. A tie between errors goes to the earlier.
	layouts = []layout{
		{[]string{"jsp"}, "a job shop in the OR-Library's layout", jobShop, 2, 2, readJobShop, false},
		{[]string{"taillard"}, "a flow shop in Taillard's layout", flowShop, 2, 5, readMatrix, false},
		{[]string{"fjs"}, "a flexible job shop", flexible, 2, 3, readFlexible, false},
		{[]string{"fjspw"}, "a flexible job shop with workers", flexible, 3, 3, readWithWorkers, false},
		{[]string{"jsp"}, "a job shop with routes of any length", jobShop, 2, 2, readRoutes, true},
		{[]string{"taillard", "jsp"}, "a job shop in Taillard's layout", jobShop, 2, 6, readTwoMatrices, true},
	}
	byExtension = map[string][]string{
		".fjs": {"fjs", "fjspw"}, ".fjsp": {"fjs", "fjspw"}, ".jsp": {"jsp"}, ".jss": {"jsp"},
	}
)

func (l layout) String() string { return fmt.Sprintf("%s (--format %s)", l.description, l.formats[0]) }

// Formats lists the layouts' names.
func Formats() []string { return []string{"taillard", "vrf", "jsp", "fjs", "fjspw", ProjectFormat} }

// formats lists the formats that the request allows, or nothing if it allows all.
func (r Request) formats() []string {
	if r.Format != "" {
		return []string{r.Format}
	}
	return byExtension[r.Extension]
}

func (r Request) candidates() []layout {
	if r.formats() == nil {
		return layouts
	}
	return slices.DeleteFunc(append(slices.Clone(layouts), vrf), func(l layout) bool {
		return !slices.ContainsFunc(l.formats, func(format string) bool { return slices.Contains(r.formats(), format) })
	})
}

// Parse reads an instance in the only layout that fits it.
func Parse(text string, request Request) (Shop, error) {
	if len(request.candidates()) == 0 {
		return Shop{}, fmt.Errorf("%q is no layout of a shop", request.Format)
	}
	lines, err := numberLines(text, request.Mark)
	if err != nil {
		return Shop{}, err
	}
	instances := split(lines, request.candidates())
	index, err := pick(instances, request.Instance)
	if err != nil {
		return Shop{}, err
	}
	shop, err := parse(instances[index], request)
	if err == nil && len(instances) > 1 {
		shop.Name = label(instances, index)
		shop.Reading += fmt.Sprintf("; instance %d of %d", index+1, len(instances))
	}
	return shop, err
}

func parse(lines []line, request Request) (Shop, error) {
	fitting, err := choose(lines, request.candidates())
	if err != nil {
		return Shop{}, err
	}
	c := fitting[0]
	for _, other := range fitting[1:] {
		if other.layout.formats[0] != c.layout.formats[0] {
			c.doubts = append(c.doubts, fmt.Sprintf("it is read as %v, but also fits %v", c.layout, other.layout))
		}
	}
	if request.formats() == nil && slices.Equal(c.layout.problems, jobShop) && c.isFlowShop() {
		if c.layout.formats[0] == "jsp" {
			c.layout = vrf
		}
		c.layout.problems = flowShop
		c.details += "; every job visits the machines in file order, but --format jsp reads it as a job shop"
	}
	reading := fmt.Sprintf("read as %s (%s): %d jobs, %d machines%s",
		c.layout.description, c.layout.formats[0], c.jobs, c.machines.count, c.details)
	return Shop{Problems: c.layout.problems, Operations: c.operations, Reading: reading, Doubts: c.doubts}, nil
}

// choose gives the one reading that fits, followed by any loose ones that fit too.
// If none does, it gives the error of the one that got furthest.
func choose(lines []line, candidates []layout) ([]*cursor, error) {
	for i, l := range lines {
		if l.stray != nil && (i > 0 || len(lines) == 1) {
			return nil, l.stray
		}
	}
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
	var equals []string
	for _, c := range fitting {
		if c.layout.loose == fitting[0].layout.loose {
			equals = append(equals, c.layout.String())
		}
	}
	switch {
	case len(fitting) == 0 && len(candidates) == 1:
		return nil, fmt.Errorf("as %s: %w", furthest.layout.description, furthest.err)
	case len(fitting) == 0:
		return nil, fmt.Errorf("it fits no benchmark layout; the nearest is %v: %w", furthest.layout, furthest.err)
	case len(equals) > 1:
		return nil, fmt.Errorf("it is ambiguous: it fits both %s; say which", strings.Join(equals, " and "))
	}
	return fitting, nil
}
