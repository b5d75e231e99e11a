package toufrh

import (
	"context"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/frh"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toumodel"
	"example.com/milp/model"
)

// scheduleMachine gives one machine's visits a new order and new times.
func (h *heuristic) scheduleMachine(ctx context.Context, machine int, visits []toudata.Visit) ([]toudata.Visit, error) {
	if len(visits) == 0 {
		return visits, nil
	}
	if h.run.Stopped() {
		h.note(ranOut)
		return visits, nil
	}
	jobs := toudata.JobsOf(visits)
	alone := h.shop.Alone(machine, jobs)
	order, decided, timed, err := h.fixAndRelax(ctx, alone)
	if order == nil {
		for job := range jobs {
			order = append(order, toudata.Visit{Job: job})
		}
	}
	timer := alone.NewTimer()
	timer.Stopped = h.run.Stopped
	if *h.Retime || !timed {
		alone.Spread(0, order)
		timer.Time(0, order, 0, alone.Horizon)
	}
	if !timed {
		h.note(ranOut)
		placeGreedily(alone, timer, order, decided)
	}
	for i := range order {
		order[i].Job = jobs[order[i].Job]
	}
	return order, unlessEnded(ctx, err)
}

// fixAndRelax orders and times the jobs of a one-machine shop. If it is cut short, they are not
// timed, only the first of them are decided, and the order is the last relaxation's, or nil.
func (h *heuristic) fixAndRelax(
	ctx context.Context, alone *toudata.Shop,
) (order []toudata.Visit, decided int, timed bool, err error) {
	if _, nonzeros := toumodel.Size(alone, toumodel.General); nonzeros > maxNonzeros {
		return nil, 0, false, nil
	}
	f, err := toumodel.New(ctx, "machine", alone, toumodel.General)
	if err != nil {
		return nil, 0, false, err
	}
	f.DemandUse()
	w := windows{f, len(alone.Jobs), len(alone.Periods)}
	result, err := frh.FixAndRelax(ctx, h.solver, f.Model(), w.blocks(),
		frh.Options{Window: h.Window, Overlap: h.Window - h.Stride, Solver: h.solverOptions(), Commit: w.commit})
	if result == nil || result.Values == nil && result.Partial == nil {
		return nil, 0, false, err
	}
	point := result.Values
	if point == nil {
		point = result.Partial
	}
	plan, unreadable := f.Orders(point)
	if unreadable != nil {
		return nil, 0, false, unreadable
	}
	order = plan[0]
	if result.Values != nil {
		f.Time(0, order, point)
		return order, len(order), true, err
	}
	for decided < len(order) && w.begun(order[decided].Job, result.FixedBlocks, point) {
		decided++
	}
	return order, decided, false, err
}

// windows is the paper's rule for moving along a one-machine model's periods.
type windows struct {
	f             *toumodel.Model
	jobs, periods int
}

// blocks gives each period's w and w'. The y are in no block, and so stay integer.
func (w windows) blocks() []frh.Block {
	blocks := make([]frh.Block, w.periods)
	for k := range blocks {
		blocks[k] = slices.Concat(w.f.Setup.In.Row(k), w.f.Processing.In.Row(k))
	}
	return blocks
}

// commit also fixes the whole periods that a job across the border still
// covers, and the order of every job that has begun.
func (w windows) commit(window frh.Window, values []float64) (next int, alsoFix []model.Var) {
	next = window.Next
	for job := range w.jobs {
		for _, activity := range []*toumodel.Activity{&w.f.Setup, &w.f.Processing} {
			if !isOne(activity.In.At(window.Next-1, job), values) {
				continue
			}
			for k := window.Next; k < w.periods && w.f.Filled(activity, job, k, values); k++ {
				next = max(next, k+1)
			}
		}
		if w.begun(job, window.Next, values) {
			alsoFix = slices.Concat(alsoFix, w.f.Before.Row(job), w.f.Before.Column(job))
		}
	}
	return next, alsoFix
}

// begun reports whether a job uses any of the first periods.
func (w windows) begun(job, periods int, values []float64) bool {
	for k := range periods {
		if isOne(w.f.Setup.In.At(k, job), values) || isOne(w.f.Processing.In.At(k, job), values) {
			return true
		}
	}
	return false
}

func isOne(v model.Var, values []float64) bool { return v.Value(values) > 1-backends.Tolerance }

// placeGreedily moves each undecided job of a timed order, in turn, to its
// cheapest place after the decided ones.
func placeGreedily(alone *toudata.Shop, timer *toudata.Timer, order []toudata.Visit, decided int) {
	least := math.Inf(1)
	for _, job := range toudata.JobsOf(order[decided:]) {
		others := slices.DeleteFunc(slices.Clone(order), func(v toudata.Visit) bool { return v.Job == job })
		for at := decided; at < len(order); at++ {
			trial := slices.Concat(others[:at], []toudata.Visit{{Job: job}}, others[at:])
			if timer.Work > insertionWork || !timer.Time(0, trial, 0, alone.Horizon) {
				return
			}
			if cost := alone.MachineCost(0, trial); cost < least {
				least = cost
				copy(order, trial)
			}
		}
	}
}
