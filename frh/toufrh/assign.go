package toufrh

import (
	"context"

	"example.com/milp/backends"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toumodel"
	"example.com/milp/model"
)

// assign is the first stage: it solves the linear relaxation, fixes each
// assignment that is whole, and solves again with only the assignments binary.
// The plan is nil if the relaxation was not solved.
func (h *heuristic) assign(ctx context.Context) (toudata.Plan, error) {
	ctx, cancel := withShare(ctx, assignShare)
	defer cancel()
	f, relaxed, err := h.relax(ctx)
	if relaxed == nil {
		if h.run.Obstacle() == "" {
			h.note("frh could not solve its first relaxation within its limits, and assigned the jobs greedily")
		}
		return nil, unlessEnded(ctx, err)
	}
	whole, err := h.settle(ctx, f, relaxed)
	if whole != nil {
		if plan, fits := h.spread(f, whole); fits {
			return plan, err
		}
	}
	if h.run.Obstacle() != "" {
		return nil, err
	}
	h.note("frh could not finish its assignment within its limits, and rounded the relaxation's")
	return h.pack(func(job, machine int) float64 {
		return -roundingWeight * h.shop.Scale * f.Assigned.At(machine, job).Value(relaxed)
	}), err
}

// relax builds and solves the linear relaxation, whose optimum is a bound.
func (h *heuristic) relax(ctx context.Context) (*toumodel.Model, []float64, error) {
	if _, nonzeros := toumodel.Size(h.shop, toumodel.Relaxed); nonzeros > maxNonzeros {
		return nil, nil, nil
	}
	f, err := toumodel.New(ctx, "assignment", h.shop, toumodel.Relaxed)
	if err != nil {
		return nil, nil, err
	}
	m := f.Model()
	for index := range m.NumVars() {
		m.Relax(m.VarAt(index))
	}
	solution, err := h.solveRelaxation(ctx, m)
	if err != nil || solution.Status != backends.Optimal {
		return nil, nil, err
	}
	h.run.Prove(*solution.Objective)
	return f, solution.Values, nil
}

// solveRelaxation solves a model that every schedule satisfies.
func (h *heuristic) solveRelaxation(ctx context.Context, m *model.Model) (*backends.Solution, error) {
	solution, err := backends.Solve(ctx, h.solver, m, h.solverOptions())
	if err == nil && solution.Status == backends.Infeasible && h.run.Best().Schedule == nil {
		h.run.ProveInfeasible(h.solver.Name() + " proved that the jobs do not fit on the machines within the horizon")
	}
	return solution, err
}

// settle makes the assignment whole. If what it fixes is a dead end, it frees it all.
func (h *heuristic) settle(ctx context.Context, f *toumodel.Model, relaxed []float64) ([]float64, error) {
	free := f.Model()
	for _, v := range f.Assigned.All() {
		free.SetDomain(v, model.Integer(0, free.Domain(v).Upper))
	}
	fixed := free.Clone()
	for _, v := range f.Assigned.All() {
		if v.Value(relaxed) > 1-backends.Tolerance {
			fixed.Fix(v, 1)
		}
	}
	solution, err := backends.Solve(ctx, h.solver, fixed, h.solverOptions())
	if err == nil && solution.Status == backends.Infeasible {
		solution, err = h.solveRelaxation(ctx, free)
	}
	if solution == nil {
		return nil, err
	}
	return solution.Values, err
}

// spread times an assignment roughly and offers it, unless a solver's tolerance overfilled a machine.
func (h *heuristic) spread(f *toumodel.Model, point []float64) (plan toudata.Plan, fits bool) {
	plan, err := f.Orders(point)
	if err != nil {
		return nil, false
	}
	for machine, visits := range plan {
		if !h.shop.Fits(h.shop.Load(machine, visits)) {
			return nil, false
		}
		h.shop.Spread(machine, visits)
	}
	h.offer(plan)
	return plan, true
}
