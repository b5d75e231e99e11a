package solve

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/prover"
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
	// largestFrontModel is that of about 25 jobs. Past it the prover would take a core from search in vain.
	largestFrontModel = 40_000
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
	if len(c.entry.Formulations) == 0 || c.proverReplacesSolver() {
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

// proverReplacesSolver reports whether the problem has a model on the prover, which is then far
// the stronger, and the user has not asked for a solver in some way.
func (c *call) proverReplacesSolver() bool {
	return (c.entry.Translate != nil || c.efficient != nil) && !c.namesSolver()
}

func (o Options) namesSolver() bool {
	return o.Formulation != "" || o.Backend != "" || o.Solver != nil || len(o.Params) > 0 || o.SolverLog != nil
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
		return c.solver(c.Threads)(ctx)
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
		if s, single := c.goal.(solving); single && c.entry.Translate != nil && c.Iterations == 0 {
			return s.searchAndProve(ctx, threads, from)
		}
		return c.goal.runHeuristic(ctx, c.searchMethod(), threads, from)
	}
}

func (c *call) solver(threads int) party {
	return func(ctx context.Context) error {
		if c.Solver == nil {
			return c.goal.runProver(ctx, threads)
		}
		return c.goal.runSolver(ctx, threads)
	}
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
		// Under an iteration limit search must repeat, so the prover comes after it.
		if s.Iterations > 0 && s.suitsProver(prover.MaxSize) {
			return &timetable{}, nil
		}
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
		return &timetable{headStart: headStart(plan, budget), solverTurn: budget / 2}, nil
	}
	return nil, nil
}

// headStart is how long search runs before a solver takes on the planned model.
func headStart(plan formulations.Plan, budget time.Duration) time.Duration {
	halfEffort := time.Duration(min(plan.Effort/2, budget.Seconds()) * float64(time.Second))
	return min(budget/headStartDivisor, max(shortestHeadStart, halfEffort))
}

func (t *tracing) divideTime(budget time.Duration) (*timetable, error) {
	switch {
	case t.efficient != nil && t.points == 0 && !t.solverMayFinish(budget),
		t.efficient == nil && t.Solver == nil && !t.suitsProver(largestFrontModel),
		t.Solver != nil && t.Formulation == "" && !t.solverMayFinish(budget):
		return nil, nil
	case t.Threads == 1:
		return &timetable{headStart: min(budget/loneHeadStartDivisor, loneHeadStart)}, nil
	}
	return &timetable{headStart: min(budget/headStartDivisor, frontHeadStart)}, nil
}

func (c *call) suitsProver(largest int) bool {
	return c.entry.Translate != nil && c.entry.Translate(c.inst).Size() <= largest
}

func (t *tracing) solverMayFinish(budget time.Duration) bool {
	_, plan, err := t.chooseFormulation(t.shape())
	solves := float64(solvesPerPoint * cmp.Or(t.points, assumedPoints))
	return err == nil && !plan.Sampled && solves*plan.Effort <= effortFactor*budget.Seconds()
}
