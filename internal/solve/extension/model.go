// Package extension adds a user's own variables, rows and costs to a formulation's model.
//
// Each handle that the user gets is a variable of its own, in the user's units, which rows of ours tie to the
// formulation. The user's rows can so be judged on a schedule alone, and read to see how far in time they reach.
package extension

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"time"

	"example.com/milp/formulations"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/model"
	"example.com/milp/problems"
)

const makespanTerm = "makespan"

// Model is a formulation's model with a user's rules.
type Model struct {
	inst    problems.Instance
	m       *model.Model
	handles formulations.Handles
	// all lists every way, step by step, and ofJob those of each job.
	all   []way
	ofJob map[string][]way
	jobs  []string
	// earliest is 0, unless history began before it.
	earliest float64

	// The formulation's variables, rows and sets come first. Of the later ones, these are ours and not the user's.
	baseVars, baseRows, baseSets int
	ourVars, ourRows             map[int]bool

	// ownRows are the user's, and alone lists by variable those that hold nothing else and have no condition.
	ownRows []int
	alone   map[int][]int
	// edited says that the user has changed bounds of the formulation's own variables or rows.
	edited bool

	given  []handle
	known  map[string]model.Var // the given, by a key of their kind and subject
	costs  []cost
	limits []*limit
	err    error
}

// handle is a variable whose value a schedule decides.
type handle struct {
	model.Var
	kind kind
	// discrete marks a term that follows from the integer variables alone.
	discrete bool
	// domain is the one that it was given, which the user may narrow.
	domain model.Domain
	// work is its subject, or zero for the whole schedule.
	work Work
	// value reads a valid schedule, and never the model.
	value func(problems.Schedule, problems.Evaluation) float64
}

type kind int

// The times come first, in the order in which they pass.
const (
	setupStart kind = iota
	start
	end
	makespan
	term
	// timeless stays the same when idle time is cut out of a schedule.
	timeless
)

func (k kind) isTime() bool { return k <= makespan }

type cost struct {
	name  string
	value model.Expr
}

// New lets extend add to a model that was built with Options.Extended.
func New(inst problems.Instance, built formulations.Extensible, extend func(*Model) error) (*Model, error) {
	m := built.Model()
	x := &Model{
		inst: inst, m: m, handles: built.Handles(), ofJob: map[string][]way{},
		baseVars: m.NumVars(), baseRows: m.NumRows(), baseSets: m.NumSets(),
		ourVars: map[int]bool{}, ourRows: map[int]bool{}, known: map[string]model.Var{},
	}
	x.listWays()
	plain := m.Clone()
	if err := x.run(extend); err != nil {
		return nil, err
	}
	if !sameObjective(plain, m) {
		return nil, errors.New("the model's objective was replaced; add to it with AddCost")
	}
	x.listOwnRows()
	x.edited = !sameBounds(plain, m)
	m.Minimize(m.Objective().Plus(x.added()))
	return x, m.Err()
}

func (x *Model) run(extend func(*Model) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	err = extend(x)
	return cmp.Or(x.err, err, x.m.Err())
}

// sameObjective compares a model with a later state of it.
func sameObjective(before, after *model.Model) bool {
	a, b := before.Arrays(), after.Arrays()
	return a.Sense == b.Sense && a.Constant == b.Constant && slices.Equal(a.Cost, b.Cost[:len(a.Cost)]) &&
		!slices.ContainsFunc(b.Cost[len(a.Cost):], func(cost float64) bool { return cost != 0 })
}

func sameBounds(before, after *model.Model) bool {
	a, b := before.Arrays(), after.Arrays()
	begins := func(later, first []float64) bool { return slices.Equal(later[:len(first)], first) }
	return begins(b.Lower, a.Lower) && begins(b.Upper, a.Upper) && slices.Equal(b.Kind[:len(a.Kind)], a.Kind) &&
		begins(b.RowLower, a.RowLower) && begins(b.RowUpper, a.RowUpper)
}

// Instance is the one that is modelled.
func (x *Model) Instance() problems.Instance { return x.inst }

// Model is the mixed-integer program.
func (x *Model) Model() *model.Model { return x.m }

// Horizon is the time by which every step of this model ends.
func (x *Model) Horizon() float64 { return x.handles.Horizon }

// Moment converts a clock time to the instance's.
func (x *Model) Moment(clock string) float64 {
	var start time.Time
	var unit time.Duration
	if clocked, ok := x.inst.(problems.Clocked); ok {
		start, unit = clocked.Clock()
	}
	if start.IsZero() {
		x.fail(fmt.Errorf("found the clock time %q, but the instance has no start", clock))
		return 0
	}
	at, err := walltime.Moment(clock, walltime.Undecided, start.Location())
	if err != nil {
		x.fail(err)
		return 0
	}
	return at.Sub(start).Seconds() / unit.Seconds()
}

