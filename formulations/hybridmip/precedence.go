package hybridmip

import (
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/model"
)

// precedence times each operation once, whatever its machine, and keeps two jobs
// apart by their order rather than by an arc. A branch on the order of two jobs
// settles far more than a branch on an arc, and the arcs are left to price the setups.
type precedence struct{ *formulation }

func addPrecedence(base *formulation) {
	f := precedence{base}
	f.precedes = map[[2]*operation]model.Var{}
	for op := range f.all() {
		f.addBeginning(op)
	}
	for op := range f.all() {
		for _, job := range f.shop.Stages[op.stage].Jobs {
			if job < op.job {
				f.orderPair(f.operations[op.stage][job], op)
			}
		}
	}
	for op := range f.all() {
		f.arcsKeepTheOrder(op)
		f.afterEarliestPredecessor(op)
		f.afterTheLoadAhead(op)
		f.relaxArcs(op)
	}
}

// relaxArcs spares the solver from branching on arcs. Whole choices of machine and
// order leave them only one value, unless jobs of no length can form a cycle.
func (f precedence) relaxArcs(op *operation) {
	if !f.hasInstantArcs[op.stage] {
		for _, a := range op.arcs() {
			f.m.Relax(a.follows)
		}
	}
}

// addBeginning needs no big-M, since the arcs sum to the operation's length.
func (f *formulation) addBeginning(op *operation) {
	s, j := op.stage, op.job
	window := model.Continuous(f.time(f.arrival[s][j]), f.leavesBy(s, j, f.shop.Stages[s].Least[j]))
	op.begins = f.variable("begins", window, func(x *solution) float64 {
		return f.time(x.ends[s][j] - f.shop.Machines[x.machine[s][j]].Busy(x.before[s][j], j))
	}, s, j)
	length := model.SumOver(len(op.choices), func(i int) model.Expr { return f.busy(op, op.choices[i]) })
	lasts := op.begins.Plus(length).EqExpr
	if f.extended {
		lasts = op.begins.Plus(length).LeExpr
	}
	f.m.Add(lasts(op.leaves)).Named("length", s, j)
	if op.previous != nil {
		f.m.Add(op.begins.GeExpr(op.previous.leaves)).Named("after_stage", s, j)
	}
}

// orderPair makes one of two operations wait for the other if they share a machine.
func (f precedence) orderPair(a, b *operation) {
	var ordered model.Expr
	for _, ofA := range a.choices {
		i := slices.IndexFunc(b.choices, func(c choice) bool { return c.machine == ofA.machine })
		if i < 0 {
			continue
		}
		if _, made := f.precedes[[2]*operation{a, b}]; !made {
			ordered = f.addOrder(a, b).Plus(f.addOrder(b, a))
			f.m.Add(ordered.Le(1)).Named("one_order", a.stage, a.job, b.job)
		}
		f.m.Add(ofA.assigned.Plus(b.choices[i].assigned).Minus(ordered).Le(1)).
			Named("shared_machine", a.job, b.job, ofA.machine)
	}
}

func (f precedence) addOrder(first, second *operation) model.Var {
	s, a, b := first.stage, first.job, second.job
	precedes := f.binary("precedes", func(x *solution) bool {
		return x.machine[s][a] == x.machine[s][b] && x.place[s][a] < x.place[s][b]
	}, s, a, b)
	f.precedes[[2]*operation{first, second}] = precedes
	f.m.AddIf(second.begins.GeExpr(first.leaves), precedes).Named("after_job", s, a, b)
	return precedes
}

func (f precedence) arcsKeepTheOrder(op *operation) {
	from := make([][]model.Var, len(f.shop.Jobs))
	for _, a := range op.arcs() {
		if a.before != hybriddata.NoJob {
			from[a.before] = append(from[a.before], a.follows)
		}
	}
	for before, arcs := range from {
		if len(arcs) > 0 {
			precedes := f.precedes[[2]*operation{f.operations[op.stage][before], op}]
			f.m.Add(model.Sum(arcs...).LeExpr(precedes)).Named("arc_order", op.stage, before, op.job)
		}
	}
}

// afterEarliestPredecessor is a cut: an operation begins no sooner than its predecessor can end.
func (f precedence) afterEarliestPredecessor(op *operation) {
	var earliest model.Builder
	for _, a := range op.arcs() {
		earliest.Add(f.time(f.earliestStart(op.stage, a.before, op.job)), a.follows)
	}
	f.m.Add(op.begins.GeExpr(earliest.Expr())).Named("after_predecessor", op.stage, op.job)
}

// afterTheLoadAhead is a cut: an operation waits for the stage's first arrival,
// and then for all the jobs that precede it.
func (f precedence) afterTheLoadAhead(op *operation) {
	stage := &f.shop.Stages[op.stage]
	var load model.Builder
	opens := hybriddata.Never
	for _, job := range stage.Jobs {
		opens = min(opens, f.arrival[op.stage][job])
		if precedes, made := f.precedes[[2]*operation{f.operations[op.stage][job], op}]; made {
			load.Add(f.time(stage.Least[job]), precedes)
		}
	}
	f.m.Add(op.begins.Minus(load.Expr()).Ge(f.time(opens))).Named("after_load", op.stage, op.job)
}
