package backends

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"example.com/milp/model"
)

// Live solves one model again and again while the program changes it. Change the model itself, in any way,
// between solves: Live finds what differs and passes only that to the solver.
//
// A linear programme is solved from the last basis if the back end is [Incremental], and afresh if not.
// A mixed-integer one starts from the last point, if that is still feasible. Use a Live from one goroutine at a time.
type Live struct {
	backend Backend
	model   *model.Model
	last    []float64 // the latest point

	mu     sync.Mutex // a solve that was abandoned may end at any time
	idle   *openSession
	closed bool
}

// An openSession remembers what its solver was given last.
type openSession struct {
	Session
	held model.Arrays
	opts Options
}

// NewLive returns a live solver for m. Close it when done.
func NewLive(b Backend, m *model.Model) *Live { return &Live{backend: b, model: m} }

// Solve solves the model as it is now. Everything that is said of the function [Solve] holds for it.
func (l *Live) Solve(ctx context.Context, opts Options) (*Solution, error) {
	return l.solveBy(ctx, l.solveInSession, opts)
}

func (l *Live) solveBy(ctx context.Context, solve method, opts Options) (*Solution, error) {
	if l.closed {
		return nil, errors.New("the live solver is closed")
	}
	if err := opts.Validate(l.model); err != nil {
		return nil, err
	}
	if opts.Start == nil && l.model.IsMIP() {
		opts.Start = l.lastPointIfFeasible()
	}
	s, err := solveBy(ctx, l.backend, solve, l.model, opts)
	if err != nil {
		l.take().close() // its basis may be the cause
	}
	if s != nil && s.Values != nil {
		l.last = append(l.last[:0], s.Values...)
	}
	return s, err
}

// Close frees the solver's memory. The model stays usable.
func (l *Live) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.idle.close()
	l.idle, l.closed = nil, true
}

// lastPointIfFeasible gives the variables that were added since the value nearest to 0.
func (l *Live) lastPointIfFeasible() []float64 {
	if l.last == nil {
		return nil
	}
	a, start := l.model.Arrays(), slices.Clone(l.last)
	for index := len(start); index < l.model.NumVars(); index++ {
		start = append(start, nearestAllowed(a.Domain(index), 0))
	}
	if l.model.Check(start, exactTolerance) != nil {
		return nil
	}
	return start
}

// solveInSession is the [method] of a Live. The model is a private copy, so its arrays can be kept.
func (l *Live) solveInSession(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error) {
	incremental, ok := b.(Incremental)
	if !ok || !AbilitiesOf(b).Incremental || m.IsMIP() {
		return b.Solve(ctx, m, opts)
	}
	if s := l.take(); s != nil {
		if claim, err := l.solveIn(ctx, s, m, opts); err == nil {
			return claim, nil
		}
		// What fails from an old basis may well succeed from none.
	}
	session, err := incremental.Open()
	if err != nil {
		return nil, err
	}
	s := &openSession{Session: session,
		opts: Options{Params: maps.Clone(opts.Params), Threads: opts.Threads, Seed: opts.Seed}}
	return l.solveIn(ctx, s, m, withTimeLeft(ctx, opts))
}

var errOtherSession = errors.New("the solve needs another session")

// solveIn keeps the session for the next solve, or closes it if this one fails.
func (l *Live) solveIn(ctx context.Context, s *openSession, m *model.Model, opts Options) (*Solution, error) {
	next := m.Arrays()
	change, ok := changeBetween(&s.held, &next)
	if !ok || !maps.Equal(s.opts.Params, opts.Params) || s.opts.Threads != opts.Threads || s.opts.Seed != opts.Seed {
		s.close()
		return nil, errOtherSession
	}
	claim, err := s.Solve(ctx, m, change, opts)
	s.held = next
	l.mu.Lock()
	defer l.mu.Unlock()
	if err != nil || l.closed || l.idle != nil {
		s.close()
	} else {
		l.idle = s
	}
	return claim, err
}

// take removes the session from l, so that nothing else uses or closes it while it solves.
func (l *Live) take() *openSession {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.idle
	l.idle = nil
	return s
}

func (s *openSession) close() {
	if s != nil {
		s.Close()
	}
}
