package isolate

import (
	"context"
	"errors"
	"fmt"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// A session has a child to itself, from its first solve until it is closed.
type session struct {
	isolated
	child *child
}

// Open implements [backends.Incremental], as far as the back end's abilities go.
func (b isolated) Open() (backends.Session, error) { return &session{isolated: b}, nil }

func (s *session) Close() {
	if s.child != nil {
		s.pool.put(s.child)
	}
}

func (s *session) Solve(
	ctx context.Context, m *model.Model, change backends.Change, opts backends.Options,
) (*backends.Solution, error) {
	if s.child == nil && change.Vars > 0 {
		return nil, errors.New("the process that held the model is gone")
	}
	return s.solve(ctx, m, &change, opts)
}

func (s *session) solve(
	ctx context.Context, m *model.Model, change *backends.Change, opts backends.Options,
) (*backends.Solution, error) {
	c := s.child
	if c == nil {
		var cause error
		c, cause = s.pool.take()
		if cause != nil { // this program cannot start a copy of itself, as under an emulator
			return s.solveHere(ctx, m, opts, cause)
		}
	}
	j := &job{Backend: s.Name(), Model: m.Arrays(), Options: opts, Log: opts.Log != nil, Change: change}
	j.Options.Log = nil
	result, err := c.run(ctx, j, opts)
	if err == nil {
		s.child = c
		return result.unpack()
	}
	c.end()
	s.child = nil
	if stop := backends.StopReasonOf(ctx); stop != backends.Finished {
		return &backends.Solution{Status: backends.Unknown, Stop: stop}, nil
	}
	if c.reused && !c.answered { // it died while it was idle
		return s.solve(ctx, m, change, opts)
	}
	return nil, fmt.Errorf("the process of %s died (%w)", s.Name(), err)
}

func (b isolated) solveHere(
	ctx context.Context, m *model.Model, opts backends.Options, cause error,
) (*backends.Solution, error) {
	s, err := b.Backend.Solve(ctx, m, opts)
	if s != nil {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s ran without a process of its own: %v", b.Name(), cause))
	}
	return s, err
}
