package toubound

import (
	"slices"
)

// label is a path from the first cell, as in a labelling algorithm for shortest paths with resources.
type label struct {
	cost    float64
	visited uint64 // the jobs that it remembers, and so may not repeat
	last    int32  // its last visit, or -1
	since   int32  // the cell at which it joined its front
}

// link is a label's last visit, kept to read its path back.
type link struct {
	cost     float64
	visited  uint64
	visit    visit
	previous int32
	sibling  int32 // the next link that ends in the same cell
}

// front lists, by rising cost, labels none of which is dominated: as costly as another, with all its memory.
type front []label

// add returns the front with the label, unless it is dominated.
func (f front) add(l label, noise float64) front {
	at := 0
	for ; at < len(f) && f[at].cost <= l.cost+noise; at++ {
		if f[at].visited&^l.visited == 0 {
			return f
		}
	}
	for at > 0 && f[at-1].cost >= l.cost {
		at--
	}
	carried := l
	for i := at; i < len(f); i++ {
		if other := f[i]; l.visited&^other.visited != 0 {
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
	idle      front
	links     []link
	arrivals  []int32 // by cell, the first link that ends there
	records   []int32 // the links that lowered the threshold
	threshold float64
	noise     float64
	work      int
}

// search looks, after a sweep, for paths that respect the memory and cost less
// than threshold. It returns the best few, and a cost that no path free of
// repeats can beat. The sweep's costs to go prune the labels.
func (n *network) search(threshold float64, spend func(int) bool) (paths [][]visit, least float64) {
	n.prepare(threshold)
	for cell := 0; cell <= n.timeline.cells; cell++ {
		n.work = 4 * len(n.active)
		n.arrive(cell)
		zone := n.zone(cell)
		for _, c := range n.active {
			if cell < len(c.setup) {
				n.depart(c, cell, zone)
			}
		}
		if !spend(n.work) || len(n.links) > maxLabels {
			return nil, n.toGo[0]
		}
	}
	return n.recordPaths(), n.threshold
}

func (n *network) prepare(threshold float64) {
	cells := n.timeline.cells + 1
	n.threshold, n.noise = threshold, labelNoise*n.timeline.shop.Scale
	n.idle, n.links, n.records = append(n.idle[:0], label{last: -1}), n.links[:0], n.records[:0]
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
	for at := n.arrivals[cell]; at >= 0; at = n.links[at].sibling {
		if f := &n.links[at]; f.cost < limit {
			n.idle = n.idle.add(label{f.cost, f.visited, at, int32(cell)}, n.noise)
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
		n.work += 3
		if l.cost+setup >= limit {
			break
		}
		if l.visited&c.bit != 0 {
			continue
		}
		if int(l.since) == cell || setupGain > n.noise {
			c.ready = c.ready.add(label{l.cost + setup, l.visited & keeps, l.last, int32(cell)}, n.noise)
			n.work += 10 + len(c.ready)
		}
		if l.visited&keeps == 0 {
			break // it dominates the costlier labels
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
	end, at := cell+c.span, int32(len(n.links))
	n.links = append(n.links, link{
		cost: l.cost + processing, visited: l.visited | c.bit, visit: visit{int32(c.job), l.since, int32(end)},
		previous: l.last, sibling: n.arrivals[end],
	})
	n.arrivals[end] = at
	n.work += 6
	if cost := l.cost + processing; cost < n.threshold {
		n.threshold, n.records = cost, append(n.records, at)
	}
}

// recordPaths reads back the best paths that differ in more than their last wait.
func (n *network) recordPaths() [][]visit {
	var paths [][]visit
	for _, at := range slices.Backward(n.records) {
		var path []visit
		for ; at >= 0; at = n.links[at].previous {
			path = append(path, n.links[at].visit)
		}
		slices.Reverse(path)
		sameJobs := func(other []visit) bool {
			return slices.EqualFunc(path, other, func(a, b visit) bool { return a.job == b.job })
		}
		if !slices.ContainsFunc(paths, sameJobs) {
			paths = append(paths, path)
			if len(paths) == pathsPerSearch {
				break
			}
		}
	}
	return paths
}
