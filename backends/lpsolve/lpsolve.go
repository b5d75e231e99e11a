// Package lpsolve solves models with lp_solve 5.5, whose C library is loaded at
// run time. It suits linear programmes and small mixed-integer ones.
//
// Options.Params takes the names and values of lp_solve's parameter files, such
// as bb_floorfirst=BRANCH_CEILING.
package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// Constants of the C API.
const (
	infinity = 1e30

	atMost  = 1
	atLeast = 2
	equalTo = 3

	statusOptimal    = 0
	statusSuboptimal = 1
	statusInfeasible = 2
	statusUnbounded  = 3
)

// Backend is lp_solve, in this process. The zero value is ready to use.
type Backend struct{}

// Name returns "lpsolve".
func (Backend) Name() string { return "lpsolve" }

// Abilities implements [backends.Capable]. lp_solve has one thread and no seed.
// It cannot search on from a start, whose objective serves as a cutoff instead,
// and its only bound before the end is that of the linear relaxation.
func (Backend) Abilities() backends.Abilities {
	return backends.Abilities{Incumbents: true, Duals: true, Incremental: true}
}

// IsCostParam implements [backends.CostParams].
func (Backend) IsCostParam(name string) bool {
	return slices.Contains([]string{"obj_bound", "break_at_value", "mip_gap_abs"}, strings.ToLower(name))
}

// Info finds the library: at MILP_LPSOLVE_LIB if that is set, and otherwise
// beside this program, in the user's cache or in the system's usual places.
func (Backend) Info() (backends.Info, error) {
	lib, err := findLibrary()
	if err != nil {
		return backends.Info{}, err
	}
	return backends.Info{Version: lib.version, Path: lib.path}, nil
}

// Solve implements [backends.Backend]. Call it through [backends.Solve].
func (Backend) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	return solve(ctx, m, opts, nil)
}

// solve starts from the basis of the session, and leaves the last one there, unless the session is nil.
func solve(ctx context.Context, m *model.Model, opts backends.Options, kept *session) (*backends.Solution, error) {
	lib, err := findLibrary()
	if err != nil {
		return nil, err
	}
	mirror, err := newMirroring(withImpliedBounds(ctx, m))
	if err != nil {
		return nil, err
	}
	r := &run{lib: lib, ctx: ctx, mirror: mirror, model: mirror.model, opts: opts, sign: sense.Sign(m),
		lp: lib.create(0, int32(mirror.model.NumVars()))}
	if r.lp == 0 {
		return nil, errors.New("lp_solve is out of memory")
	}
	handle, release := runs.Add(r)
	defer release()
	defer lib.destroy(r.lp)
	r.listen(handle)
	if !r.passRows() || !r.passVariables() {
		return nil, errors.New("lp_solve refuses the model")
	}
	if err := r.setOptions(); err != nil {
		return nil, err
	}
	if m.IsMIP() {
		r.boundByRelaxation()
	}
	if m.IsMIP() && opts.Start != nil {
		r.cutOffAbove(m.ObjectiveValue(opts.Start))
	}
	if kept != nil {
		kept.restore(r)
		defer kept.save(r)
	}
	s, err := r.solution(lib.solve(r.lp))
	s.Values, s.ReducedCosts = mirror.original(s.Values), mirror.originalCosts(s.ReducedCosts)
	return s, err
}

// A run is one instance of lp_solve, used for one solve. The instance always
// minimises, and does not know the objective's constant.
type run struct {
	lib    *library
	lp     uintptr
	ctx    context.Context
	mirror *mirroring
	model  *model.Model // that of the mirroring
	opts   backends.Options
	sign   float64 // -1 if the model maximises

	improved  bool // a better point is about to be stored
	incumbent []float64
	rootBound *float64
	withinGap bool
	aborted   bool
}

