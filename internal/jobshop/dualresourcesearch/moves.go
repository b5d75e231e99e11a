package dualresourcesearch

import (
	"math"

	"example.com/milp/internal/jobshop/jobgraph"
)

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
	if from != to && c.breaks {
		c.repairs.keep(from, to, repairCost)
	}
	c.commit(next, changed)
}

// draw picks an operation and a mode. The more jobs are late, the more often it picks
// from a late job's critical path, with a credit for the time that the move may save.
func (c *chain) draw() (op, mode int32, credit float64) {
	op = 1 + c.rng.Int32N(int32(c.shop.Steps))
	if len(c.late) > 0 && c.rng.Float64() < leastLateChance+extraLateChance*float64(len(c.late))/float64(len(c.windows)) {
		job := c.late[c.rng.IntN(len(c.late))]
		op, credit = c.drawCritical(job.last), c.penalty*float64(min(c.End[job.last]-job.latest, c.shop.MeanTime))
	}
	choices := &c.shop.Ops[op]
	count := choices.EndMode - choices.FirstMode
	if drawn := c.rng.Int32N(keepModeEvery * count); drawn < (keepModeEvery-1)*count {
		return op, choices.FirstMode + drawn/(keepModeEvery-1), credit
	}
	return op, c.Mode[op], credit
}

// drawCritical draws a step from the path that keeps an operation from ending sooner.
func (c *chain) drawCritical(op int32) int32 {
	path := c.path[:0]
	for op != jobgraph.None {
		if !c.shop.IsDummy(op) {
			path = append(path, op)
		}
		start, preds := c.Start(op), &c.Nodes[op].Pred
		op = jobgraph.None
		for _, pred := range preds {
			if c.End[pred] == start && pred != jobgraph.None {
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
	if c.penalty > 0 && c.rng.IntN(makespanScreenEvery) > 0 {
		rate = c.penalty
	}
	return c.now.makespan + ticks(math.Floor(min(allowed/rate, jobgraph.Never))), true
}

// drawSlot picks evenly among the other places that delay least, if their path is no longer than longest.
func (c *chain) drawSlot(op, mode int32, longest ticks) (move jobgraph.Move, found bool) {
	node := &c.Nodes[op]
	if c.End[node.Pred[jobgraph.InJob]]+c.shop.Modes[mode].Time+c.Tail[node.Succ[jobgraph.InJob]] > longest {
		return move, false
	}
	for link, resource := range &c.shop.Modes[mode].Uses {
		if resource != jobgraph.Absent && resource == c.Uses(op, link) {
			c.EstimateRemoval(op, link, &c.removal)
		}
	}
	var slots jobgraph.Slots
	slots.Open(c.Graph, op, mode)
	staying, fits := c.Staying(op), 0
	for more := true; more; more = slots.Next(longest) {
		if length := slots.Length(); length <= longest && slots.Move != staying {
			if max(length, c.now.makespan) < longest {
				longest, fits = max(length, c.now.makespan), 0
			}
			fits++
			if fits == 1 || c.rng.IntN(fits) == 0 {
				move = slots.Move
			}
		}
	}
	c.removal.Restore()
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
	c.commit(next, jobgraph.Span{})
}

// meanRepairChange is how much a change of mode alters the repair cost, on average.
func (c *chain) meanRepairChange() float64 {
	sum, changes := 0.0, 0.0
	for range repairChangeSamples {
		if op, mode, _ := c.draw(); mode != c.Mode[op] {
			sum += math.Abs(c.repairs.try(&c.shop.Modes[c.Mode[op]], &c.shop.Modes[mode]) - c.repairs.cost)
			changes++
		}
	}
	return sum / max(1, changes)
}
