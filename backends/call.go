package backends

import (
	"context"
	"fmt"
	"io"
	"math"
	"sync"
	"time"

	"example.com/milp/model"
)

// gracePeriod is how long a back end may outlive its context before the call is
// abandoned. It is longer than an isolated solver takes to be killed.
const gracePeriod = 450 * time.Millisecond

// A method is a way to have a back end solve: afresh, or that of a [Live].
type method func(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error)

func afresh(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error) {
	return b.Solve(ctx, m, opts)
}

// call runs b under the terms that [Backend] states. The solution is unchecked
// and never nil.
func call(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error) {
	return callBy(ctx, b, afresh, m, opts)
}

func callBy(ctx context.Context, b Backend, solve method, m *model.Model, opts Options) (*Solution, error) {
	if err := m.Err(); err != nil {
		return &Solution{Status: Unknown, Stop: SolverFailed}, err
	}
	plain, err := newPlainForm(m, AbilitiesOf(b))
	if err != nil {
		return &Solution{Status: Unknown, Stop: SolverFailed}, err
	}
	switch stop := StopReasonOf(ctx); {
	case plain.contradictory():
		return &Solution{Status: Infeasible, Stop: Finished}, nil
	case m.NumVars() == 0:
		return &Solution{Status: Optimal, Stop: Finished, Values: []float64{}}, nil
	case stop != Finished:
		return &Solution{Status: Unknown, Stop: stop}, nil
	}
	b, opts = unwrapped(b, opts)
	opts = withTimeLeft(ctx, opts)
	opts.Start = plain.extend(opts.Start)
	if report := opts.OnIncumbent; report != nil {
		opts.OnIncumbent = func(values []float64, objective float64) { report(plain.restrict(values), objective) }
	}
	scale := scaleFor(b, m, opts)
	claim, err := callOrAbandon(ctx, b, solve, plain.model, scale.apply(b, plain.model, opts))
	if claim == nil {
		claim = &Solution{Status: Unknown, Stop: SolverFailed}
	}
	if err == nil && claim.Stop == SolverFailed {
		err = fmt.Errorf("%s failed and gave no reason", b.Name())
	}
	if stop := StopReasonOf(ctx); stop != Finished && (claim.Stop == TimeLimit || claim.Stop == Interrupted) {
		claim.Stop = stop
	}
	scale.undo(claim)
	claim.Values = plain.restrict(claim.Values)
	if m.IsMIP() && plain.model.NumRows() != m.NumRows() {
		claim.Duals, claim.ReducedCosts = nil, nil
	}
	return claim, err
}

// withTimeLeft makes the time limit that of ctx.
func withTimeLeft(ctx context.Context, opts Options) Options {
	opts.TimeLimit = 0
	if deadline, ok := ctx.Deadline(); ok {
		opts.TimeLimit = max(time.Until(deadline), time.Nanosecond)
	}
	return opts
}

// callOrAbandon leaves a back end that ignores ctx running, with a model of its
// own and with its callbacks cut off.
func callOrAbandon(ctx context.Context, b Backend, solve method, m *model.Model, opts Options) (*Solution, error) {
	var g guard
	defer g.close()
	opts = g.wrap(opts)
	if ctx.Done() == nil {
		return solve(ctx, b, m, opts)
	}
	var claim *Solution
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		claim, err = solve(ctx, b, m, opts)
	}()
	select {
	case <-done:
		return claim, err
	case <-ctx.Done():
	}
	select {
	case <-done:
		return claim, err
	case <-time.After(gracePeriod):
		warning := b.Name() + " did not stop when asked and was abandoned"
		return &Solution{Status: Unknown, Stop: StopReasonOf(ctx), Warnings: []string{warning}}, nil
	}
}

// A guard lets callbacks through one at a time, until it is closed.
type guard struct {
	mu     sync.Mutex
	closed bool
	log    io.Writer
}

// pass runs f off the solver's thread, on which HiGHS keeps state that a solve within f would destroy.
func (g *guard) pass(f func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.closed {
		var done sync.WaitGroup
		done.Go(f)
		done.Wait()
	}
}

func (g *guard) close() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.closed = true
}

// Write never fails: a broken log is no reason to stop solving.
func (g *guard) Write(p []byte) (int, error) {
	g.pass(func() { _, _ = g.log.Write(p) })
	return len(p), nil
}

func (g *guard) wrap(opts Options) Options {
	if opts.Log != nil {
		g.log, opts.Log = opts.Log, g
	}
	if report := opts.OnIncumbent; report != nil {
		opts.OnIncumbent = func(values []float64, objective float64) { g.pass(func() { report(values, objective) }) }
	}
	if report := opts.OnBound; report != nil {
		opts.OnBound = func(bound float64) {
			if !math.IsNaN(bound) && !math.IsInf(bound, 0) {
				g.pass(func() { report(bound) })
			}
		}
	}
	return opts
}
