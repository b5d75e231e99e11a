package hybridmip

import (
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/model"
)

// addSequencing adds the objective, and all that makes the arcs into sequences.
func (f *formulation) addSequencing() {
	f.addOperations()
	for op := range f.all() {
		f.addChoices(op)
		f.oneMachine(op)
		f.onePredecessor(op)
	}
	f.atMostOneSuccessor()
	f.noInstantCycles()
	f.earlinessAndTardiness()
}

func (f *formulation) addOperations() {
	previous := make([]*operation, len(f.shop.Jobs))
	for s, stage := range f.shop.Stages {
		operations := make([]*operation, len(f.shop.Jobs))
		for _, j := range stage.Jobs {
			window := model.Continuous(f.time(f.earliest[s][j]), f.leavesBy(s, j, 0))
			leaves := f.variable("leaves", window, func(x *solution) float64 { return f.time(x.ends[s][j]) }, s, j)
			operations[j] = &operation{stage: s, job: j, previous: previous[j], leaves: leaves}
			previous[j] = operations[j]
		}
		f.operations = append(f.operations, operations)
	}
}

// addChoices makes no arc into the dummy job (13), and none that the windows rule out.
func (f *formulation) addChoices(op *operation) {
	s, j := op.stage, op.job
	for _, m := range f.shop.Stages[s].Eligible[j] {
		machine := &f.shop.Machines[m]
		c := choice{machine: m, assigned: f.binary("assigned", func(x *solution) bool { return x.machine[s][j] == m }, j, m)}
		for _, before := range append([]int{hybriddata.NoJob}, machine.Jobs...) {
			if before == j || !f.extended && !f.canFollow(s, before, j, machine.Busy(before, j)) {
				continue
			}
			name, subscripts := "follows", []int{before, j, m}
			if before == hybriddata.NoJob {
				name, subscripts = "first", subscripts[1:]
			}
			taken := func(x *solution) bool { return x.machine[s][j] == m && x.before[s][j] == before }
			c.arcs = append(c.arcs, arc{before, f.binary(name, taken, subscripts...)})
		}
		op.choices = append(op.choices, c)
	}
}

// oneMachine is (10).
func (f *formulation) oneMachine(op *operation) {
	assigned := model.SumOver(len(op.choices), func(i int) model.Var { return op.choices[i].assigned })
	f.m.Add(assigned.Eq(1)).Named("one_machine", op.stage, op.job)
}

// onePredecessor is (11), with the dummy job among the predecessors.
func (f *formulation) onePredecessor(op *operation) {
	for _, c := range op.choices {
		entering := model.SumOver(len(c.arcs), func(i int) model.Var { return c.arcs[i].follows })
		f.m.Add(entering.EqExpr(c.assigned)).Named("one_predecessor", op.job, c.machine)
	}
}

// atMostOneSuccessor is (12), and (14) for the dummy job, which is on every machine.
func (f *formulation) atMostOneSuccessor() {
	leaving := map[[2]int][]model.Var{}
	for op := range f.all() {
		for c, a := range op.arcs() {
			from := [2]int{c.machine, a.before}
			leaving[from] = append(leaving[from], a.follows)
		}
	}
	for m := range f.shop.Machines {
		f.m.Add(model.Sum(leaving[[2]int{m, hybriddata.NoJob}]...).Le(1)).Named("one_first", m)
	}
	for op := range f.all() {
		for _, c := range op.choices {
			f.m.Add(model.Sum(leaving[[2]int{c.machine, op.job}]...).LeExpr(c.assigned)).
				Named("one_successor", op.job, c.machine)
		}
	}
}

// noInstantCycles numbers the jobs along arcs of next to no time. Times alone would
// let such jobs follow each other in a cycle, on no machine's sequence.
func (f *formulation) noInstantCycles() {
	place := func(op *operation) model.Var {
		if op.place.Index() < 0 {
			encode := func(x *solution) float64 { return float64(x.place[op.stage][op.job]) }
			op.place = f.variable("place", model.Continuous(0, float64(len(f.shop.Jobs)-1)), encode, op.stage, op.job)
		}
		return op.place
	}
	for op := range f.all() {
		const resolution = 50_000 // a solver's integrality tolerance can hide one such part of a big-M
		instant := f.leavesBy(op.stage, op.job, 0) / resolution
		for c, a := range op.arcs() {
			if a.before != hybriddata.NoJob && f.time(f.shop.Machines[c.machine].Busy(a.before, op.job)) <= instant {
				f.hasInstantArcs[op.stage] = true
				later := place(op).Minus(place(f.operations[op.stage][a.before])).Ge(1)
				f.m.AddIf(later, a.follows).Named("no_cycle", a.before, op.job, c.machine)
			}
		}
	}
}

// earlinessAndTardiness is (1), (2), (15) and (16), which imply (3) and (4).
func (f *formulation) earlinessAndTardiness() {
	var cost model.Builder
	for j, job := range f.shop.Jobs {
		s := job.LastStage
		early := f.variable("early", model.NonNegative(), func(x *solution) float64 {
			return f.time(max(0, job.Due-x.ends[s][j]))
		}, j)
		late := f.variable("late", model.NonNegative(), func(x *solution) float64 {
			return f.time(max(0, x.ends[s][j]-job.Due))
		}, j)
		f.m.Add(f.operations[s][j].leaves.Plus(early).Minus(late).Eq(f.time(job.Due))).Named("due", j)
		cost.Add(f.shop.PerUnit(job.EarlinessWeight)*f.unit, early)
		cost.Add(f.shop.PerUnit(job.TardinessWeight)*f.unit, late)
	}
	f.m.Minimize(cost.Expr())
}
