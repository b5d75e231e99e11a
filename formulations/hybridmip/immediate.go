package hybridmip

import (
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/model"
)

// immediate is the paper's timing, with an end for each job on each machine.
type immediate struct {
	*formulation
	// ends is the paper's C, by job and machine.
	ends map[[2]int]model.Var
}

func addImmediate(base *formulation) {
	f := immediate{base, map[[2]int]model.Var{}}
	for op := range f.all() {
		f.addEnds(op)
	}
	for op := range f.all() {
		for _, c := range op.choices {
			f.afterArrival(op, c)
			f.afterPredecessor(op, c)
			f.leavesAtItsEnd(op, c)
		}
	}
	if f.extended {
		f.addSetupStarts()
	}
}

func (f immediate) addEnds(op *operation) {
	s, j := op.stage, op.job
	for _, c := range op.choices {
		encode := func(x *solution) float64 { return f.time(x.ends[s][j]) }
		f.ends[[2]int{j, c.machine}] = f.variable("ends", f.m.Domain(op.leaves), encode, j, c.machine)
	}
}

func (f immediate) end(job int, c choice) model.Var { return f.ends[[2]int{job, c.machine}] }

// afterArrival is (5) in a job's first stage and (7) later. Both count time only on
// the chosen machine, with the setup after the dummy job too. On the others the
// job may end as it leaves, so neither needs a big-M.
func (f immediate) afterArrival(op *operation, c choice) {
	begins := f.end(op.job, c).Minus(f.busy(op, c))
	if op.previous == nil {
		f.m.Add(begins.Ge(0)).Named("after_release", op.job, c.machine)
	} else {
		f.m.Add(begins.GeExpr(op.previous.leaves)).Named("after_stage", op.job, c.machine)
	}
}

// afterPredecessor is (6), in the first stage too.
func (f immediate) afterPredecessor(op *operation, c choice) {
	for _, a := range c.arcs {
		if a.before != hybriddata.NoJob {
			busy := f.time(f.shop.Machines[c.machine].Busy(a.before, op.job))
			f.m.AddIf(f.end(op.job, c).Minus(f.end(a.before, c)).Ge(busy), a.follows).
				Named("after_job", a.before, op.job, c.machine)
		}
	}
}

// leavesAtItsEnd is (8) and (9).
func (f immediate) leavesAtItsEnd(op *operation, c choice) {
	f.m.Add(f.end(op.job, c).LeExpr(op.leaves)).Named("leaves_after", op.job, c.machine)
	f.m.AddIf(f.end(op.job, c).GeExpr(op.leaves), c.assigned).Named("leaves_by", op.job, c.machine)
}
