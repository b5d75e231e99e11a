package dualmip

import (
	"math"
	"slices"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/model"
	"example.com/milp/model/robust"
)

type formulation struct {
	variant
	// shop has its times in units of unit, and so has tick, its clockStep.
	shop       *dualdata.Shop
	unit, tick float64
	limits     *limits
	m          *model.Model
	layout     *disjunctive.Shop // a slot for each step
	assigned   [][]model.Var     // by step and mode: the paper's Y
	machines   []unreliableMachine
	delays     []model.Expr // by scenario
	objective  *robust.Objective
	windowOf   map[int]int // by job
}

func (f *formulation) Model() *model.Model { return f.m }

// resourcesOf numbers the workers after the machines.
func resourcesOf(shop *dualdata.Shop, mode dualdata.Mode) []int {
	if mode.Worker == dualdata.NoWorker {
		return []int{mode.Machine}
	}
	return []int{mode.Machine, len(shop.Machines) + mode.Worker}
}

func hasWindow(job dualdata.Job) bool { return job.Earliest > 0 || !math.IsInf(job.Latest, 1) }

func (f *formulation) rescale() {
	total := 0.0
	for _, step := range f.shop.Steps {
		total += step.Modes[0].Time
	}
	f.unit = disjunctive.TimeUnit(total / float64(len(f.shop.Steps)))
	f.tick = clockStep(f.shop) / f.unit
	for _, step := range f.shop.Steps {
		for mode := range step.Modes {
			step.Modes[mode].Time /= f.unit
		}
	}
	for j := range f.shop.Jobs {
		f.shop.Jobs[j].Earliest /= f.unit
		f.shop.Jobs[j].Latest /= f.unit
	}
	for machine, rates := range f.shop.Rates {
		f.shop.RepairTimes[machine] /= f.unit
		for scenario := range rates {
			rates[scenario] *= f.unit
		}
	}
}

// assignSteps is (8), and the length of each step in (9).
func (f *formulation) assignSteps() {
	for s, step := range f.shop.Steps {
		slot := f.layout.AddSlot(step.Job, f.limits.heads[s], f.limits.shortest[s], f.limits.deadline(s))
		var choices []model.Var
		end := slot.Start.Expr()
		for k, mode := range step.Modes {
			chosen := f.m.Var("assigned", model.Binary(), s, k)
			choices, end = append(choices, chosen), end.PlusTimes(mode.Time, chosen)
			for _, resource := range resourcesOf(f.shop, mode) {
				f.layout.Claims[resource] = append(f.layout.Claims[resource],
					disjunctive.Claim{Slot: s, Chosen: chosen, Time: mode.Time, Head: f.limits.heads[s], Tail: f.limits.tails[s]})
			}
		}
		f.assigned = append(f.assigned, choices)
		f.m.Add(model.Sum(choices...).Eq(1)).Named("one_pair", s)
		f.m.Add(slot.End.EqExpr(end)).Named("duration", s)
	}
}

// chainSteps is (9), the makespan of (17), and the precedence of jobs, which the paper leaves out.
func (f *formulation) chainSteps() {
	slots := f.layout.Slots
	for j, job := range f.shop.Jobs {
		for _, before := range job.Before {
			f.m.Add(slots[job.First].Start.GeExpr(f.end(before))).Named("after_job", j, before)
		}
		for step := job.First + 1; step < job.End; step++ {
			f.m.Add(slots[step].Start.GeExpr(slots[step-1].End)).Named("after_previous", step)
		}
		f.m.Add(f.layout.Makespan.GeExpr(f.end(j))).Named("ends_by_makespan", j)
	}
}

func (f *formulation) end(job int) model.Var { return f.layout.Slots[f.shop.Jobs[job].End-1].End }

// minimizeRobustCost is (5), (6), (7) and (14), with (17) as an equation.
func (f *formulation) minimizeRobustCost() error {
	var scenarios []robust.Scenario
	for s, probability := range f.shop.Probabilities {
		scenarios = append(scenarios, robust.Scenario{Probability: probability, Cost: f.delays[s]})
	}
	var windows []robust.Window
	f.windowOf = map[int]int{}
	for j, job := range f.shop.Jobs {
		if hasWindow(job) && f.shop.WindowWeight > 0 {
			f.windowOf[j] = len(windows)
			windows = append(windows, robust.Window{Value: f.end(j).Expr(), Earliest: job.Earliest, Latest: job.Latest})
		}
	}
	weights := robust.Weights{Worst: f.shop.WorstWeight, Deviation: f.shop.DeviationWeight, Window: f.shop.WindowWeight}
	objective, err := robust.Add(f.m, scenarios, windows, weights)
	if err != nil {
		return err
	}
	// Every scenario holds the same makespan, which therefore stands outside them.
	f.objective = objective
	f.m.Minimize(objective.Total.PlusTimes(f.shop.MakespanWeight(), f.layout.Makespan).Times(f.unit))
	return nil
}

// windowCuts is the most cuts that cutWindows adds for one resource.
const windowCuts = 24

// cutWindows adds that the work due on a resource by some time fits before it, or its jobs are late by the excess.
func (f *formulation) cutWindows() {
	if f.shop.WindowWeight == 0 {
		return
	}
	for resource, claims := range f.layout.Claims {
		var dues []float64
		for _, claim := range claims {
			if due := f.limits.due(claim.Slot); due < f.limits.horizon {
				dues = append(dues, due)
			}
		}
		slices.Sort(dues)
		dues = slices.Compact(dues)
		for d := len(dues) - 1; d >= 0; d -= (len(dues) + windowCuts - 1) / windowCuts {
			f.cutWindow(claims, dues[d]).Named("window_cut", resource, d)
		}
	}
}

func (f *formulation) cutWindow(claims []disjunctive.Claim, due float64) model.Row {
	var excess model.Builder
	head, counted := due, -1
	for _, claim := range claims {
		if f.limits.due(claim.Slot) > due {
			continue
		}
		excess.Add(claim.Time, claim.Chosen)
		head = min(head, claim.Head)
		if job := f.shop.Steps[claim.Slot].Job; job != counted {
			excess.Add(-1, f.objective.Late[f.windowOf[job]])
			counted = job
		}
	}
	return f.m.Add(excess.Expr().Le(due - head))
}
