package conflict

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/milp/backends"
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
	f := &finder{backend: b, model: m, irreducible: true,
		opts: backends.Options{Threads: opts.Threads, Seed: opts.Seed, Params: opts.Params, Log: opts.Log}}
	members, err := f.proveInfeasible(ctx)
	if err != nil {
		return nil, err
	}
	integer := !f.relaxed && m.IsMIP()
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

type memberKind int

const (
	rowMember memberKind = iota
	lowerMember
	upperMember
)

// A member is a row or a bound that may be part of the conflict.
type member struct {
	kind  memberKind
	index int
}

type finder struct {
	backend backends.Backend
	model   *model.Model
	opts    backends.Options

	relaxed     bool // integrality is being ignored, which is far quicker
	irreducible bool
	stop        backends.StopReason // why some test had no answer
}

// takenAsGiven reports whether a variable's bounds are part of its nature.
func takenAsGiven(domain model.Domain) bool { return domain == model.Binary() || domain.Kind.IsSemi() }

// allMembers lists the rows before the bounds, so that rows are dropped first
// and the conflict is told in as few of them as may be.
func (f *finder) allMembers() []member {
	a := f.model.Arrays()
	var members []member
	for row := range a.RowLower {
		members = append(members, member{rowMember, row})
	}
	for index := range a.Kind {
		if takenAsGiven(a.Domain(index)) {
			continue
		}
		if !math.IsInf(a.Lower[index], 0) {
			members = append(members, member{lowerMember, index})
		}
		if !math.IsInf(a.Upper[index], 0) {
			members = append(members, member{upperMember, index})
		}
	}
	return members
}

func (f *finder) proveInfeasible(ctx context.Context) ([]member, error) {
	members := f.allMembers()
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
	f.irreducible = true
	for needed, run := 0, len(members)/2; needed < len(members); {
		if stop := backends.StopReasonOf(ctx); stop != backends.Finished {
			f.irreducible, f.stop = false, stop
			break
		}
		run = min(max(run, 1), len(members)-needed)
		rest := slices.Concat(members[:needed], members[needed+run:])
		s, err := f.solveBriefly(ctx, rest)
		switch {
		case err == nil && s.Status == backends.Infeasible:
			members, run = f.withoutIdleBounds(rest), 2*run
		case run > 1:
			run /= 2
		case err != nil:
			needed, f.irreducible, f.stop = needed+1, false, backends.SolverFailed
		case s.Values == nil:
			needed, f.irreducible, f.stop = needed+1, false, s.Stop
		default:
			needed++
		}
	}
	return members
}

// withoutIdleBounds drops, at no cost, the bounds of variables that are in none
// of the rows and whose bounds leave room.
func (f *finder) withoutIdleBounds(members []member) []member {
	a := f.model.Arrays()
	used := make([]bool, len(a.Kind))
	for _, m := range members {
		if m.kind == rowMember {
			columns, _ := a.Row(m.index)
			for _, column := range columns {
				used[column] = true
			}
		}
	}
	return slices.DeleteFunc(members, func(m member) bool {
		return m.kind != rowMember && !used[m.index] && math.Ceil(a.Lower[m.index]) <= a.Upper[m.index]
	})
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
	a := f.model.Arrays()
	part := model.Arrays{Cost: make([]float64, len(a.Kind)), RowStart: []int32{0},
		Kind: slices.Clone(a.Kind), Lower: slices.Clone(a.Lower), Upper: slices.Clone(a.Upper)}
	for index := range a.Kind {
		if !takenAsGiven(a.Domain(index)) {
			part.Lower[index], part.Upper[index] = math.Inf(-1), math.Inf(1)
		}
	}
	for _, m := range members {
		switch m.kind {
		case rowMember:
			columns, values := a.Row(m.index)
			part.Column, part.Value = append(part.Column, columns...), append(part.Value, values...)
			part.RowStart = append(part.RowStart, int32(len(part.Value)))
			part.RowLower, part.RowUpper = append(part.RowLower, a.RowLower[m.index]), append(part.RowUpper, a.RowUpper[m.index])
		case lowerMember:
			part.Lower[m.index] = a.Lower[m.index]
		case upperMember:
			part.Upper[m.index] = a.Upper[m.index]
		}
	}
	sub, err := model.FromArrays(part)
	if err != nil {
		return nil, err
	}
	for index := range a.Kind {
		if f.relaxed {
			sub.Relax(sub.VarAt(index))
		}
	}
	return backends.Solve(ctx, f.backend, sub, f.opts)
}

func (f *finder) describe(members []member) *Conflict {
	c := &Conflict{Rows: []Row{}, Bounds: []Bound{}, Irreducible: f.irreducible}
	for _, m := range members {
		if m.kind == rowMember {
			c.Rows = append(c.Rows, Row{m.index, f.model.RowName(m.index), rowText(f.model, m.index)})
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
