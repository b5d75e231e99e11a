package toumodel

import "example.com/milp/model"

// sharedMachines lists the machines that can run two different jobs.
func (f *Model) sharedMachines(j, h int) []int {
	var machines []int
	for _, i := range f.shop.Eligible[j] {
		if j != h && f.shop.CanRun(h, i) {
			machines = append(machines, i)
		}
	}
	return machines
}

// eitherOrder is constraint (6): of two jobs on one machine, one comes first.
func (f *Model) eitherOrder(j int) {
	for h := range j {
		for _, i := range f.sharedMachines(j, h) {
			together := f.Assigned.At(i, j).Plus(f.Assigned.At(i, h)).PlusConst(-1)
			f.m.Add(f.Before.At(j, h).Plus(f.Before.At(h, j)).GeExpr(together)).Named("either_order", i, j, h)
		}
	}
}

// generalPrecedence is constraint (7).
func (f *Model) generalPrecedence(j int) {
	for h := range f.jobs {
		if len(f.sharedMachines(j, h)) == 0 {
			f.m.Fix(f.Before.At(j, h), 0)
			continue
		}
		f.precede(j, h, f.first(j, h))
	}
}

// first is the paper's y: 1 if job j comes before job h, or in model 2 just before it.
func (f *Model) first(j, h int) model.Expr {
	if f.sequencing != Immediate {
		return f.Before.At(j, h).Expr()
	}
	machines := f.sharedMachines(j, h)
	return model.SumOver(len(machines), func(n int) model.Var { return f.next[machines[n]].At(j, h) })
}

// precede keeps job h out of the periods before any that processes job j, if first is 1.
func (f *Model) precede(j, h int, first model.Expr) {
	for k := 1; k < f.periods; k++ {
		early := periodsUsed(&f.Setup, h, 0, k).Plus(periodsUsed(&f.Processing, h, 0, k))
		excused := model.Const(2).Minus(first).Minus(f.Processing.In.At(k, j))
		f.m.Add(early.LeExpr(excused.Times(float64(2*k)))).Named("precedence", j, h, k)
	}
}

// oneNeighbourEachWay is constraints (20) and (21).
func (f *Model) oneNeighbourEachWay(j int) {
	for i, next := range f.next {
		f.m.Fix(next.At(j, j), 0)
		f.m.Add(model.Sum(next.Column(j)...).EqExpr(f.Assigned.At(i, j))).Named("one_predecessor", i, j)
		f.m.Add(model.Sum(next.Row(j)...).EqExpr(f.Assigned.At(i, j))).Named("one_successor", i, j)
	}
}

// oneFirstJob is constraint (22).
func (f *Model) oneFirstJob() {
	for i, next := range f.next {
		f.m.Fix(next.At(f.jobs, f.jobs), 0)
		f.m.Add(model.Sum(next.Row(f.jobs)...).Le(1)).Named("one_first_job", i)
	}
}

// immediatePrecedence is constraint (23), with positions in the manner of Miller,
// Tucker and Zemlin. Without them, jobs within one period can form a cycle of
// their own and sit between another job's setup and its processing.
func (f *Model) immediatePrecedence(j int) {
	for h := range f.jobs {
		if len(f.sharedMachines(j, h)) == 0 {
			continue
		}
		follows := f.first(j, h)
		f.precede(j, h, follows)
		step := f.position.At(h).Minus(f.position.At(j))
		f.m.Add(step.GeExpr(follows.PlusConst(-1).Times(float64(f.jobs)).PlusConst(1))).Named("no_subtour", j, h)
	}
}
