package dualresourcesearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
)

// justifier does double justification: it packs a schedule to the right and then to the
// left, each operation into the first gap that holds it (Valls, Ballestín and Quintanilla
// 2005). No job passes its window or the makespan that did not before,
// and jobs with time to spare give way all at once, which would take many single moves.
type justifier struct {
	graph *jobgraph.Graph
	// busy lists each resource's bookings by time.
	busy [][]booking
	// end counts from the makespan backwards after packing to the right.
	end      []ticks
	solution jobgraph.Solution
}

type booking struct{ from, to ticks }

func newJustifier(g *jobgraph.Graph) *justifier {
	return &justifier{graph: g, busy: make([][]booking, g.Shop.Resources), end: make([]ticks, len(g.Nodes))}
}

// justify gives the packed solution, which holds until the next call, or nil if it was stopped.
func (j *justifier) justify(stopped func() bool) *jobgraph.Solution {
	g := j.graph
	g.Save(&j.solution)
	copy(j.end, g.End)
	done := j.pack(stopped, func(op int32) ticks {
		succ := g.Shop.Fixed(op).Succ
		return max(g.Delivery[op], j.end[succ[jobgraph.InJob]], j.end[succ[jobgraph.OnMachine]])
	}) && j.pack(stopped, func(op int32) ticks {
		pred := g.Shop.Fixed(op).Pred
		return max(g.Hold[op]-g.Nodes[op].Time, j.end[pred[jobgraph.InJob]], j.end[pred[jobgraph.OnMachine]])
	})
	if !done {
		return nil
	}
	slices.SortStableFunc(j.solution.Order, func(a, b int32) int {
		return cmp.Compare(2*j.end[a]-g.Nodes[a].Time, 2*j.end[b]-g.Nodes[b].Time)
	})
	return &j.solution
}

// pack turns time around: what ended last is booked first, as early as it fits.
func (j *justifier) pack(stopped func() bool, ready func(op int32) ticks) bool {
	g, order := j.graph, j.solution.Order
	slices.Reverse(order)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(j.end[b], j.end[a]) })
	for r := range j.busy {
		j.busy[r] = j.busy[r][:0]
	}
	for _, op := range order {
		if stopped() {
			return false
		}
		j.end[op] = j.book(&g.Shop.Modes[g.Mode[op]], ready(op))
	}
	return true
}

// book takes the first time from start at which a mode's resources are free, and gives its end.
func (j *justifier) book(mode *jobgraph.Mode, start ticks) ticks {
	var next [2]int
	for pushed := true; pushed; {
		pushed = false
		for link, resource := range mode.Uses {
			if resource == jobgraph.Absent {
				continue
			}
			for busy := j.busy[resource]; next[link] < len(busy); next[link]++ {
				held := busy[next[link]]
				if held.to <= start {
					continue
				}
				if held.from >= start+mode.Time {
					break
				}
				start, pushed = held.to, true
			}
		}
	}
	for link, resource := range mode.Uses {
		if resource != jobgraph.Absent {
			j.busy[resource] = slices.Insert(j.busy[resource], next[link], booking{start, start + mode.Time})
		}
	}
	return start + mode.Time
}
