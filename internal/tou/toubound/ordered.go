package toubound

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	triesPerSeed   = 4
	exchangeChance = 0.4
	meanLeftOut    = 1.5
	startsSampled  = 10
)

// candidate is a job with the moment, in half cells, around which it would run.
type candidate struct {
	*choice
	middle int
}

// reorder looks, after a sweep, for paths without repeats that beat some seeds.
// Each try lines up all active jobs and picks the best subsequence exactly.
func (n *network) reorder(seeds [][]stop, random *rand.Rand, spend func(int) bool, found func(path []stop)) {
	before, line := n.soFar(spend), make([]candidate, len(n.active))
	for _, path := range seeds {
		least := math.Inf(1)
		for try := 0; try < triesPerSeed && spend(2*len(line)*n.clock.cells); try++ {
			if try == 0 {
				n.lineUp(line, path, before, random)
			} else {
				n.lineUp(line, shaken(path, random), before, random)
			}
			picked, cost := n.pick(line)
			if found(picked); cost <= least {
				path, least = picked, cost
			}
		}
	}
}

// shaken is a path with two jobs exchanged, or with a job or two left out.
func shaken(path []stop, random *rand.Rand) []stop {
	path = slices.Clone(path)
	if len(path) < 2 {
		return path
	}
	if random.Float64() < exchangeChance {
		a, b := &path[random.IntN(len(path))], &path[random.IntN(len(path))]
		a.job, b.job = b.job, a.job
		return path
	}
	chance := meanLeftOut / float64(len(path))
	return slices.DeleteFunc(path, func(stop) bool { return random.Float64() < chance })
}

// lineUp puts a path's jobs where they run in it, at any one of their repeats,
// and the other active jobs where the sweep likes them.
func (n *network) lineUp(line []candidate, path []stop, before []float64, random *rand.Rand) {
	for i, c := range n.active {
		seen := 0
		for _, s := range path {
			if int(s.job) == c.job {
				if seen++; random.IntN(seen) == 0 {
					line[i] = candidate{c, int(s.from + s.to)}
				}
			}
		}
		if seen == 0 {
			line[i] = candidate{c, 2*n.likelyStart(c, before, random) + c.span}
		}
	}
	slices.SortStableFunc(line, func(a, b candidate) int { return cmp.Compare(a.middle, b.middle) })
}

// likelyStart is the best of a few random cells for a job to start at.
func (n *network) likelyStart(c *choice, before []float64, random *rand.Rand) int {
	best, least := 0, math.Inf(1)
	for range startsSampled {
		cell := random.IntN(len(c.setup))
		if cost := before[cell] + c.op.SetupPower*c.setup[cell] + n.finish(c, cell); cost < least {
			best, least = cell, cost
		}
	}
	return best
}

// pick finds the best path that takes some jobs of a line, in its order. Row k
// of its table is the least cost from each cell on with the jobs from k on.
func (n *network) pick(line []candidate) (path []stop, cost float64) {
	width := n.clock.cells + 2
	n.rests = slices.Grow(n.rests[:0], width*(len(line)+1))
	row := func(k int) []float64 { return n.rests[k*width : (k+1)*width] }
	clear(row(len(line)))
	for k, c := range slices.Backward(line) {
		n.offer(c.choice, row(k), row(k+1))
	}
	cell := 0
	for k, c := range line {
		with, without := row(k), row(k+1)
		if with[cell] == without[cell] {
			continue
		}
		for with[cell+1] == with[cell] {
			cell++
		}
		resumed := n.resumeAt(c.choice, cell, without)
		path = append(path, stop{int32(c.job), int32(cell), int32(resumed + c.span)})
		cell = resumed + c.span
	}
	return path, row(0)[0]
}

// offer fills the row with one more job at the front of the line.
func (n *network) offer(c *choice, with, without []float64) {
	starts := len(c.setup)
	copy(with[starts:], without[starts:])
	setup, processing, after := c.setup, c.processing[:starts], without[c.span:][:starts]
	with, without = with[:starts], without[:starts]
	setupPower, power, price, attached := c.op.SetupPower, c.op.Power, c.price, n.attached
	rest, least := math.Inf(1), math.Inf(1)
	for i := starts - 1; i >= 0; i-- {
		if now := power*processing[i] + after[i] - price; attached || now < rest {
			rest = now
		}
		if cost := setupPower*setup[i] + rest; cost < least {
			least = cost
		}
		with[i] = min(least, without[i])
	}
}

// resumeAt is the best cell from which a job that was set up at cell counts its processing.
func (n *network) resumeAt(c *choice, cell int, toGo []float64) int {
	best, least := cell, math.Inf(1)
	for later := cell; !n.attached && later < len(c.setup); later++ {
		if cost := c.op.Power*c.processing[later] + toGo[later+c.span]; cost < least {
			best, least = later, cost
		}
	}
	return best
}
