package shopmodel

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/shop/shopdata"
)

const variableLegend = `
takes(job,route)              | ours | 1 if the job takes the route
slot(op,way,time)             | ours | 1 if the step runs in this way, and starts in the slot that opens at this time
delay(op,way,time)            | ours | how long after that time it starts
start(op)                     | ours | when the step starts; at its lower bound if its route is not taken
end(op)                       | ours | when it ends
on(resource,claim)            | ours | 1 if the step takes the resource
before(op,op2)                | ours | 1 if the first step comes before the second on each resource that both take
first(resource,claim)         | ours | 1 if the step is the machine's first
next(resource,claim,claim2)   | ours | 1 if the second step comes straight after the first on the machine
begin(resource,claim)         | ours | when its setup starts, on a clock that stops while the machine is closed
finish(resource,claim)        | ours | when it ends, on that clock
rank(op)                      | ours | its place among steps of no length
flow(capacity,holder,holder2) | ours | how much of the capacity the first passes to the second
hands_over(op,op2)            | ours | 1 if the first step has ended when the second starts
awaits(wait)                  | ours | 1 if the step waits until history lets go of a capacity
waiting(link,time)            | ours | 1 if the job is ready for the step at this time, and has not started it
idle(resource,time)           | ours | 1 if the resource is free at this time
spare(capacity,time)          | ours | what is free of the capacity at this time
tardiness(job)                | ours | how long after its due date the job ends
earliness(job)                | ours | how long before its due date the job ends
makespan                      | ours | when the last job ends`

const rowLegend = `
one_route(job)                         | ours | a job takes one route
one_slot(op)                           | ours | a step of that route takes one slot
within_slot(op,way,time)               | ours | only the chosen slot has a delay
start_is(op)                           | ours | defines start
end_is(op)                             | ours | defines end
after(link)                            | ours | a step starts after the one before, or a job after its predecessor
on_is(resource,claim)                  | ours | defines on
in_order(resource,op,op2)              | ours | in this order on the resource, the two do not overlap
in_rank(resource,op,op2)               | ours | and their ranks rise
one_predecessor(resource,claim)        | ours | a step on a machine with setups follows one step, or is first
one_successor(resource,claim)          | ours | at most one step follows it
one_first(resource)                    | ours | at most one step is first
next_in_order(resource,claim,claim2)   | ours | a step comes straight after another only in their order
begin_is(resource,claim)               | ours | defines begin
finish_is(resource,claim)              | ours | defines finish
setup_after_now(resource,claim)        | ours | a setup starts no sooner than now, and than history frees the machine
takes_amount(capacity,holder)          | ours | a step receives its amount of the capacity
passes_amount(capacity,holder)         | ours | and passes on no more
flows_forward(capacity,holder,holder2) | ours | and only to one that starts after it ends
ends_first(op,op2)                     | ours | a step that hands over ends before the other starts
hands_over_in_order(op,op2)            | ours | and comes before it
never_together(op,op2)                 | ours | a cut: of two steps that cannot share a capacity, one hands over
after_history(wait)                    | ours | a step that awaits history starts after it
waiting_is(link,time)                  | ours | defines waiting, which keeps the precedence by never falling below 0
idle_is(resource,time)                 | ours | defines idle, which likewise lets the resource do one step at a time
spare_is(capacity,time)                | ours | defines spare, which likewise keeps the capacity
tardiness_by_end(job)                  | ours | tardiness, by the job's end
tardiness_by_slot(job)                 | ours | a cut: the same by its slots
earliness_by_end(job)                  | ours | earliness, by the job's end
earliness_by_slot(job)                 | ours | a cut: the same by its slots
ends_by_makespan(op)                   | ours | the step, or the last of whichever route is taken, ends by the makespan
load_cut(resource)                     | ours | a cut: the makespan covers the resource's work`

// Legend describes the model for an export.
func (f *Formulation) Legend(string) legend.Legend {
	l := legend.Legend{
		Objective: fmt.Sprintf("the jobs' weighted tardiness and earliness + %s * makespan + %s * flow time + %s * setup "+
			"time, all in the instance's unit of time, + any weighted energy cost, in the currency of the tariff. "+
			"History is included.", f.weight(f.MakespanWeight), f.weight(f.FlowWeight), f.weight(f.SetupWeight)),
		Origin: f.Clock.Time(f.origin), Unit: f.Clock.PerTick(f.unit),
		Notes: []string{"The shop has no paper, so every family is ours. Calendars, releases, pins and deadlines " +
			"have no rows, since no slot breaks them."},
		Variables: variableLegend, Rows: rowLegend, Indices: f.indices(),
	}
	for _, c := range capacities(f.Data) {
		if unit := unitFor(c.limit); unit != 1 {
			l.Notes = append(l.Notes,
				fmt.Sprintf("Amounts of %q are in multiples of %s.", f.capacityName(c), legend.Number(unit)))
		}
	}
	return l
}

