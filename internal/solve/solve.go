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
	if options.Extend != nil {
		return c.run(ctx, &extending{solving: solving{c}})
	}
	return c.run(ctx, solving{c})
}

// solving is the goal of Solve. The ledger holds all that it finds.
type solving struct{ *call }

func (s solving) admit(warmStart verified)            { s.ledger.replace(warmStart) }
func (s solving) settled() bool                       { return s.ledger.settled() }
func (s solving) reserve(time.Duration) time.Duration { return 0 }
func (s solving) conclude(context.Context) *Result    { return s.ledger.seal() }

func (s solving) runHeuristic(ctx context.Context, method *heuristics.Method, threads int, from source) error {
	return s.link(threads, from).solve(ctx, method)
}

// link carries schedules and bounds between a heuristic's run and the ledger.
type link struct {
	solving
	run     *heuristics.Run
	offered *offers
	from    source
}

func (s solving) link(threads int, from source) *link {
	l := &link{solving: s, run: heuristics.NewRun(s.runSettings(threads, from)), from: from}
	l.offered = &offers{ledger: s.ledger, from: from, atOnce: s.Heuristic != nil || !s.entry.BuiltIn}
	l.run.Screen = l.offered.screen
	return l
}

func (l *link) exchange() {
	l.offered.check()
	l.ledger.prove(l.from, l.run.Bound())
	l.share()
}

func (l *link) solve(ctx context.Context, method *heuristics.Method) error {
	l.share()
	err := await(ctx, func() error { return method.Solve(ctx, l.inst, l.run) }, l.exchange)
	l.exchange()
	if l.run.Best().Cost == 0 && l.run.Bound() == 0 {
		l.ledger.proveZero(l.from)
	}
	l.ledger.note(l.run.Notes()...)
	l.countEvaluations(l.run)
	if obstacle := l.run.Obstacle(); obstacle != "" {
		l.ledger.proveInfeasible(l.from, obstacle)
	}
	return err
}

// share tells the run what the others have found.
func (l *link) share() {
	best, bound := l.ledger.state()
	if best != nil && best.from != l.from {
		l.run.Import(best.Objective, best.schedule)
	}
	if bound != nil && (best == nil || best.StandardError == 0) && l.Iterations == 0 {
		l.run.Prove(*bound)
	}
}
