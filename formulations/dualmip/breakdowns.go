package dualmip

import (
	"context"
	"math"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/model"
)

// unreliableMachine is a machine whose repairs take time.
type unreliableMachine struct {
	index  int
	claims []disjunctive.Claim
	load   model.Var // the paper's P
	// tick, unless it is 0, divides every load; most is the greatest load.
	tick, most float64
	// counts is the paper's R, by rate: scenarios with equal rates share one.
	counts map[float64]model.Var
}

// countBreakdowns is (15) and (16), held from both sides. The paper's
// inequalities let a solver invent repairs to lower the deviation.
func (f *formulation) countBreakdowns(ctx context.Context) error {
	f.delays = make([]model.Expr, len(f.shop.Probabilities))
	for index, repair := range f.shop.RepairTimes {
		if repair == 0 {
			continue
		}
		machine := f.addLoad(index)
		for scenario, rate := range f.shop.Rates[index] {
			if err := ctx.Err(); err != nil {
				return err
			}
			if rate == 0 {
				continue
			}
			if _, known := machine.counts[rate]; !known {
				machine.counts[rate] = f.addCount(machine, scenario, rate)
			}
			f.delays[scenario] = f.delays[scenario].PlusTimes(repair, machine.counts[rate])
		}
		f.machines = append(f.machines, machine)
	}
	return nil
}

func (f *formulation) addLoad(index int) unreliableMachine {
	machine := unreliableMachine{index: index, claims: f.layout.Claims[index], counts: map[float64]model.Var{}}
	var times []float64
	for _, claim := range machine.claims {
		times = append(times, claim.Time*f.unit)
		machine.most += claim.Time
	}
	machine.tick, machine.most = timegrid.Of(times).Step()/f.unit, min(machine.most, f.limits.horizon)
	machine.load = f.m.Var("load", model.Continuous(0, machine.most), index)
	f.m.Add(machine.load.EqExpr(f.layout.Load(index))).Named("busy_time", index)
	return machine
}

// addCount makes a variable equal to the ceiling of rate × load.
func (f *formulation) addCount(machine unreliableMachine, scenario int, rate float64) model.Var {
	count := f.m.Var("breakdowns", model.Integer(0, math.Ceil(rate*machine.most)), machine.index, scenario)
	if breakdowns, ticks, ok := machine.simplify(rate); ok {
		// Every term is whole, so "less than ticks" is "at most ticks − 1", whatever the tolerances.
		roundedUp := count.Times(ticks).PlusTimes(-breakdowns/machine.tick, machine.load)
		f.m.Add(roundedUp.Between(0, ticks-1)).Named("rounded_up", machine.index, scenario)
		return count
	}
	// With no margin, a product that is exactly whole can count one too many. That only
	// lowers the bound, and the second row corrects the usual case, an idle machine.
	f.m.Add(count.PlusTimes(-rate, machine.load).Between(-dualdata.CountTolerance, 1)).
		Named("rounded_up", machine.index, scenario)
	const tolerance = 1e-4 // a solver could take less of a breakdown for none
	var stepByStep model.Builder
	for _, claim := range machine.claims {
		stepByStep.Add(math.Ceil(rate*claim.Time), claim.Chosen)
		if rate*claim.Time < tolerance && dualdata.Breakdowns(rate, claim.Time) > 0 {
			f.m.Add(count.GeExpr(claim.Chosen)).Named("breaks_once", machine.index, scenario, claim.Slot)
		}
	}
	f.m.Add(count.LeExpr(&stepByStep)).Named("busy_to_break", machine.index, scenario)
	return count
}

// simplify finds the fraction breakdowns / ticks, with the least denominator,
// that gives the same count as rate at every load that the machine can have.
func (m unreliableMachine) simplify(rate float64) (breakdowns, ticks float64, ok bool) {
	// Past this, a solver's tolerance of 1e-6 on the count would come near the margin of 1 / ticks.
	const mostTicks = 50_000
	if m.tick == 0 || m.most > mostTicks*m.tick {
		return 0, 0, false
	}
	countAt := func(n float64) float64 { return dualdata.Breakdowns(rate, n*m.tick) }
	last := math.Ceil(m.most / m.tick)
	breakdowns, ticks = countAt(1), 1
	for n := 2.0; n <= last; n++ {
		if countAt(n)*ticks < breakdowns*n {
			breakdowns, ticks = countAt(n), n
		}
	}
	for n := 1.0; n <= last; n++ {
		if math.Ceil(breakdowns*n/ticks) != countAt(n) {
			return 0, 0, false
		}
	}
	return breakdowns, ticks, true
}