func (f *Formulation) weight(perTick float64) string { return legend.Number(f.Clock.PerUnit(perTick)) }

func (f *Formulation) indices() map[string]legend.Index {
	const step = "job,route,step"
	names := func(resources []shopdata.Resource) (names []string) {
		for _, r := range resources {
			names = append(names, r.Name)
		}
		return names
	}
	return map[string]legend.Index{
		"job":      legend.ListOf("job", f.Jobs, func(j shopdata.Job) string { return j.Name }),
		"resource": legend.Resources(names(f.Machines), names(f.Workers)),
		"capacity": legend.ListOf("capacity", capacities(f.Data), f.capacityName),
		"time":     legend.Moments(func(t int) float64 { return f.Clock.Time(ticks(t)) }),
		"op": {
			Parts: step, Meaning: "the steps that are not history, as job/step or job/route/step", Count: len(f.Ops),
			Labels: func(o int, _ []int) []string { return f.opLabels(o) },
		},
		"route": {
			Parts: "route", Meaning: "the job's routes",
			Labels: func(r int, all []int) []string { return []string{f.Jobs[all[0]].Routes[r].Name} },
		},
		"way": {Parts: "machine,worker", Meaning: "the step's pairs of machine and worker", Labels: f.wayLabels},
		"claim": {
			Parts: step + ",way", Labels: f.claimLabels,
			Meaning: "the steps that may take the resource, in the order of op; one for each setup that a step may need",
			Named:   "a step; where its ways need different setups on the machine, way numbers them from 1",
		},
		"link": {
			Parts: step + ",predecessor", Labels: f.linkLabels, Count: len(f.precedences),
			Meaning: "a step that follows another, as for op, or else job/predecessor",
			Named:   "a step that follows another, or else a job and one that it waits for",
		},
		"holder": {
			Parts: step, Labels: f.holderLabels(),
			Meaning: "the moments at which history frees some of the capacity, then the steps that use it",
			Named:   "in a capacity's flow, free_at and a time stand for what is free of it from then on",
		},
		"wait": {
			Parts: step + ",time,number", Named: "a step's wait for history; number counts all such waits from 1",
			Meaning: "each step and moment at which history frees a capacity that it needs",
			Labels: func(n int, _ []int) []string {
				return append(f.opLabels(f.releases[n].op), f.timeLabel(f.releases[n].at), strconv.Itoa(n+1))
			},
		},
	}
}

func (f *Formulation) capacityName(c capacity) string {
	if c.pool == none {
		return "power_cap"
	}
	return f.Pools[c.pool].Name
}

func (f *Formulation) timeLabel(t ticks) string { return legend.Number(f.Clock.Time(t)) }

func (f *Formulation) opLabels(o int) []string {
	op := &f.Ops[o]
	job, route := &f.Jobs[op.Job], ""
	if len(job.Routes) > 1 {
		route = job.Routes[op.Route].Name
	}
	return []string{job.Name, route, strconv.Itoa(op.Step)}
}

func (f *Formulation) wayLabels(n int, all []int) []string {
	mode, labels := &f.Ops[all[0]].Modes[n], make([]string, 2)
	if mode.Machine != none {
		labels[0] = f.Machines[mode.Machine].Name
	}
	if mode.Worker != none {
		labels[1] = f.Workers[mode.Worker].Name
	}
	return labels
}

func (f *Formulation) claimLabels(n int, all []int) []string {
	claims := f.resources[all[0]].claims
	op := claims[n].op
	first, _ := slices.BinarySearchFunc(claims, op, func(c claim, op int) int { return c.op - op })
	if first+1 < len(claims) && claims[first+1].op == op {
		return append(f.opLabels(op), strconv.Itoa(n-first+1))
	}
	return f.opLabels(op)
}

func (f *Formulation) linkLabels(n int, _ []int) []string {
	p := f.precedences[n]
	job, before := f.Ops[p.after[0]].Job, f.Ops[p.before[0]].Job
	if job == before {
		return f.opLabels(p.after[0])
	}
	return []string{f.Jobs[job].Name, "", "", f.Jobs[before].Name}
}

func (f *Formulation) holderLabels() func(int, []int) []string {
	holders := map[int][]holder{}
	return func(n int, all []int) []string {
		if holders[all[0]] == nil {
			holders[all[0]] = f.holdersOf(capacities(f.Data)[all[0]])
		}
		h := holders[all[0]][n]
		if h.op == none {
			return []string{"free_at", "", f.timeLabel(h.at)}
		}
		return f.opLabels(h.op)
	}
}
