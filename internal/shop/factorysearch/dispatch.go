package factorysearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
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

// candidate is the next node of a job that has been let into the shop.
type candidate struct {
	id int32
	choice
	start, setup, notBefore ticks
	// bias is what its key has beyond its start.
	bias float64
	// resources has a bit for each that it may use. Its other fields are stale once one of them is taken.
	resources uint64
	stale     bool
}

type dispatcher struct {
	*state
	rule
	routes []int
	// latest and urgency hold when each node should start, and what a delay then costs. workLeft is the
	// priced time of the node and the rest of its job, as in Morton and Pentico's bottleneck dynamics.
	latest []ticks
	urgency, workLeft []float64
	// misses counts how often each job, or one that waits for it, has missed a pin or a deadline in earlier tries.
	misses []int
	prices []float64
	// pins holds the pinned nodes to come on each machine and worker, in order.
	pins    [][]*shopdata.Op
	waiting []candidate
	// unmet counts the jobs that each job waits for, and its not having been let in.
	unmet []int
}

// dispatch builds a list from the front. Only the most urgent jobs are in the shop at once, so that it takes linear time.
func (s *state) dispatch(r rule, misses []int) {
	d := &dispatcher{state: s, rule: r, misses: misses, unmet: make([]int, len(s.Jobs)), routes: make([]int, len(s.Jobs))}
	queue, modes := d.prepare()
	room := min(max(leastInShop, dispatchWork/max(1, modes)), mostInShop)
	s.empty()
	for len(s.loaded) < s.size {
		for ; len(queue) > 0 && len(d.waiting) < room; queue = queue[1:] {
			d.meet(queue[0])
		}
		d.place(d.pick())
	}
}

// prepare takes each job's shortest route, and gives the jobs by urgency and the number of modes.
func (d *dispatcher) prepare() (queue []int, modes int) {
	d.latest, d.urgency, d.pins = make([]ticks, d.size), make([]float64, d.size), make([][]*shopdata.Op, d.firstPool)
	entries := make([]ticks, len(d.Jobs))
	d.workLeft = make([]float64, d.size)
	for _, load := range d.loads {
		d.prices = append(d.prices, math.Pow(load, d.focus))
	}
	for j := len(d.Jobs) - 1; j >= 0; j-- {
		job := &d.Jobs[j]
		d.routes[j], d.unmet[j] = d.shortestRoute(job), len(job.Before)+1
		latest, urgency := d.dueDate(job)
		work := leastWork * d.duration
		for _, link := range job.After {
			first := d.firstNode[link.Job]
			latest, urgency = min(latest, d.latest[first]-link.Lag), max(urgency, d.urgency[first])
		}
		for id := d.firstNode[j+1] - 1; id >= d.firstNode[j]; id-- {
			op := d.op(d.opOf(id, j, d.routes[j]))
			latest = op.Modes[0].Calendar.Before(latest-op.Modes[0].Wait, ticks(d.leadTime*float64(shortest(op))))
			if op.Pinned {
				latest, urgency = op.Pin, max(urgency, d.penalty)
				d.reserve(op)
			}
			work += d.pricedTime(op)
			d.workLeft[id] = work
			d.latest[id], d.urgency[id], modes = latest, urgency, modes+len(op.Modes)
			if entries[j] = op.Release; d.misses[j] == 0 {
				entries[j] = max(latest, op.Release)
			}
		}
		if d.firstNode[j] < d.firstNode[j+1] {
			queue = append(queue, j)
		}
	}
	for _, pins := range d.pins {
		slices.SortFunc(pins, func(a, b *shopdata.Op) int { return cmp.Compare(a.Pin, b.Pin) })
	}
	slices.SortFunc(queue, func(a, b int) int { return cmp.Or(cmp.Compare(entries[a], entries[b]), a-b) })
	return queue, modes
}

func (d *dispatcher) pricedTime(op *shopdata.Op) float64 {
	least := math.Inf(1)
	for m := range op.Modes {
		way, price := &op.Modes[m], 0.0
		for _, r := range d.resources(way) {
			if r != none {
				price = max(price, d.prices[r])
			}
		}
		least = min(least, price*float64(way.Duration+way.Setup))
	}
	return least
}

func (d *dispatcher) shortestRoute(job *shopdata.Job) (best int) {
	least := calendar.Forever
	for r, route := range job.Routes {
		length := ticks(0)
		for _, o := range route.Ops {
			length += shortest(&d.Ops[o])
		}
		if length < least {
			best, least = r, length
		}
	}
	return best
}

// dueDate gives a job with no date a late one, before which the job with the most work left goes first.
func (d *dispatcher) dueDate(job *shopdata.Job) (due ticks, urgency float64) {
	switch {
	case job.Deadline < calendar.Forever:
		return min(job.Due, job.Deadline), deadlineUrgency * d.weight
	case job.TardinessWeight > 0:
		return job.Due, job.TardinessWeight + d.FlowWeight
	case d.FlowWeight > 0:
		return job.Release, d.FlowWeight
	}
	return d.Now + ticks(d.duration*float64(d.size)), undatedUrgency * d.weight
}

func (d *dispatcher) reserve(op *shopdata.Op) {
	for _, r := range d.resources(&op.Modes[0]) {
		if r != none && len(op.Modes) == 1 {
			d.pins[r] = append(d.pins[r], op)
		}
	}
}

func (d *dispatcher) meet(job int) {
	if d.unmet[job]--; d.unmet[job] == 0 {
		d.waiting = append(d.waiting, d.candidateOf(d.firstNode[job]))
	}
}

