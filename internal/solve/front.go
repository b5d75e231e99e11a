package solve

import (
	"context"
	"strings"
	"time"

	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
)

// The terms that a front trades against each other.
const (
	TermMakespan = "makespan"
	TermEnergy   = "energy_cost"
)

// A tenth of the time, up to longestReserve, is left to check the points and for the caller to write them.
const reserveDivisor, longestReserve = 10, 700 * time.Millisecond

// Pareto looks for an instance's front, of at most the given number of points unless that is 0.
// The Result has no schedule of its own.
func Pareto(
	ctx context.Context, inst problems.Instance, options Options, points int, resolution float64,
) (*Result, []*Result, error) {
	c, err := newCall(inst, options)
	if err != nil {
		return nil, nil, err
	}
	if len(c.entry.FrontMethods) == 0 {
		return nil, nil, noTradeOff(c.entry.Name)
	}
	c.entry.Translate = c.entry.TranslateFront
	c.entry.Methods, c.entry.SolverMethods, c.methodKind = c.entry.FrontMethods, nil, "front method"
	if c.entry.Branch != nil && !c.namesSolver() {
		c.efficient = c.entry.Branch(inst)
	}
	t := &tracing{call: c, points: points, resolution: resolution}
	result, err := c.run(ctx, t)
	return result, t.front, err
}

func noTradeOff(problem string) error {
	var names []string
	for _, entry := range catalog.All() {
		if len(entry.FrontMethods) > 0 {
			names = append(names, entry.Name)
		}
	}
	return BadOption("%s has one objective, so there is no front; the problems with two are %s",
		problem, strings.Join(names, ", "))
}

// tracing is the goal of Pareto. The ledger holds only its notes and conflicts,
// and the call's mutex guards found and proven while parties run.
type tracing struct {
	*call
	points     int
	resolution float64

	// found holds schedules under their finders' own figures, not yet checked.
	found heuristics.Archive[problems.Schedule]
	// proven is the exact front, if provenBy traced it to the end.
	proven   []problems.Schedule
	provenBy source
	// front is the answer.
	front []*Result
}

func (t *tracing) admit(entry verified) {
	t.offer(entry.Terms[TermMakespan], entry.Terms[TermEnergy], entry.schedule)
}

func (t *tracing) offer(makespan, energy float64, schedule problems.Schedule) {
	t.record(func() { t.found.Offer(makespan, energy, func() problems.Schedule { return schedule }) })
}

func (t *tracing) settled() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.proven != nil
}

func (t *tracing) reserve(budget time.Duration) time.Duration {
	return min(budget/reserveDivisor, longestReserve)
}

func (t *tracing) runHeuristic(ctx context.Context, method *heuristics.Method, threads int, from source) error {
	run := heuristics.NewRun(t.runSettings(threads, from))
	if t.WarmStart != nil {
		run.Import(t.inst.Check(t.WarmStart).Objective, t.WarmStart)
	}
	// A method that overruns is abandoned, and its front is then not safe to read.
	returned := make(chan struct{})
	err := await(ctx, func() error { defer close(returned); return method.Solve(ctx, t.inst, run) }, func() {})
	select {
	case <-returned:
		for _, point := range run.Front.Points() {
			t.offer(point.First, point.Second, point.Solution)
		}
	default:
	}
	t.ledger.note(run.Notes()...)
	t.countEvaluations(run)
	return err
}
