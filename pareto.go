package milp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// DefaultResolution is what a zero FrontOptions.Resolution stands for.
const DefaultResolution = 1e-5

// finestResolution is about the least that solvers' tolerances can tell.
const finestResolution = 1e-7

// FrontOptions control [Pareto]. The zero value runs the method auto.
type FrontOptions struct {
	// Options are as for [Solve], but OnProgress is not called. A Heuristic of
	// your own must fill its run's Front. A WarmStart is one more candidate.
	Options
	// Points asks for at most this many points, the two ends among them. Zero
	// asks a solver for all, and keeps up to 500 of a heuristic's, fewer when
	// schedules are long.
	Points int
	// Resolution is the relative difference in energy cost that tells two points
	// of an exact front apart.
	Resolution float64
	// Reference is the makespan and energy cost that bound the hypervolume. Nil
	// stands for 1.1 times the worst of each on the front.
	Reference *[2]float64
}

func (o FrontOptions) check() error {
	finite := func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
	switch {
	case o.Points < 0 || o.Points == 1:
		return badOption("points is %d, expected at least 2, for the two ends", o.Points)
	case o.Resolution != 0 && !(o.Resolution >= finestResolution && o.Resolution < 1):
		return badOption("the resolution is %v, expected a fraction from %v to below 1", o.Resolution, finestResolution)
	case o.Reference != nil && !finite(o.Reference[0]*o.Reference[1]):
		return badOption("the reference is %v, expected a finite makespan and energy cost", *o.Reference)
	}
	return nil
}

// Pareto finds the trade-off between an instance's makespan and energy cost,
// whatever its weights. The method exact is the augmented ε-constraint method;
// auto runs it beside search where it may finish. Errors are as for [Solve].
func Pareto(ctx context.Context, inst problems.Instance, options FrontOptions) (*Front, error) {
	started := time.Now()
	req, err := newRequest(inst, options.Options)
	if err := cmp.Or(err, options.check(), requireTradeOff(req)); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithDeadline(ctx, started.Add(req.TimeLimit))
	defer cancel()
	t := &tracing{request: req, points: options.Points, resolution: cmp.Or(options.Resolution, DefaultResolution)}
	t.front = Front{Problem: req.entry.Name, Instance: inst.Title(), Method: req.Method, Seed: req.Seed, Status: Unknown}
	method, err := t.chooseMethod(ctx)
	if err := cmp.Or(err, t.admitWarmStart()); err != nil {
		return nil, err
	}
	// The last part of the time is for checking the points, and for the caller to write them.
	deadline, _ := ctx.Deadline()
	searching, stop := context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/10, 700*time.Millisecond)))
	defer stop()
	failure := method(searching)
	t.settleStop(searching, failure)
	t.collect(ctx, started)
	t.front.Metrics, t.front.Seconds = t.front.Measure(options.Reference), secondsSince(started)
	return t.conclude(failure)
}

func requireTradeOff(req *request) error {
	if req == nil || len(req.entry.FrontMethods) > 0 {
		return nil
	}
	var names []string
	for _, entry := range catalog.All() {
		if len(entry.FrontMethods) > 0 {
			names = append(names, entry.Name)
		}
	}
	return badOption("%s has one objective, so there is no front; the problems with two are %s", req.entry.Name, strings.Join(names, ", "))
}

// tracing is one call of Pareto.
type tracing struct {
	*request
	points     int
	resolution float64

	mu sync.Mutex
	// found holds schedules under their finders' own figures, not yet checked.
	found heuristics.Archive[problems.Schedule]
	// proven is the solver's front, if it was traced to the end.
	proven []problems.Schedule
	front  Front
}

func (t *tracing) chooseMethod(ctx context.Context) (func(context.Context) error, error) {
	heuristic := t.Heuristic
	switch {
	case heuristic != nil:
	case t.Method == methodAuto:
		return t.auto, t.prepareAuto(ctx, t.entry.FrontMethods, t.note)
	case t.Method == methodExact:
		if err := t.findSolver(); err != nil {
			return nil, err
		}
		return func(ctx context.Context) error { return t.exact(ctx, t.Threads) }, t.splitParams(ctx, nil, true)
	default:
		if heuristic = findMethod(t.entry.FrontMethods, t.Method); heuristic == nil {
			names := methodNames(catalog.Entry{Methods: t.entry.FrontMethods})
			return nil, optionError{schema.Unknown(t.entry.Name+" front method", t.Method, names)}
		}
	}
	return func(ctx context.Context) error { return t.runHeuristic(ctx, heuristic, t.Threads) }, t.splitParams(ctx, heuristic, false)
}

