package factorysearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/shop/shopdata"
)

// rule is a variant of the dispatching rule "apparent tardiness cost with setups" (Lee, Bhaskaran and Pinedo,
// 1997). The next node is the one with the least start, less a bonus for its index.
type rule struct {
	// idling is the idle time, in typical durations, that an index e times as high is worth.
	idling float64
	// lookahead is the slack, in typical durations, that lowers the index by as much.
	lookahead float64
	// leadTime is the time that a job is expected to need for each tick of work.
	leadTime float64
	// setupAversion is how often a setup of a typical duration lowers the index by as much.
	setupAversion float64
	// focus is the power of a resource's load that gives its price. The higher, the more only the bottleneck counts.
	focus float64
}

func (r rule) varied(random *splitmix.Source) rule {
	for _, x := range []*float64{&r.idling, &r.lookahead, &r.leadTime, &r.setupAversion, &r.focus} {
		*x *= random.LogUniform(1/ruleSpread, ruleSpread)
	}
	return r
}

// priorities is what a rule makes of a shop before it dispatches.
type priorities struct {
	rule
	// misses counts how often each job, or one that waits for it, has missed a pin or a deadline in earlier tries.
	misses []int
	// routes holds each job's route, and queue the jobs in the order in which they enter the shop.
	routes, queue []int
	// prices holds what a tick of each machine and worker is worth.
	prices []float64
	// latest and urgency hold when each node should start, and what a delay then costs. workLeft is the
	// priced time of the node and the rest of its job, as in Morton and Pentico's bottleneck dynamics.
	latest            []ticks
	urgency, workLeft []float64
}

func newPriorities(f *factory, r rule, misses []int) *priorities {
	p := &priorities{
		rule: r, misses: misses, routes: make([]int, len(f.Jobs)),
		latest: make([]ticks, f.size), urgency: make([]float64, f.size), workLeft: make([]float64, f.size),
	}
	for _, load := range f.loads {
		p.prices = append(p.prices, math.Pow(load, r.focus))
	}
	entries := make([]ticks, len(f.Jobs))
	for j := len(f.Jobs) - 1; j >= 0; j-- {
		if first := f.firstNode[j]; first < f.firstNode[j+1] {
			p.rateJob(f, j)
			p.queue, entries[j] = append(p.queue, j), f.op(f.opOf(first, j, p.routes[j])).Release
			if misses[j] == 0 {
				entries[j] = max(entries[j], p.latest[first])
			}
		}
	}
	slices.SortFunc(p.queue, func(a, b int) int { return cmp.Or(cmp.Compare(entries[a], entries[b]), a-b) })
	return p
}

// rateJob takes a job's shortest route, and works back along it from its due date and the jobs that wait for it.
func (p *priorities) rateJob(f *factory, j int) {
	job, work := &f.Jobs[j], leastWork*f.duration
	p.routes[j] = f.shortestRoute(job)
	latest, urgency := f.dueDate(job)
	for _, link := range job.After {
		first := f.firstNode[link.Job]
		latest, urgency = min(latest, p.latest[first]-link.Lag), max(urgency, p.urgency[first])
	}
	for id := f.firstNode[j+1] - 1; id >= f.firstNode[j]; id-- {
		op := f.op(f.opOf(id, j, p.routes[j]))
		latest = op.Modes[0].Calendar.Before(latest-op.Modes[0].Wait, ticks(p.leadTime*float64(shortest(op))))
		if op.Pinned {
			latest, urgency = op.Pin, deadlineUrgency*f.weight
		}
		work += p.pricedTime(f, op)
		p.latest[id], p.urgency[id], p.workLeft[id] = latest, urgency, work
	}
}

func (p *priorities) pricedTime(f *factory, op *shopdata.Op) float64 {
	least := math.Inf(1)
	for m := range op.Modes {
		way, price := &op.Modes[m], 0.0
		for _, r := range f.resources(way) {
			if r != none {
				price = max(price, p.prices[r])
			}
		}
		least = min(least, price*float64(way.Duration+way.Setup))
	}
	return least
}

// lead is the idle time, in typical durations, that a candidate's going first is worth.
func (p *priorities) lead(f *factory, c *candidate, way *shopdata.Mode) float64 {
	slack := float64(max(0, way.Calendar.Worked(p.latest[c.id])-way.Calendar.Worked(c.start))) / f.duration
	index := math.Log(p.urgency[c.id] / f.weight * f.duration / p.workLeft[c.id])
	index -= min(slack/p.lookahead, mostSlack) + tieSlack*slack
	if c.setup > 0 {
		index -= p.setupAversion * p.prices[way.Machine] * float64(c.setup) / f.duration
	}
	// Each miss doubles what the job is granted.
	return p.idling*index + float64(int(1)<<p.misses[f.Ops[c.op].Job]-1)
}

func (f *factory) shortestRoute(job *shopdata.Job) (best int) {
	least := calendar.Forever
	for r, route := range job.Routes {
		length := ticks(0)
		for _, o := range route.Ops {
			length += shortest(&f.Ops[o])
		}
		if length < least {
			best, least = r, length
		}
	}
	return best
}

// dueDate gives a job with no date a late one, before which the job with the most work left goes first.
func (f *factory) dueDate(job *shopdata.Job) (due ticks, urgency float64) {
	switch {
	case job.Deadline < calendar.Forever:
		return min(job.Due, job.Deadline), deadlineUrgency * f.weight
	case job.TardinessWeight > 0:
		return job.Due, job.TardinessWeight + f.FlowWeight
	case f.FlowWeight > 0:
		return job.Release, f.FlowWeight
	}
	return f.Now + ticks(f.duration*float64(f.size)), undatedUrgency * f.weight
}