// Jobs lists the jobs' names.
func (x *Model) Jobs() []string { return slices.Clone(x.jobs) }

// fail keeps the first mistake, and gives a variable with which the user's function can go on.
func (x *Model) fail(err error) model.Var {
	x.err = cmp.Or(x.err, err)
	return x.m.Var("mistake", model.Binary())
}

// give makes a handle once. All that define adds is ours.
func (x *Model) give(key string, h handle, define func() model.Var) model.Var {
	if v, made := x.known[key]; made {
		return v
	}
	vars, rows := x.m.NumVars(), x.m.NumRows()
	h.Var = define()
	h.domain = x.m.Domain(h.Var)
	for ; vars < x.m.NumVars(); vars++ {
		x.ourVars[vars] = true
	}
	for ; rows < x.m.NumRows(); rows++ {
		x.ourRows[rows] = true
	}
	x.known[key], x.given = h.Var, append(x.given, h)
	return h.Var
}

// Term gives one of the checker's terms.
func (x *Model) Term(name string) model.Var {
	h := handle{kind: term, value: func(_ problems.Schedule, e problems.Evaluation) float64 { return e.Terms[name] }}
	h.discrete = slices.Contains(x.handles.Discrete, name)
	exact, offered := x.handles.Terms[name]
	switch {
	case name == makespanTerm:
		h.kind, h.value = makespan, func(s problems.Schedule, _ problems.Evaluation) float64 { return s.Makespan() }
		return x.give(name, h, x.defineMakespan)
	case !offered:
		return x.fail(schema.Unknown("term", name, append(slices.Sorted(maps.Keys(x.handles.Terms)), makespanTerm)))
	}
	return x.give("term "+name, h, func() model.Var {
		value := exact(func() model.Expr { return x.Term(makespanTerm).Expr() })
		v := x.m.Var(name, model.Continuous(x.m.Range(value)))
		x.m.Add(v.EqExpr(value)).Named("is_" + name)
		return v
	})
}

func (x *Model) defineMakespan() model.Var {
	var ends []model.Expr
	for _, job := range x.jobs {
		ends = append(ends, x.Job(job).End().Expr())
	}
	if x.earliest < 0 || len(ends) == 0 {
		ends = append(ends, model.Const(0))
	}
	return model.Max(x.m, makespanTerm, ends...)
}

// AddCost adds to the objective. Costs of one name are summed.
func (x *Model) AddCost(name string, value model.Linear) {
	if _, taken := x.handles.Terms[name]; taken || name == makespanTerm || name == "" {
		x.fail(fmt.Errorf("a cost is named %q, expected a name that is not empty and no term of the problem", name))
	}
	at := slices.IndexFunc(x.costs, func(c cost) bool { return c.name == name })
	if at < 0 {
		at, x.costs = len(x.costs), append(x.costs, cost{name: name})
	}
	x.costs[at].value = x.costs[at].value.Plus(value)
}

func (x *Model) added() model.Expr {
	return model.SumOver(len(x.costs), func(i int) model.Expr { return x.costs[i].value })
}

// reachesInside reports whether the user's rules speak of the formulation's own variables.
func (x *Model) reachesInside() bool {
	a := x.m.Arrays()
	var columns []int32
	for _, row := range x.ownRows {
		inRow, _ := a.Row(row)
		columns = append(columns, inRow...)
	}
	for _, indicator := range a.Indicators {
		if int(indicator.Row) >= x.baseRows {
			columns = append(columns, indicator.Column)
		}
	}
	for _, set := range a.Sets[x.baseSets:] {
		columns = append(columns, set.Columns...)
	}
	for v := range x.added().Terms() {
		columns = append(columns, int32(v.Index()))
	}
	return x.edited || slices.ContainsFunc(columns, func(v int32) bool { return int(v) < x.baseVars })
}

// ownVars lists the variables that the user made.
func (x *Model) ownVars() (own []int) {
	for v := x.baseVars; v < x.m.NumVars(); v++ {
		if !x.ourVars[v] {
			own = append(own, v)
		}
	}
	return own
}

func (x *Model) listOwnRows() {
	a := x.m.Arrays()
	x.alone = map[int][]int{}
	for row := x.baseRows; row < x.m.NumRows(); row++ {
		if x.ourRows[row] {
			continue
		}
		x.ownRows = append(x.ownRows, row)
		columns, _ := a.Row(row)
		if _, conditional := a.IndicatorOf(row); !conditional && len(columns) == 1 {
			x.alone[int(columns[0])] = append(x.alone[int(columns[0])], row)
		}
	}
}
