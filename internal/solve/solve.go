package solve

import (
	"context"
	"time"

	"example.com/milp/heuristics"
	"example.com/milp/problems"
)

// Solve looks for an instance's best schedule.
func Solve(ctx context.Context, inst problems.Instance, options Options) (*Result, error) {
	c, err := newCall(inst, options)
	if err != nil {
		return nil, err
	}
	return c.run(ctx, solving{c})
}

// solving is the goal of Solve. The ledger holds all that it finds.
type solving struct{ *call }

func (s solving) admit(warmStart verified)            { s.ledger.replace(warmStart) }
func (s solving) settled() bool                       { return s.ledger.settled() }
func (s solving) reserve(time.Duration) time.Duration { return 0 }
func (s solving) conclude(context.Context) *Result    { return s.ledger.seal() }

// runHeuristic runs a method, and carries schedules and bounds between it and the ledger.
func (s solving) runHeuristic(ctx context.Context, method *heuristics.Method, threads int, from source) error {
	run := heuristics.NewRun(s.runSettings(threads))
	offered := &offers{ledger: s.ledger, from: from, atOnce: s.Heuristic != nil || !s.entry.BuiltIn}
	run.Screen = offered.screen
	exchange := func() {
		offered.check()
		s.ledger.prove(from, run.Bound())
		s.share(run, from)
	}
	s.share(run, from)
	err := await(ctx, func() error { return method.Solve(ctx, s.inst, run) }, exchange)
	exchange()
	// Where a method reaches and proves a cost of 0, the checker's sums may still leave a rounding error.
	if best, _ := s.ledger.state(); best != nil && run.Best().Cost == 0 && run.Bound() == 0 && best.Objective < zero {
		s.ledger.prove(from, max(0, best.Objective))
	}
	s.ledger.note(run.Notes()...)
	if obstacle := run.Obstacle(); obstacle != "" {
		s.ledger.proveInfeasible(from, obstacle)
	}
	return err
}

// share tells a run what the others have found.
func (s solving) share(run *heuristics.Run, from source) {
	best, bound := s.ledger.state()
	if best != nil && best.from != from {
		run.Import(best.Objective, best.schedule)
	}
	if bound != nil && (best == nil || best.StandardError == 0) && s.Iterations == 0 {
		run.Prove(*bound)
	}
}