func (r *run) passRows() bool {
	a := r.model.Arrays()
	costs, columns := make([]float64, len(a.Cost)), make([]int32, len(a.Cost))
	for index, cost := range a.Cost {
		costs[index], columns[index] = r.sign*cost, int32(index+1)
	}
	r.lib.resize(r.lp, int32(len(a.RowLower)), int32(len(a.Cost)))
	ok := r.lib.setObjective(r.lp, int32(len(costs)), native.Array(costs), native.Array(columns))
	r.lib.setRowMode(r.lp, true)
	for row, lower := range a.RowLower {
		indices, values := limitedRow(&a, row)
		for i, index := range indices {
			columns[i] = index + 1
		}
		copy(costs, values) // lp_solve sorts them in place
		relation, side := int32(atMost), min(a.RowUpper[row], infinity)
		if len(indices) == 0 {
			side = 0
		} else if lower == side {
			relation = equalTo
		} else if side == infinity && lower > -infinity {
			relation, side = atLeast, lower
		}
		ok = ok && r.lib.addRow(r.lp, int32(len(indices)), native.Array(costs), native.Array(columns), relation, side)
	}
	r.lib.setRowMode(r.lp, false)
	for row, lower := range a.RowLower {
		if upper := a.RowUpper[row]; lower > -infinity && upper < infinity && lower < upper {
			ok = ok && r.lib.setRange(r.lp, int32(row+1), upper-lower)
		}
	}
	return ok
}

// limitedRow returns the entries of a row, or none if it has no bound: lp_solve would compute with its "infinity".
func limitedRow(a *model.Arrays, row int) ([]int32, []float64) {
	if a.RowLower[row] <= -infinity && a.RowUpper[row] >= infinity {
		return nil, nil
	}
	return a.Row(row)
}

func (r *run) passVariables() bool {
	a := r.model.Arrays()
	for index, kind := range a.Kind {
		column := int32(index + 1)
		if !r.lib.setInteger(r.lp, column, kind.IsInteger()) ||
			!r.lib.setBounds(r.lp, column, a.Lower[index], min(a.Upper[index], infinity)) {
			return false
		}
	}
	return true
}

func (r *run) solution(status int32) (*backends.Solution, error) {
	r.collectIncumbent()
	s := &backends.Solution{Status: backends.Unknown, Stop: backends.Finished, Values: r.incumbent, Bound: r.rootBound}
	if s.Values != nil {
		s.Status = backends.Feasible
	}
	switch {
	case r.withinGap:
		s.Status = backends.Optimal
	case r.aborted: // whatever lp_solve says, for it may call the search complete
		s.Stop = backends.StopReasonOf(r.ctx)
	case r.droppedNodes() && (status == statusOptimal || status == statusInfeasible):
		s.Warnings = []string{"lp_solve reached its depth limit and proved nothing; bounds on every integer variable " +
			"would help"}
	case status == statusOptimal:
		return r.optimum(), nil
	case status == statusSuboptimal:
		s.Stop = backends.Iterations
	case status == statusInfeasible:
		s.Status = backends.Infeasible
	case status == statusUnbounded:
		s.Status = backends.Unbounded
	default:
		s.Stop = backends.SolverFailed
		return s, fmt.Errorf("lp_solve failed: %s", native.String(r.lib.statusText(r.lp, status)))
	}
	return s, nil
}

func (r *run) optimum() *backends.Solution {
	s := &backends.Solution{Status: backends.Optimal, Stop: backends.Finished, Values: r.point()}
	// A variable that is in no row is simply put at "infinity".
	if slices.ContainsFunc(s.Values, func(value float64) bool { return math.Abs(value) >= infinity }) {
		return &backends.Solution{Status: backends.Unbounded, Stop: backends.Finished}
	}
	if r.model.IsMIP() {
		s.Bound = r.finalBound(r.model.ObjectiveValue(s.Values))
		return s
	}
	a, rows := r.model.Arrays(), r.model.NumRows()
	s.Duals, s.ReducedCosts = make([]float64, rows), slices.Clone(a.Cost)
	for row := range s.Duals {
		s.Duals[row] = r.sign * r.lib.dual(r.lp, int32(row+1))
	}
	// The reduced cost of a variable in no row is its cost, where lp_solve would say 0.
	inRow := make([]bool, len(a.Cost))
	for row := range rows {
		columns, _ := limitedRow(&a, row)
		for _, column := range columns {
			if !inRow[column] {
				inRow[column], s.ReducedCosts[column] = true, r.sign*r.lib.dual(r.lp, int32(rows+1)+column)
			}
		}
	}
	return s
}

// point returns the best point that lp_solve has stored.
func (r *run) point() []float64 {
	values := make([]float64, r.model.NumVars())
	for index := range values {
		values[index] = r.lib.primal(r.lp, int32(r.model.NumRows()+index+1))
	}
	return values
}
