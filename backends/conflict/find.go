package conflict

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/disjunction"
	"example.com/milp/model"
)

// Find returns an irreducible conflict of m, or [ErrFeasible]. It does not
// change m.
//
// It drops rows and bounds for as long as the rest stays infeasible, many at a
// time, so a conflict of k among n members takes about k·log(n/k) solves. If
// time runs out or the solver fails after m has been proven infeasible, what is
// left is still a conflict, and is returned as not irreducible.
func Find(ctx context.Context, b backends.Backend, m *model.Model, opts backends.Options) (*Conflict, error) {
	if err := opts.Validate(m); err != nil {
		return nil, err
	}
	ctx, cancel := backends.WithTimeLimit(ctx, opts.TimeLimit)
	defer cancel()
	f := &finder{backend: b, model: m,
		opts: backends.Options{Threads: opts.Threads, Seed: opts.Seed, Params: opts.Params, Log: opts.Log}}
	members, err := f.proveInfeasible(ctx)
	if err != nil {
		return nil, err
	}
	discrete := func(k model.Kind) bool { return k != model.KindContinuous }
	integer := !f.relaxed && slices.ContainsFunc(m.Arrays().Kind, discrete)
	members = f.reduce(ctx, members)
	if f.relaxed && m.IsMIP() { // in whole numbers, fewer members may do
		f.relaxed = false
		members = f.reduce(ctx, members)
	}
	c := f.describe(members)
	c.Integer, c.Stop = integer, backends.Finished
	if !c.Irreducible {
		c.Stop = f.stop
	}
	return c, nil
}

type finder struct {
	backend backends.Backend
	model   *model.Model
	opts    backends.Options

	relaxed     bool            // integrality is being ignored, which is far quicker
	needed      map[member]bool // or kept for want of an answer
	irreducible bool
	stop        backends.StopReason // why some test had no answer
}

func (f *finder) proveInfeasible(ctx context.Context) ([]member, error) {
	members := allMembers(f.model)
	f.relaxed = true
	s, err := f.solve(ctx, members)
	if err == nil && s.Status != backends.Infeasible && f.model.IsMIP() {
		f.relaxed = false
		s, err = f.solve(ctx, members)
	}
	switch {
	case err != nil:
		return nil, err
	case s.Values != nil:
		return nil, ErrFeasible
	case s.Status != backends.Infeasible:
		return nil, fmt.Errorf("the model was not proven infeasible (stop reason: %s)", s.Stop)
	}
	return members, nil
}

// reduce is a deletion filter. It tries to drop a run of members that doubles
// after each success and halves after each failure; a single member that cannot
// be dropped is needed.
func (f *finder) reduce(ctx context.Context, members []member) []member {
	f.irreducible, f.needed = true, map[member]bool{}
	for run := len(members) / 2; ; {
		rest, dropped := f.without(members, max(run, 1))
		if len(dropped) == 0 {
			return members
		}
		if stop := backends.StopReasonOf(ctx); stop != backends.Finished {
			f.irreducible, f.stop = false, stop
			return members
		}
		s, err := f.solveBriefly(ctx, rest)
		if err != nil {
			s = &backends.Solution{Status: backends.Unknown, Stop: backends.SolverFailed}
		}
		if s.Status == backends.Infeasible {
			members, run = withoutIdleBounds(f.model, rest), 2*len(dropped)
			continue
		}
		if s.Values != nil {
			f.rotate(members, s.Values)
		}
		run = len(dropped) / 2
		if run == 0 {
			f.needed[dropped[0]] = true
		}
		if run == 0 && s.Values == nil {
			f.irreducible, f.stop = false, s.Stop
		}
	}
}

// without takes out the first count members that are not known to be needed.
func (f *finder) without(members []member, count int) (rest, dropped []member) {
	for _, m := range members {
		if len(dropped) < count && !f.needed[m] {
			dropped = append(dropped, m)
		} else {
			rest = append(rest, m)
		}
	}
	return rest, dropped
}

// solveBriefly keeps one test from taking all the time. Without its bounds, an
// integer model can keep branch and bound busy for ever.
func (f *finder) solveBriefly(ctx context.Context, members []member) (*backends.Solution, error) {
	limit := time.Minute
	if deadline, ok := ctx.Deadline(); ok {
		limit = time.Until(deadline) / 4
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	return f.solve(ctx, members)
}

// solve looks for any point that satisfies the members.
func (f *finder) solve(ctx context.Context, members []member) (*backends.Solution, error) {
	part, err := partOf(f.model, members, f.relaxed)
	if err != nil {
		return nil, err
	}
	s, err := backends.Solve(ctx, f.backend, part, f.opts)
	if errors.Is(err, backends.ErrNoBound) {
		return f.branch(ctx, part)
	}
	return s, err
}

// branch looks for a point by branching on the sets and indicators, for when
// a bound on which their big-M rests has been dropped.
func (f *finder) branch(ctx context.Context, part *model.Model) (*backends.Solution, error) {
	loose := part.Clone()
	loose.RelaxLogic()
	s, err := backends.Solve(ctx, f.backend, loose, f.opts)
	if err != nil || s.Values == nil {
		return s, err
	}
	broken := part.Violations(s.Values, backends.Tolerance)
	if len(broken) == 0 {
		return s, nil
	}
	for _, branch := range disjunction.Branches(part, broken[0], s.Values) {
		s, err = f.branch(ctx, branch)
		if err != nil || s.Status != backends.Infeasible {
			break
		}
	}
	return s, err
}

func (f *finder) describe(members []member) *Conflict {
	c := &Conflict{Rows: []Row{}, Bounds: []Bound{}, Irreducible: f.irreducible}
	for _, m := range members {
		if m.kind == rowMember {
			c.Rows = append(c.Rows, Row{m.index, f.model.RowName(m.index), rowText(f.model, m.index)})
			continue
		}
		if m.kind == setMember {
			c.Sets = append(c.Sets, Row{m.index, f.model.SetAt(m.index).Name(), setText(f.model, m.index)})
			continue
		}
		v := f.model.VarAt(m.index)
		bound := Bound{m.index, f.model.VarName(v), m.kind == upperMember, f.model.Domain(v).Lower}
		if bound.Upper {
			bound.Value = f.model.Domain(v).Upper
		}
		c.Bounds = append(c.Bounds, bound)
	}
	return c
}
