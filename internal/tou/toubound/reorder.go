package toubound

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// candidate is a job with the moment, in half cells, around which it would run.
type candidate struct {
	*choice
	middle int
}

// reorder looks, after a sweep, for paths without repeats that beat some seeds.
// Each try orders all active jobs and picks the best subsequence exactly.
func (n *network) reorder(seeds [][]visit, random *rand.Rand, spend func(int) bool, found func(path []visit)) {
	before, order := n.costsUpTo(spend), make([]candidate, len(n.active))
	for _, path := range seeds {
		least := math.Inf(1)
		for try := 0; try < triesPerSeed && spend(2*len(order)*n.timeline.cells); try++ {
			if try == 0 {
				n.arrange(order, path, before, random)
			} else {
				n.arrange(order, perturbed(path, random), before, random)
			}
			picked, cost := n.pick(order)
			found(picked)
			if cost <= least {
				path, least = picked, cost
			}
		}
	}
}

// perturbed is a path with two jobs exchanged, or with a job or two left out.
func perturbed(path []visit, random *rand.Rand) []visit {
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
	return slices.DeleteFunc(path, func(visit) bool { return random.Float64() < chance })
}

// arrange puts a path's jobs where they run in it, at any one of their repeats,
// and the other active jobs where the sweep finds them cheap.
func (n *network) arrange(order []candidate, path []visit, before []float64, random *rand.Rand) {
	for i, c := range n.active {
		seen := 0
		for _, s := range path {
			if int(s.job) == c.job {
				seen++
				if random.IntN(seen) == 0 {
					order[i] = candidate{c, int(s.from + s.to)}
				}
			}
		}
		if seen == 0 {
			order[i] = candidate{c, 2*n.likelyStart(c, before, random) + c.span}
		}
	}
	slices.SortStableFunc(order, func(a, b candidate) int { return cmp.Compare(a.middle, b.middle) })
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

// pick finds the best path that takes a subsequence of an order. Row k
// of its table is the least cost from each cell on with the jobs from k on.
func (n *network) pick(order []candidate) (path []visit, cost float64) {
	width := n.timeline.cells + 2
	n.rests = slices.Grow(n.rests[:0], width*(len(order)+1))
	row := func(k int) []float64 { return n.rests[k*width : (k+1)*width] }
	clear(row(len(order)))
	for k, c := range slices.Backward(order) {
		n.prepend(c.choice, row(k), row(k+1))
	}
	cell := 0
	for k, c := range order {
		with, without := row(k), row(k+1)
		if with[cell] == without[cell] {
			continue
		}
		for with[cell+1] == with[cell] {
			cell++
		}
		resumed := n.resumeAt(c.choice, cell, without)
		path = append(path, visit{int32(c.job), int32(cell), int32(resumed + c.span)})
		cell = resumed + c.span
	}
	return path, row(0)[0]
}

// prepend fills the row with one more job at the front of the order.
func (n *network) prepend(c *choice, with, without []float64) {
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
