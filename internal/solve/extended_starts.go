package solve

import (
	"context"
	"math"
	"math/rand/v2"

	"example.com/milp/backends"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/model"
)

const (
	// A try to complete a start may take a sixth of the time that is left, or half while there is no schedule.
	completionDivisor, firstCompletionDivisor = 6, 2
	// Fix-and-optimize leaves a third of the time to the whole model, and has room for ten turns at the least.
	proofDivisor, subproblemDivisor = 3, 15
)

// completeStarts makes schedules that keep the user's rules out of those that may not, the quickest ways first,
// and gives the solver the point of the best.
func (a *extendedAttempt) completeStarts(ctx context.Context) {
	var starts []*extension.Start
	for _, given := range a.goal.starts {
		start := a.rules.Start(given.schedule)
		starts = append(starts, start)
		if a.admitAlone(ctx, start) {
			continue
		}
		if dispatched := start.Dispatched(); dispatched != nil {
			a.admitAlone(ctx, dispatched)
		}
		if !a.complete(ctx, start.AsItIs) && given.from == warmStartSource && !a.over(ctx) {
			a.ledger.note("the warm start could not be completed to keep your rules as it is, so the answer may be worse")
		}
	}
	for _, start := range starts {
		free := start.Concerned()
		some := len(free) > 0 && len(free) < len(a.rules.Jobs())
		if some {
			a.complete(ctx, func() *model.Model { return start.Around(free) })
		}
		a.complete(ctx, func() *model.Model { return start.Retimed(nil) })
		if some {
			a.complete(ctx, func() *model.Model { return start.Retimed(free) })
		}
	}
	if best, _ := a.ledger.state(); best != nil && best.Objective < a.cost {
		a.complete(ctx, a.rules.Start(best.schedule).AsItIs)
	}
}

// admitAlone does without the formulation's rows, and so is quick however large they are.
func (a *extendedAttempt) admitAlone(ctx context.Context, start *extension.Start) bool {
	ctx, cancel := withOvertime(ctx)
	defer cancel()
	outcome, err := start.Judge(func(alone *model.Model) []float64 {
		return a.solveFixed(ctx, alone, a.solveAside(ctx, alone, nil))
	})
	if err == nil {
		a.ledger.improve(a.entry(outcome))
	}
	return err == nil
}

// complete solves a restriction of the model, in a share of the time.
func (a *extendedAttempt) complete(ctx context.Context, restrict func() *model.Model) bool {
	if a.over(ctx) {
		return false
	}
	share := timeLeft(ctx) / completionDivisor
	if best, _ := a.ledger.state(); best == nil {
		share = timeLeft(ctx) / firstCompletionDivisor
	}
	ctx, cancel := context.WithTimeout(ctx, share)
	defer cancel()
	return a.solveRestricted(ctx, restrict())
}

// improve is fix-and-optimize: it frees a few jobs of the best schedule at a time. It frees more when the solver
// finishes without gain, and fewer when it does not finish, and past half of them leaves the rest to the solver.
func (a *extendedAttempt) improve(ctx context.Context) {
	budget, jobs := timeLeft(ctx), a.rules.Jobs()
	ctx, cancel := context.WithTimeout(ctx, budget-budget/proofDivisor)
	defer cancel()
	random := rand.New(rand.NewPCG(a.Seed, 0))
	for size := 1; 2*size <= len(jobs) && !a.over(ctx); {
		best, _ := a.ledger.state()
		if best == nil {
			return
		}
		free := map[string]bool{}
		for _, j := range random.Perm(len(jobs))[:size] {
			free[jobs[j]] = true
		}
		turn, stop := context.WithTimeout(ctx, budget/subproblemDivisor)
		a.solveRestricted(turn, a.rules.Start(best.schedule).Retimed(free))
		now, _ := a.ledger.state()
		if backends.StopReasonOf(turn) != backends.Finished {
			size = max(1, size-1)
		} else if now.Objective >= best.Objective-tolerance*math.Abs(best.Objective) {
			size++
		}
		stop()
	}
}

func (a *extendedAttempt) solveRestricted(ctx context.Context, m *model.Model) bool {
	var start []float64
	if a.point != nil && m.Check(a.point, backends.Tolerance) == nil {
		start = a.point
	}
	values := a.solveAside(ctx, m, start)
	return values != nil && a.submitOrMend(ctx, values) == nil
}

// solveAside gives a point or nil, and leaves it to the main solve to report a solver that fails.
func (a *extendedAttempt) solveAside(ctx context.Context, m *model.Model, start []float64) []float64 {
	options := a.quietOptions()
	options.Start = start
	if solution, _ := backends.Solve(ctx, a.Solver, m, options); solution != nil {
		return solution.Values
	}
	return nil
}

// solveFixed gives the best point with another's integers, which leans on no tolerance of theirs, or else that one.
func (a *extendedAttempt) solveFixed(ctx context.Context, m *model.Model, point []float64) []float64 {
	if point == nil {
		return nil
	}
	ctx, cancel := withOvertime(ctx)
	defer cancel()
	if fixed, _ := backends.SolveFixed(ctx, a.Solver, m, point, a.quietOptions()); fixed != nil && fixed.Values != nil {
		return fixed.Values
	}
	return point
}
