package factorysearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/shop/shopdata"
)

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
	*priorities
	// pins holds the pinned nodes to come on each machine and worker, in order.
	pins    [][]*shopdata.Op
	waiting []candidate
	// unmet counts the jobs that each job waits for, and its not having been let in.
	unmet []int
}

// dispatch builds a list from the front. To take linear time, it lets only the most urgent jobs into the shop at once.
func (s *state) dispatch(r rule, misses []int) {
	d := &dispatcher{state: s, priorities: newPriorities(s.factory, r, misses), pins: make([][]*shopdata.Op, s.firstPool)}
	modes := 0
	for o := range s.Ops {
		modes += len(s.Ops[o].Modes)
		if s.Ops[o].Pinned {
			d.reserve(&s.Ops[o])
		}
	}
	for _, pins := range d.pins {
		slices.SortFunc(pins, func(a, b *shopdata.Op) int { return cmp.Compare(a.Pin, b.Pin) })
	}
	for _, job := range s.Jobs {
		d.unmet = append(d.unmet, len(job.Before)+1)
	}
	queue, room := d.queue, min(max(leastInShop, dispatchWork/modes), mostInShop)
	s.empty()
	for len(s.loaded) < s.size {
		for ; len(queue) > 0 && len(d.waiting) < room; queue = queue[1:] {
			d.meet(queue[0])
		}
		d.place(d.pick())
	}
}

func (d *dispatcher) reserve(op *shopdata.Op) {
	for _, r := range d.resources(&op.Modes[0]) {
		if r != none && len(op.Modes) == 1 {
			d.pins[r] = append(d.pins[r], op)
		}
	}
}

// appendAndUnreserve puts a node at the end of the list. If it is a pin, others need no longer leave it room.
func (d *dispatcher) appendAndUnreserve(id int32, c choice) {
	n := &d.nodes[id]
	d.append(id, c)
	for _, r := range d.resources(n.way) {
		if r != none && n.step.Pinned {
			d.pins[r] = slices.DeleteFunc(d.pins[r], func(op *shopdata.Op) bool { return op == n.step })
		}
	}
}

func (d *dispatcher) meet(job int) {
	d.unmet[job]--
	if d.unmet[job] == 0 {
		d.waiting = append(d.waiting, d.candidateOf(d.firstNode[job]))
	}
}

// jobReady is when a node's job lets it start, once all that it waits for is on the list.
func (d *dispatcher) jobReady(id int32, step *shopdata.Op) ticks {
	ready := step.Release
	for before, lag := range d.waitsFor(&d.nodes[id]) {
		ready = max(ready, d.nodes[before].end+lag)
	}
	return ready
}

func (d *dispatcher) candidateOf(id int32) candidate {
	job := d.nodes[id].job
	c := candidate{id: id, choice: choice{op: d.opOf(id, job, d.routes[job])}, stale: true}
	step := d.op(c.op)
	if j := &d.Jobs[job]; j.EarlinessWeight > 0 && d.nodes[id].after == d.nobody && !step.Pinned && d.misses[job] == 0 {
		way := &step.Modes[0]
		c.hold = way.Calendar.Latest(min(j.Due, j.Deadline), way.Duration, way.Pausable)
	}
	c.notBefore = max(d.jobReady(id, step), c.hold, step.Pin)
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
	way, lead := &step.Modes[c.mode], pinLead
	if c.op != none && !step.Pinned {
		lead = d.lead(d.factory, c, way)
	}
	if c.setup > 0 {
		c.start = d.Machines[way.Machine].Calendar.Before(c.start, c.setup)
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
		ready = max(ready, last.end)
		if side == onMachine {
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
	d.appendAndUnreserve(c.id, c.choice)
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
