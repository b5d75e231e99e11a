package shopmodel

import (
	"math"

	"example.com/milp/model"
)

// priceJobs adds flow time, tardiness and earliness. The latter two have a row on the job's end, and one on its
// slots, which is the stronger where they are narrow.
func (f *Formulation) priceJobs() {
	for j := range f.Jobs {
		job := &f.Jobs[j]
		lasts := lastSteps(job)
		if lasts == nil {
			continue
		}
		end, slots := f.endOf(lasts...), f.slotsAmong(lasts)
		f.cost.Add(f.FlowWeight*f.unit, end.PlusConst(-f.moment(job.Release)))
		lateness := end.PlusConst(-f.moment(job.Due))
		f.penalise("tardiness", j, job.TardinessWeight, lateness,
			sum(slots, func(s *slot) float64 { return f.length(max(0, s.first+s.elapsed-job.Due)) }))
		f.penalise("earliness", j, job.EarlinessWeight, lateness.Times(-1),
			sum(slots, func(s *slot) float64 { return f.length(max(0, job.Due-s.last-s.elapsed)) }))
	}
}

func (f *Formulation) penalise(name string, job int, weight float64, byEnd, bySlot model.Expr) {
	if weight > 0 {
		v := f.m.Var(name, model.Continuous(0, math.Inf(1)), job)
		f.atLeast(v, byEnd).Named(name+"_by_end", job)
		f.atLeast(v, bySlot).Named(name+"_by_slot", job)
		f.cost.Add(weight*f.unit, v)
	}
}

// priceMakespan also cuts by loads: no plan ends before a resource has done its work.
func (f *Formulation) priceMakespan() {
	least := f.HistoryEnd
	if len(f.Ops) > 0 {
		least = max(least, f.origin)
	}
	makespan := f.m.Var("makespan", model.Continuous(f.moment(least), math.Inf(1)))
	f.derive(func(e *encoding) { e.set(makespan, f.moment(least)) })
	f.cost.Add(f.MakespanWeight*f.unit, makespan.PlusConst(f.length(f.origin)))
	for o, op := range f.Ops {
		if job := &f.Jobs[op.Job]; job.Routes[0].Last == o {
			f.atLeast(makespan, f.endOf(lastSteps(job)...)).Named("ends_by_makespan", o)
			least = max(least, min(f.earliestEnd(job), f.windows[o].To))
		} else if op.Next == none && !f.EndsJob(&op) {
			f.atLeast(makespan, f.endOf(o)).Named("ends_by_makespan", o)
		}
	}
	for r, res := range f.resources {
		head, load := least, model.Expr{} // the head may not pass the makespan, in case the resource stays idle
		for _, c := range res.claims {
			head = min(head, f.steps[c.op].starts.From)
			load = load.Plus(sum(c.slots, func(s *slot) float64 { return f.length(s.elapsed) }))
		}
		f.m.Add(makespan.GeExpr(load.PlusConst(f.moment(head)))).Named("load_cut", r)
	}
}
