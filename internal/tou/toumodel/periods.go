package toumodel

import "example.com/milp/model"

// oneMachine is constraint (2).
func (f *Model) oneMachine(j int) {
	f.m.Add(model.Sum(f.Assigned.Column(j)...).Eq(1)).Named("one_machine", j)
}

// fullLength is constraints (3) and (4).
func (f *Model) fullLength(j int) {
	for _, a := range f.activities() {
		for _, i := range f.shop.Eligible[j] {
			needed := f.Assigned.At(i, j).Times(a.length(f.shop.Op(j, i)))
			f.m.Add(model.Sum(a.time[j][i]...).EqExpr(needed)).Named(a.name+"_length", i, j)
		}
	}
}

// periodCapacity is constraint (5).
func (f *Model) periodCapacity() {
	var busy model.Builder
	for i := range f.machines {
		for k := range f.periods {
			busy.Reset()
			for j := range f.jobs {
				if f.shop.CanRun(j, i) {
					busy.Add(1, f.Setup.time[j][i][k])
					busy.Add(1, f.Processing.time[j][i][k])
				}
			}
			f.m.Add(busy.Expr().Le(f.periodLength(k))).Named("capacity", i, k)
		}
	}
}

// setupFirst is constraint (8): no processing precedes a period with setup.
func (f *Model) setupFirst(j int) {
	for k := 1; k < f.periods; k++ {
		earlier := periodsUsed(&f.Processing, j, 0, k)
		f.m.Add(earlier.LeExpr(f.Setup.In.At(k, j).Not().Times(float64(k)))).Named("setup_first", j, k)
	}
}

// onlyWhereIn is constraints (9) and (11). Their converses (10) and (12) are
// left out: they cut off schedules with fractional times, and no optimum needs them.
func (f *Model) onlyWhereIn(j int) {
	for _, a := range f.activities() {
		longest := 0.0
		for _, i := range f.shop.Eligible[j] {
			longest = max(longest, a.length(f.shop.Op(j, i)))
		}
		for k := range f.periods {
			most := f.periodLength(k)
			if f.sequencing != Relaxed {
				most = min(most, longest)
			}
			f.m.Add(f.timeIn(a, j, k).LeExpr(a.In.At(k, j).Times(most))).Named(a.name+"_only_in", j, k)
		}
	}
}

// DemandUse adds constraints (10) and (12), scaled to the step of the shop's
// grid: an activity spends at least that long in each period that it may use.
func (f *Model) DemandUse() {
	for _, a := range f.activities() {
		for j := range f.jobs {
			for k := range f.periods {
				least := min(f.shop.Grid.Step(), f.periodLength(k))
				f.m.Add(f.timeIn(a, j, k).GeExpr(a.In.At(k, j).Times(least))).Named(a.name+"_uses", j, k)
			}
		}
	}
}

// unbroken is constraints (13) to (16): an activity fills a period between two
// that it uses, and never resumes after a period that it skips.
func (f *Model) unbroken(j int) {
	for _, a := range f.activities() {
		for k := 1; k+1 < f.periods; k++ {
			f.fills(f.timeIn(a, j, k), k, a.In.At(k-1, j), a.In.At(k+1, j)).Named(a.name+"_fills", j, k)
			goesOn := a.In.At(k-1, j).Not().Plus(a.In.At(k, j))
			f.neverLater(a, j, k, goesOn).Named(a.name+"_unbroken", j, k)
		}
	}
}

// noWait is constraints (27) and (28). As printed, (28) forbids a setup that
// covers a whole period and goes on; the term in w'[k] mends that.
func (f *Model) noWait(j int) {
	for k := 1; k+1 < f.periods; k++ {
		busy := f.timeIn(&f.Setup, j, k).Plus(f.timeIn(&f.Processing, j, k))
		f.fills(busy, k, f.Setup.In.At(k-1, j), f.Processing.In.At(k+1, j)).Named("job_fills", j, k)
		goesOn := f.Setup.In.At(k-1, j).Not().Plus(f.Setup.In.At(k, j)).Plus(f.Processing.In.At(k, j))
		f.neverLater(&f.Processing, j, k, goesOn).Named("no_wait", j, k)
	}
}

// fills makes busy the whole of period k when both its neighbours are used.
func (f *Model) fills(busy model.Expr, k int, earlier, later model.Var) model.Row {
	return f.m.Add(busy.GeExpr(earlier.Plus(later).PlusConst(-1).Times(f.periodLength(k))))
}

// neverLater keeps an activity out of the periods after k, unless goesOn is at least 1.
func (f *Model) neverLater(a *Activity, j, k int, goesOn model.Expr) model.Row {
	return f.m.Add(periodsUsed(a, j, k+1, f.periods).LeExpr(goesOn.Times(float64(f.periods - k - 1))))
}
