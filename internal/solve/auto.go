package solve

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
)

// How the method auto divides its time.
const (
	// effortFactor is how many time limits of estimated effort are still worth a try: the
	// estimate is rough, and a solver's bound helps before its proof is complete.
	effortFactor = 3
	// Search runs alone for at most a tenth of the time, so that the solver starts from a good schedule.
	headStartDivisor = 10
	// shortestHeadStart is enough for a first descent on any instance that a solver can prove.
	shortestHeadStart = 50 * time.Millisecond

	// assumedPoints sizes a complete front, which has some tens of points at least. Each takes two solves.
	assumedPoints, solvesPerPoint = 30, 2
	// frontHeadStart is short, because search goes on beside the solver.
	frontHeadStart = 300 * time.Millisecond
	// On a single core the head start is all that a front's search gets: a quarter of the time, up to this.
	loneHeadStart, loneHeadStartDivisor = 2 * time.Second, 4
)

// secondSearch has an entry of its own in the ledger, so that it cannot displace the first.
const secondSearch source = "the second search"

// timetable divides the time between search and a solver.
type timetable struct {
	// headStart is how long search runs alone.
	headStart time.Duration
	// solverTurn is how long the solver keeps a single core before search resumes. Zero means to the end.
	solverTurn time.Duration
}

// prepareAuto looks for a solver, and goes on without one unless it was named.
func (c *call) prepareAuto(ctx context.Context) error {
	if len(c.entry.Formulations) == 0 {
		return c.splitParams(ctx, c.searchMethod(), false)
	}
	err := c.findSolver()
	if errors.Is(err, backends.ErrNotFound) && c.Backend == "" && c.Solver == nil {
		c.ledger.note("no solver was found, so search ran alone; " +
			"`milp backends install` fetches HiGHS, and `milp backends` shows where we looked")
	} else if err != nil {
		return err
	}
	return c.splitParams(ctx, c.searchMethod(), c.Solver != nil)
}

// auto is the portfolio: search alone where a solver cannot help, and otherwise
// a head start for search, then both side by side.
func (c *call) auto(ctx context.Context) error {
	budget := timeLeft(ctx)
	times, err := c.goal.divideTime(budget)
	if err != nil {
		return err
	}
	if times == nil {
		return c.search(c.Threads, methodSearch)(ctx)
	}
	if c.Iterations > 0 {
		times.headStart = budget
	}
	c.within(ctx, times.headStart, c.search(c.Threads, methodSearch))
	switch {
	case c.over(ctx):
	case c.Iterations > 0, c.Threads == 1 && times.solverTurn == 0:
		return c.goal.runSolver(ctx, c.Threads)
	case c.Threads == 1:
		c.within(ctx, times.solverTurn, c.solver(1))
		if !c.over(ctx) {
			return c.search(1, secondSearch)(ctx)
		}
	default:
		// The solver's tree search uses only one core.
		c.sideBySide(ctx, c.solver(1), c.search(c.Threads-1, secondSearch))
	}
	return nil
}

func (c *call) over(ctx context.Context) bool { return c.goal.settled() || ctx.Err() != nil }

// party is a member of the portfolio. It works until it is done or ctx ends.
type party func(context.Context) error

func (c *call) searchMethod() *heuristics.Method {
	return cmp.Or(findMethod(c.entry.Methods, methodSearch), &c.entry.Methods[0])
}

func (c *call) search(threads int, from source) party {
	return func(ctx context.Context) error {
		return c.goal.runHeuristic(ctx, c.searchMethod(), threads, from)
	}
}

func (c *call) solver(threads int) party {
	return func(ctx context.Context) error { return c.goal.runSolver(ctx, threads) }
}

// sideBySide runs parties until one settles the goal. If one fails, the others carry on.
func (c *call) sideBySide(ctx context.Context, parties ...party) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for _, work := range parties {
		group.Go(func() {
			c.fail(work(ctx))
			if c.goal.settled() {
				stop()
			}
		})
	}
	group.Wait()
}

func (c *call) within(ctx context.Context, limit time.Duration, work party) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	c.fail(work(ctx))
}

func (s solving) divideTime(budget time.Duration) (*timetable, error) {
	if s.Solver == nil {
		return nil, nil
	}
	named := s.Formulation != ""
	_, plan, err := s.chooseFormulation(s.shape())
	switch {
	case named && errors.Is(err, ErrTooLarge):
		s.ledger.note(err.Error())
		return nil, nil
	case named && err != nil:
		return nil, err
	case named || err == nil && plan.Effort <= effortFactor*budget.Seconds():
		halfEffort := time.Duration(min(plan.Effort/2, budget.Seconds()) * float64(time.Second))
		headStart := min(budget/headStartDivisor, max(shortestHeadStart, halfEffort))
		return &timetable{headStart: headStart, solverTurn: budget / 2}, nil
	}
	return nil, nil
}

func (t *tracing) divideTime(budget time.Duration) (*timetable, error) {
	switch {
	case t.Solver == nil || t.Formulation == "" && !t.solverMayFinish(budget):
		return nil, nil
	case t.Threads == 1:
		return &timetable{headStart: min(budget/loneHeadStartDivisor, loneHeadStart)}, nil
	}
	return &timetable{headStart: min(budget/headStartDivisor, frontHeadStart)}, nil
}

func (t *tracing) solverMayFinish(budget time.Duration) bool {
	_, plan, err := t.chooseFormulation(t.shape())
	solves := float64(solvesPerPoint * cmp.Or(t.points, assumedPoints))
	return err == nil && !plan.Sampled && solves*plan.Effort <= effortFactor*budget.Seconds()
}