func (d *dispatcher) candidateOf(id int32) candidate {
	job := d.nodes[id].job
	c := candidate{id: id, choice: choice{op: d.opOf(id, job, d.routes[job])}, stale: true}
	step := d.op(c.op)
	c.notBefore = step.Release
	for before, lag := range d.waitsFor(&d.nodes[id]) {
		c.notBefore = max(c.notBefore, d.nodes[before].end+lag)
	}
	if j := &d.Jobs[job]; j.EarlinessWeight > 0 && d.nodes[id].after == d.nobody && !step.Pinned && d.misses[job] == 0 {
		way := &step.Modes[0]
		c.hold = way.Calendar.Latest(min(j.Due, j.Deadline), way.Duration, way.Pausable)
	}
	c.notBefore = max(c.notBefore, c.hold, step.Pin)
	for m := range step.Modes {
		c.resources |= d.bitsOf(&step.Modes[m])
	}
	return c
}

func (d *dispatcher) bitsOf(way *shopdata.Mode) (set uint64) {
	for _, r := range d.resources(way) {
		if r != none {
			set |= 1 << (r & 63)
		}
	}
	return set
}

// chooseMode gives a candidate the mode in which it ends first, setups counting extra.
func (d *dispatcher) chooseMode(c *candidate) {
	step, least := d.op(c.op), math.Inf(1)
	for m := range step.Modes {
		way := &step.Modes[m]
		start, end, setup := d.atEnd(step, way, c.notBefore)
		if loss := float64(end + setup); loss < least {
			least, c.mode, c.start, c.setup = loss, int32(m), start, setup
		}
	}
}

// rank brings a candidate up to date. A setup takes the machine before the start does.
func (d *dispatcher) rank(c *candidate) {
	d.chooseMode(c)
	step := d.op(c.op)
	way := &step.Modes[c.mode]
	slack := float64(max(0, way.Calendar.Worked(d.latest[c.id])-way.Calendar.Worked(c.start))) / d.duration
	index := math.Log(d.urgency[c.id]/d.weight*d.duration/d.workLeft[c.id]) - min(slack/d.lookahead, mostSlack) - tieSlack*slack
	if c.setup > 0 {
		index -= d.setupAversion * d.prices[way.Machine] * float64(c.setup) / d.duration
		c.start = d.Machines[way.Machine].Calendar.Before(c.start, c.setup)
	}
	lead := d.idling*index + math.Pow(missLead, float64(min(d.misses[d.nodes[c.id].job], 5))) - 1
	if c.op == none || step.Pinned {
		lead = pinLead
	}
	c.bias, c.stale = -lead*d.duration, false
}

// atEnd times a mode at the end of the list, but behind the next pin if it does not fit before that.
func (d *dispatcher) atEnd(step *shopdata.Op, way *shopdata.Mode, ready ticks) (start, end, setup ticks) {
	resources := d.resources(way)
	for side, r := range resources {
		if r == none {
			continue
		}
		last := &d.nodes[d.userBefore(r, positionOf(len(d.loaded)))]
		if ready = max(ready, last.end); side == onMachine {
			setup = d.Setup(last.way.Family, way)
			ready = max(ready, d.Machines[r].Calendar.After(max(last.end, d.SetupFloor(step)), setup))
		}
	}
	start, end = way.Calendar.Earliest(ready, way.Duration, way.Pausable)
	for side, r := range resources {
		if r == none || len(d.pins[r]) == 0 || step.Pinned {
			continue
		}
		pin, free := d.pins[r][0], end
		if side == onMachine {
			free = d.Machines[r].Calendar.After(end, d.Setup(way.Family, &pin.Modes[0]))
		}
		if free > pin.Pin {
			start, end = way.Calendar.Earliest(max(start, pin.Pin+pin.Modes[0].Duration), way.Duration, way.Pausable)
		}
	}
	return start, end, setup
}

func (d *dispatcher) pick() (best int) {
	least, clock := math.Inf(1), ticks(0)
	if len(d.loaded) > 0 && (len(d.Pools) > 0 || !math.IsInf(d.PowerCap, 1)) {
		// Ranking does not look at the pools, and what waits for them cannot start in the past.
		clock = d.loadedStarts[max(0, len(d.loaded)-poolClockLag)]
	}
	for i := range d.waiting {
		c := &d.waiting[i]
		if c.stale {
			d.rank(c)
		}
		if key := float64(max(c.start, clock)) + c.bias; key < least {
			best, least = i, key
		}
	}
	return best
}

func (d *dispatcher) place(i int) {
	c := d.waiting[i]
	n := &d.nodes[c.id]
	d.append(c.id, c.choice)
	for _, r := range d.resources(n.way) {
		if r != none && n.step.Pinned {
			d.pins[r] = slices.DeleteFunc(d.pins[r], func(op *shopdata.Op) bool { return op == n.step })
		}
	}
	taken := d.bitsOf(n.way)
	for k := range d.waiting {
		d.waiting[k].stale = d.waiting[k].stale || d.waiting[k].resources&taken != 0
	}
	if c.id+1 < d.firstNode[n.job+1] {
		d.waiting[i] = d.candidateOf(c.id + 1)
		return
	}
	d.waiting = slices.Delete(d.waiting, i, i+1)
	for _, link := range d.Jobs[n.job].After {
		d.meet(link.Job)
	}
}

// countMisses counts one more for each job with a fault, and for those that it waits for.
func (s *state) countMisses(misses []int) {
	missed := make([]bool, len(s.Jobs))
	for _, n := range slices.Backward(s.nodes[:s.size]) {
		missed[n.job] = missed[n.job] || n.faults > 0
		for _, link := range s.Jobs[n.job].Before {
			missed[link.Job] = missed[link.Job] || missed[n.job]
		}
	}
	for j := range misses {
		if missed[j] {
			misses[j]++
		}
	}
}