func (t *tracing) admitWarmStart() error {
	if t.WarmStart == nil {
		return nil
	}
	evaluation, err := t.checkWarmStart()
	if err == nil {
		t.offer(evaluation.Terms[termMakespan], evaluation.Terms[termEnergy], t.WarmStart)
	}
	return err
}

func (t *tracing) offer(makespan, energy float64, schedule problems.Schedule) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.found.Offer(makespan, energy, func() problems.Schedule { return schedule })
}

func (t *tracing) note(sentences ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, sentence := range sentences {
		if !slices.Contains(t.front.Notes, sentence) {
			t.front.Notes = append(t.front.Notes, sentence)
		}
	}
}

func (t *tracing) runHeuristic(ctx context.Context, method *heuristics.Method, threads int) error {
	run := heuristics.NewRun(t.runSettings(threads))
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
	t.note(run.Notes()...)
	return err
}

// auto gives search a head start and then the solver one core, where the solver may finish.
func (t *tracing) auto(ctx context.Context) error {
	search := findMethod(t.entry.FrontMethods, methodSearch)
	deadline, _ := ctx.Deadline()
	budget := time.Until(deadline)
	if !t.solverMayFinish(budget) {
		return t.runHeuristic(ctx, search, t.Threads)
	}
	headStart := min(budget/10, 300*time.Millisecond)
	switch {
	case t.Iterations > 0:
		headStart = budget
	case t.Threads == 1:
		headStart = min(budget/4, 2*time.Second)
	}
	err := within(ctx, headStart, func(ctx context.Context) error { return t.runHeuristic(ctx, search, t.Threads) })
	if t.Threads == 1 || t.Iterations > 0 {
		return errors.Join(err, t.exact(ctx, t.Threads))
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	searched := make(chan error)
	go func() { searched <- t.runHeuristic(searching, search, t.Threads-1) }()
	err = errors.Join(err, t.exact(ctx, 1))
	if t.isProven() {
		stop()
	}
	return errors.Join(err, <-searched)
}

func (t *tracing) solverMayFinish(budget time.Duration) bool {
	// A complete front has some tens of points at least, and each takes two solves.
	const assumedPoints = 30
	if t.Solver == nil {
		return false
	}
	_, plan, err := t.chooseFormulation(t.shape())
	if t.Formulation != "" {
		return true
	}
	return err == nil && !plan.Sampled && 2*float64(cmp.Or(t.points, assumedPoints))*plan.Effort <= reach*budget.Seconds()
}

func (t *tracing) shape() formulations.Options {
	return formulations.Options{Front: true, Scenarios: t.Scenarios, Seed: t.Seed}
}

func (t *tracing) isProven() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.proven != nil
}

func (t *tracing) settleStop(ctx context.Context, failure error) {
	byContext := backends.StopReasonOf(ctx)
	switch {
	case t.proven != nil:
		t.front.StopReason = Finished
	case byContext != Finished:
		t.front.StopReason = byContext
	case failure != nil:
		t.front.StopReason = SolverFailed
	case t.front.StopReason != "": // the solver's own
	case t.Iterations > 0:
		t.front.StopReason = Iterations
	default:
		t.front.StopReason = Finished
	}
}

func (t *tracing) conclude(failure error) (*Front, error) {
	switch {
	case errors.Is(failure, backends.ErrBadOption):
		return nil, optionError{failure}
	case errors.Is(failure, ErrBadOption), failure != nil && len(t.front.Points) == 0:
		return nil, failure
	case len(t.front.Points) == 0 && len(t.front.Conflicts) > 0:
		return nil, fmt.Errorf("%w: %s", ErrInvalidSchedule, t.front.Conflicts[0])
	case failure != nil:
		t.note(failure.Error())
	}
	return &t.front, nil
}
