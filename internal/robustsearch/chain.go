package robustsearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/shopgraph"
)

// chain is one annealing chain. A tail counts the time to the makespan or to a
// window's close, whichever is nearer, so a path no longer than the makespan
// delays nothing that matters. That screens a move in constant time; only the
// few that pass are timed exactly.
type chain struct {
	*shopgraph.Graph
	*Problem
	repairs   *repairs
	timer     *timer
	justifier *justifier
	rng       *rand.Rand
	// strain is the price of a tick outside a window while annealing.
	strain float64

	now      timing
	keptEnds []ticks
	late     []window
	path     []int32
	lifted   shopgraph.Lifted

	best  shopgraph.Solution
	least float64
}

// timing is what the jobs' ends amount to.
type timing struct{ makespan, miss ticks }

func (t timing) cost(prices timePrices) float64 {
	return prices.makespan*float64(t.makespan) + prices.miss*float64(t.miss)
}

func newChain(p *Problem, rng *rand.Rand) *chain {
	g := shopgraph.New(p.shop)
	g.AllowWindows()
	return &chain{
		Graph: g, Problem: p, repairs: newRepairs(p.data, p.shop), timer: newTimer(g, p.prices, p.windows),
		justifier: newJustifier(g), rng: rng, strain: p.prices.miss, keptEnds: slices.Clone(g.End), least: math.Inf(1),
	}
}

func (c *chain) load(solution *shopgraph.Solution) {
	c.Load(solution)
	c.repairs.reset(c.Mode)
	c.now = timing{makespan: -1}
	c.commit(measure(c.End, c.windows), c.All())
}

// settle gives the present sequences their best waits, as far as that goes in so many rounds.
func (c *chain) settle(rounds int, stopped func() bool) {
	if len(c.waiting) > 0 {
		c.timer.settle(rounds, stopped)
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
func (c *chain) commit(next timing, changed shopgraph.Span) {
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

func (c *chain) rise(next timing) float64 {
	return c.prices.makespan*float64(next.makespan-c.now.makespan) + c.strain*float64(next.miss-c.now.miss)
}

// tryMove draws an operation and a mode, and moves it unless the cost rises by more than allowed.
func (c *chain) tryMove(allowed float64) {
	op, mode, credit := c.draw()
	from, to := &c.shop.Modes[c.Mode[op]], &c.shop.Modes[mode]
	repairCost := c.repairs.cost
	if from != to && c.breaks {
		repairCost = c.repairs.try(from, to)
	}
	allowed -= repairCost - c.repairs.cost
	longest, possible := c.longestPath(op, allowed+credit)
	if !possible {
		return
	}
	move, found := c.drawSlot(op, mode, longest)
	if !found {
		return
	}
	Stats[1]++
	back := c.Staying(op)
	changed, ok := c.Apply(move)
	if !ok {
		return
	}
	c.UpdateEnds(changed.From)
	next := measure(c.End, c.windows)
	if c.rise(next) > allowed {
		c.Apply(back)
		copy(c.End, c.keptEnds)
		return
	}
	Stats[2]++
	if from != to {
		Stats[3]++
	}
	if from != to && c.breaks {
		c.repairs.keep(from, to, repairCost)
	}
	c.commit(next, changed)
}

var Stats [4]int

func (c *chain) draw() (op, mode int32, credit float64) {
	Stats[0]++
	bits := c.rng.Uint64()
	op = 1 + int32(bits>>32*uint64(c.shop.Steps)>>32)
	if len(c.late) > 0 && float64(bits&0xff)/256 < min(0.6, kUrgent*(1+10*float64(len(c.late))/float64(len(c.windows)))) {
		job := c.late[c.rng.IntN(len(c.late))]
		op = c.blame(job.last)
		credit = kCredit * c.strain * float64(min(c.End[job.last]-job.latest, c.shop.MeanTime))
	}
	choice := &c.shop.Ops[op]
	mode = choice.FirstMode + int32(bits>>8&0xffffff*uint64(choice.EndMode-choice.FirstMode)>>24)
	if 0xff-bits&0xff < kStay {
		mode = c.Mode[op]
	}
	return op, mode, credit
}

// blame draws a step from the path that keeps an operation from ending sooner.
func (c *chain) blame(op int32) int32 {
	path := c.path[:0]
	for op != shopgraph.None {
		if !c.shop.IsGate(op) {
			path = append(path, op)
		}
		start, preds := c.Start(op), &c.Nodes[op].Pred
		op = shopgraph.None
		for _, pred := range preds {
			if c.End[pred] == start && pred != shopgraph.None {
				op = pred
			}
		}
	}
	c.path = path
	return path[c.rng.IntN(len(path))]
}

// longestPath is the longest path through an operation that may still cost no
// more than allowed. Only moving a critical operation can gain time.
func (c *chain) longestPath(op int32, allowed float64) (longest ticks, possible bool) {
	if allowed < 0 && c.Start(op)+c.Tail[op] < c.now.makespan {
		return 0, false
	}
	rate := c.prices.makespan
	if c.strain > 0 && c.rng.Float64() > kRate {
		rate = c.strain
	}
	return c.now.makespan + ticks(math.Floor(min(allowed/rate, 1e18))), true
}

// drawSlot picks evenly among the other places whose path is no longer than longest.
func (c *chain) drawSlot(op, mode int32, longest ticks) (move shopgraph.Move, found bool) {
	node := &c.Nodes[op]
	if c.End[node.Pred[shopgraph.InJob]]+c.shop.Modes[mode].Time+c.Tail[node.Succ[shopgraph.InJob]] > longest {
		return move, false
	}
	for link, resource := range &c.shop.Modes[mode].Uses {
		if resource != shopgraph.Absent && resource == c.Uses(op, link) {
			c.Lift(op, link, &c.lifted)
		}
	}
	var slots shopgraph.Slots
	slots.Open(c.Graph, op, mode)
	staying, fits := c.Staying(op), 0
	for more := true; more; more = slots.Next(longest) {
		if length := slots.Length(); length <= longest && slots.Move != staying {
			if kBest > 0 && max(length, c.now.makespan) < longest {
				longest, fits = max(length, c.now.makespan), 0
			}
			if kBest > 1 && length < longest {
				longest, fits = length, 0
			}
			if fits++; fits == 1 || c.rng.IntN(fits) == 0 {
				move = slots.Move
			}
		}
	}
	c.lifted.Restore()
	return move, fits > 0
}

// tryHold lets a job wait for its window if it did not, or else wait less.
func (c *chain) tryHold(allowed float64) {
	window := c.waiting[c.rng.IntN(len(c.waiting))]
	was, hold := c.Hold[window.last], window.earliest
	switch {
	case was == hold && c.End[window.last] > hold:
		return
	case was == hold || c.rng.IntN(2) == 0:
		hold = min(hold, max(0, was+c.rng.Int64N(2*c.shop.MeanTime+1)-c.shop.MeanTime))
	}
	if hold == was {
		return
	}
	c.Hold[window.last] = hold
	c.UpdateEnds(c.Place(window.last))
	next := measure(c.End, c.windows)
	if c.rise(next) > allowed {
		c.Hold[window.last] = was
		copy(c.End, c.keptEnds)
		return
	}
	c.commit(next, shopgraph.Span{})
}
