package toubound

import (
	"slices"
)

const (
	// maxLabels limits the memory of one search; past it the sweep's bound stands.
	maxLabels = 1 << 21
	// pathsPerSearch is how many improving paths one search hands to the master.
	pathsPerSearch = 3
)

// label is a path from the first cell.
type label struct {
	cost   float64
	barred uint64
	trail  int32 // its last stop, or -1
	since  int32 // the cell at which it joined its front
}

// footprint is a label's last stop, kept to read its path back.
type footprint struct {
	cost     float64
	barred   uint64
	stop     stop
	previous int32
	sibling  int32 // the next footprint that ends in the same cell
}

// front lists, by rising cost, labels none of which is both cheaper and freer than another.
type front []label

// add returns the front with the label, unless it is dominated.
func (f front) add(l label, noise float64) front {
	at := 0
	for ; at < len(f) && f[at].cost <= l.cost+noise; at++ {
		if f[at].barred&^l.barred == 0 {
			return f
		}
	}
	for at > 0 && f[at-1].cost >= l.cost {
		at--
	}
	carried := l
	for i := at; i < len(f); i++ {
		if other := f[i]; l.barred&^other.barred != 0 {
			f[at], carried = carried, other
			at++
		}
	}
	return append(f[:at], carried)
}

// below drops the labels that cost limit or more.
func (f front) below(limit float64) front {
	for len(f) > 0 && f[len(f)-1].cost >= limit {
		f = f[:len(f)-1]
	}
	return f
}

// labeller is the state of a search for the best path that respects a memory.
type labeller struct {
	idle       front
	footprints []footprint
	arrivals   []int32 // by cell, the first footprint that ends there
	records    []int32 // the footprints that lowered the threshold
	threshold  float64
	noise      float64
	work       int
}

// search looks, after a sweep, for paths that respect the memory and cost less
// than threshold. It returns the best few, and a cost that no path free of
// repeats can beat. The sweep's costs to go prune the labels.
func (n *network) search(threshold float64, spend func(int) bool) (paths [][]stop, least float64) {
	n.prepare(threshold)
	for cell := 0; cell <= n.clock.cells; cell++ {
		n.work = 4 * len(n.active)
		n.arrive(cell)
		zone := n.zone(cell)
		for _, c := range n.active {
			if cell < len(c.setup) {
				n.depart(c, cell, zone)
			}
		}
		if !spend(n.work) || len(n.footprints) > maxLabels {
			return nil, n.toGo[0]
		}
	}
	return n.recordPaths(), n.threshold
}

func (n *network) prepare(threshold float64) {
	cells := n.clock.cells + 1
	n.threshold, n.noise = threshold, 1e-13*n.clock.shop.Scale
	n.idle, n.footprints, n.records = append(n.idle[:0], label{trail: -1}), n.footprints[:0], n.records[:0]
	n.arrivals = slices.Grow(n.arrivals[:0], cells)[:cells]
	for cell := range n.arrivals {
		n.arrivals[cell] = -1
	}
	n.rests = slices.Grow(n.rests[:0], cells*len(n.active))
	for index, c := range n.active {
		c.rests, c.ready = n.rests[index*cells:(index+1)*cells], c.ready[:0]
		n.fillRests(c, c.rests)
	}
}

// arrive brings the idle labels to a cell, and adds those that end there.
func (n *network) arrive(cell int) {
	limit := n.threshold - n.toGo[cell]
	n.idle = n.idle.below(limit)
	for at := n.arrivals[cell]; at >= 0; at = n.footprints[at].sibling {
		if f := &n.footprints[at]; f.cost < limit {
			n.idle = n.idle.add(label{f.cost, f.barred, at, int32(cell)}, n.noise)
			n.work += 20 + len(n.idle)
		}
	}
}

// depart starts a job at a cell. A label that was already waiting tries only
// where the start is cheaper than a cell earlier, since it loses otherwise.
func (n *network) depart(c *choice, cell, zone int) {
	setup, limit := c.op.SetupPower*c.setup[cell], n.threshold-c.rests[cell]
	if n.attached {
		c.ready = c.ready[:0]
	}
	if len(c.ready) == 0 && (len(n.idle) == 0 || n.idle[0].cost+setup >= limit) {
		return
	}
	previous := max(0, cell-1)
	setupGain := c.op.SetupPower * (c.setup[previous] - c.setup[cell])
	processingGain := c.op.Power * (c.processing[previous] - c.processing[cell])
	if n.attached {
		setupGain += processingGain
	}
	keeps := c.keeps(zone)
	for _, l := range n.idle {
		if n.work += 3; l.cost+setup >= limit {
			break
		}
		if l.barred&c.bit != 0 {
			continue
		}
		if int(l.since) == cell || setupGain > n.noise {
			c.ready = c.ready.add(label{l.cost + setup, l.barred & keeps, l.trail, int32(cell)}, n.noise)
			n.work += 10 + len(c.ready)
		}
		if l.barred&keeps == 0 {
			break // it dominates the dearer labels
		}
	}
	c.ready = c.ready.below(limit)
	limit = n.threshold - n.finish(c, cell)
	for _, l := range c.ready {
		if l.cost >= limit {
			break
		}
		if int(l.since) == cell || processingGain > n.noise {
			n.complete(c, l, c.op.Power*c.processing[cell]-c.price, cell)
		}
	}
}

// complete runs the processing of a label that has made the job's setup.
func (n *network) complete(c *choice, l label, processing float64, cell int) {
	end, at := cell+c.span, int32(len(n.footprints))
	n.footprints = append(n.footprints, footprint{
		cost: l.cost + processing, barred: l.barred | c.bit, stop: stop{int32(c.job), l.since, int32(end)},
		previous: l.trail, sibling: n.arrivals[end],
	})
	n.arrivals[end] = at
	n.work += 6
	if cost := l.cost + processing; cost < n.threshold {
		n.threshold, n.records = cost, append(n.records, at)
	}
}

// recordPaths reads back the best paths that differ in more than their last wait.
func (n *network) recordPaths() [][]stop {
	var paths [][]stop
	for _, at := range slices.Backward(n.records) {
		var path []stop
		for ; at >= 0; at = n.footprints[at].previous {
			path = append(path, n.footprints[at].stop)
		}
		slices.Reverse(path)
		sameJobs := func(other []stop) bool {
			return slices.EqualFunc(path, other, func(a, b stop) bool { return a.job == b.job })
		}
		if !slices.ContainsFunc(paths, sameJobs) {
			if paths = append(paths, path); len(paths) == pathsPerSearch {
				break
			}
		}
	}
	return paths
}
