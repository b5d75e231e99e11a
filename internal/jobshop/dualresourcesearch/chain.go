package dualresourcesearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
)

// chain is one annealing chain. A tail counts the time to the makespan or to a
// window's close, whichever is nearer, so a path no longer than the makespan
// delays nothing that matters. That screens a move in constant time; only the
// few that pass are timed exactly.
type chain struct {
	*jobgraph.Graph
	*Problem
	repairs   *repairs
	timer     *timer
	justifier *justifier
	rng       *rand.Rand
	// penalty is the price of a tick outside a window while annealing.
	penalty float64

	now      timing
	keptEnds []ticks
	late     []window // the jobs that end after their window
	path     []int32
	removal  jobgraph.Removal

	best  jobgraph.Solution
	least float64
}

// timing is what the jobs' ends amount to.
type timing struct{ makespan, miss ticks }

func (t timing) cost(prices timePrices) float64 {
	return prices.makespan*float64(t.makespan) + prices.miss*float64(t.miss)
}

func newChain(p *Problem, rng *rand.Rand) *chain {
	g := jobgraph.New(p.shop)
	g.AllowWindows()
	return &chain{
		Graph: g, Problem: p, repairs: newRepairs(p.data, p.shop), timer: newTimer(g, p.prices, p.windows),
		justifier: newJustifier(g), rng: rng, penalty: p.prices.miss, keptEnds: slices.Clone(g.End), least: math.Inf(1),
	}
}

func (c *chain) load(solution *jobgraph.Solution) {
	c.Load(solution)
	c.repairs.reset(c.Mode)
	c.now = timing{makespan: -1}
	c.commit(measure(c.End, c.windows), c.All())
}

// optimizeWaits gives the present sequences their best waits, as far as that goes in so many rounds.
func (c *chain) optimizeWaits(rounds int, stopped func() bool) {
	if len(c.waiting) > 0 {
		c.timer.optimizeWaits(rounds, stopped)
		c.commit(measure(c.End, c.windows), c.All())
	}
}

// justify packs the schedule. An early job must not become earlier still.
func (c *chain) justify(stopped func() bool) {
	for _, job := range c.waiting {
		c.Hold[job.last] = min(c.End[job.last], job.earliest)
	}
	if packed := c.justifier.justify(stopped); packed != nil {
		c.load(packed)
	}
}

func (c *chain) cost() float64 { return c.now.cost(c.prices) + c.repairs.cost }

func measure(end []ticks, windows []window) (t timing) {
	for _, window := range windows {
		at := end[window.last]
		t.makespan, t.miss = max(t.makespan, at), t.miss+max(0, window.earliest-at, at-window.latest)
	}
	return t
}

// commit accepts the graph's ends, and brings the tails in line with them.
func (c *chain) commit(next timing, changed jobgraph.Span) {
	if next.makespan != c.now.makespan || next.miss+c.now.miss > 0 {
		c.late = c.late[:0]
		for _, window := range c.windows {
			if c.End[window.last] > window.latest {
				c.late = append(c.late, window)
			}
			c.Delivery[window.last] = max(0, next.makespan-max(window.latest, c.End[window.last]))
		}
		changed = c.All()
	}
	c.UpdateTails(changed.To)
	c.now = next
	copy(c.keptEnds, c.End)
	if cost := c.cost(); cost < c.least {
		c.least = cost
		c.Save(&c.best)
	}
}

// rise is what a change of times costs while annealing.
func (c *chain) rise(next timing) float64 {
	return c.prices.makespan*float64(next.makespan-c.now.makespan) + c.penalty*float64(next.miss-c.now.miss)
}
