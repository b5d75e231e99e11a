package shopmodel

import (
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// Stretch is some consecutive operations of a plan as a shop of their own. What starts earlier is its history.
// Of what starts later it sees only how long each job goes on.
type Stretch struct {
	Scope Scope
	Plan  shopdata.Plan
	// ops holds the whole shop's number of each operation.
	ops []int
}

// NewStretch takes a plan in order of time.
func NewStretch(whole *shopdata.Data, plan shopdata.Plan, from, to int) Stretch {
	d := *whole
	d.Jobs, d.Ops, d.HistoryCost, d.HistoryEnd = nil, nil, 0, 0
	begin := plan[from].Start
	if from == 0 {
		begin = whole.Now
	}
	addHistory(&d, whole, plan[:from], begin)
	placed := make([]*shopdata.Placement, len(whole.Ops))
	var end ticks
	for i, p := range plan {
		placed[p.Op], end = &plan[i], max(end, whole.End(p))
	}
	if to < len(plan) {
		end = plan[to].Start
	}
	var s Stretch
	for _, p := range plan[from:to] {
		s.ops = append(s.ops, p.Op)
	}
	slices.Sort(s.ops)
	var windows []calendar.Span
	for _, o := range s.ops {
		s.addOp(&d, whole, placed, o)
		windows = append(windows, calendar.Span{From: begin, To: max(end, whole.End(*placed[o]))})
	}
	for _, p := range plan[from:to] {
		p.Op, _ = slices.BinarySearch(s.ops, p.Op)
		s.Plan = append(s.Plan, p)
	}
	s.Scope = within(&d, windows)
	return s
}

func addHistory(d, whole *shopdata.Data, earlier shopdata.Plan, begin ticks) {
	d.Machines, d.Workers, d.History = slices.Clone(d.Machines), slices.Clone(d.Workers), slices.Clip(d.History)
	for _, p := range earlier {
		mode, end := whole.Mode(p), whole.End(p)
		if mode.Machine != none {
			d.Machines[mode.Machine].Free, d.Machines[mode.Machine].Family = end, mode.Family
		}
		if mode.Worker != none {
			d.Workers[mode.Worker].Free = end
		}
		if end > begin {
			d.History = append(d.History, shopdata.Past{Start: p.Start, End: end, Mode: *mode, Demands: whole.Ops[p.Op].Demands})
		}
	}
}

// addOp takes the operations in rising order, so that it finds those that one waits for in the stretch or before it.
func (s *Stretch) addOp(d, whole *shopdata.Data, placed []*shopdata.Placement, o int) {
	op, number := whole.Ops[o], len(d.Ops)
	job, route := &whole.Jobs[op.Job], whole.Jobs[op.Job].Routes[op.Route]
	if number == 0 || whole.Ops[s.ops[number-1]].Job != op.Job {
		d.Jobs = append(d.Jobs, shopdata.Job{Name: job.Name, Routes: []shopdata.Route{{First: number}}})
	}
	op.Job, op.Route, op.Next = len(d.Jobs)-1, 0, none
	part := &d.Jobs[op.Job]
	if prev, inside := slices.BinarySearch(s.ops, op.Prev); inside {
		op.Prev, d.Ops[prev].Next = prev, number
	} else if op.Prev != none {
		op.Prev, op.Release = none, max(op.Release, readyAfter(whole, *placed[op.Prev]))
	}
	for _, link := range linksTo(whole, o) {
		last := lastPlaced(whole, placed, link.Job)
		if before, inside := slices.BinarySearch(s.ops, last.Op); inside {
			earlier := d.Ops[before].Job
			part.Before = append(part.Before, shopdata.Link{Job: earlier, Lag: link.Lag})
			d.Jobs[earlier].After = append(d.Jobs[earlier].After, shopdata.Link{Job: op.Job, Lag: link.Lag})
		} else {
			op.Release = max(op.Release, whole.End(*last)+link.Lag)
		}
	}
	d.Ops = append(d.Ops, op)
	part.Routes[0].Ops, part.Routes[0].Last = append(part.Routes[0].Ops, number), none
	if route.Last != none {
		// So far this step ends the job, whose dates come forward by the time that the plan needs for the rest.
		rest := whole.End(*placed[route.Last]) - whole.End(*placed[o])
		part.Routes[0].Last, part.Release, part.Due, part.Deadline = number, job.Release-rest, job.Due-rest, job.Deadline-rest
		if job.Due != calendar.Forever {
			part.TardinessWeight, part.EarlinessWeight = job.TardinessWeight, job.EarlinessWeight
		}
	}
}

// InShop numbers a plan of the stretch as the whole shop does.
func (s *Stretch) InShop(plan shopdata.Plan) shopdata.Plan {
	for i := range plan {
		plan[i].Op = s.ops[plan[i].Op]
	}
	return plan
}
