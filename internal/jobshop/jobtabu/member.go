package jobtabu

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
)

// member is a solution in the population. Its Order is sorted by time.
type member struct {
	jobgraph.Solution
	outcome Outcome
	// By operation: its machine or Absent, its position there, and its rank in Order from 0 to 1.
	machine, position []int32
	rank              []float32
}

func newMember(g *jobgraph.Graph, outcome Outcome) *member {
	ops := len(g.Nodes)
	m := &member{
		outcome: outcome, machine: slices.Repeat([]int32{jobgraph.Absent}, ops),
		position: make([]int32, ops), rank: make([]float32, ops),
	}
	g.SortByTime()
	g.Save(&m.Solution)
	for i, op := range m.Order {
		m.machine[op], m.rank[op] = g.Uses(op, onMachine), float32(i)/float32(len(m.Order))
		m.position[op] = m.position[g.Nodes[op].Pred[onMachine]] + 1
	}
	return m
}

// distance adds up how many positions each operation is from its place in the other member.
func (m *member) distance(other *member) float64 {
	sum := 0
	for op, machine := range m.machine {
		apart := max(m.position[op]-other.position[op], other.position[op]-m.position[op])
		if machine != other.machine[op] {
			apart = reassignmentDistance
		}
		sum += int(apart)
	}
	return float64(sum)
}

// relink is path relinking: it makes a solution part of the way from one member to another.
// Every operation takes a weighted mean of its two ranks, so that whatever order the
// members agree on is kept, and with it the order of every job.
func relink(shop *jobgraph.Shop, from, to *member, rng *rand.Rand) *jobgraph.Solution {
	child, share := shop.Blank(), leastRelinkShare+(mostRelinkShare-leastRelinkShare)*rng.Float64()
	rank := make([]float64, len(shop.Ops))
	take := func(op int32, parent *member) {
		child.Order, child.Modes[op], rank[op] = append(child.Order, op), parent.Modes[op], float64(parent.rank[op])
	}
	switched := make([]bool, len(shop.Jobs))
	for j := range switched {
		switched[j] = rng.Float64() < share
	}
	for _, op := range from.Order {
		switch {
		case to.Modes[op] != jobgraph.Absent:
			take(op, from)
			rank[op] += share * float64(to.rank[op]-from.rank[op])
			if rng.Float64() < share {
				child.Modes[op] = to.Modes[op]
			}
		case !switched[shop.Ops[op].Job]:
			take(op, from)
		}
	}
	for _, op := range to.Order {
		if from.Modes[op] == jobgraph.Absent && switched[shop.Ops[op].Job] {
			take(op, to)
		}
	}
	slices.SortStableFunc(child.Order, func(a, b int32) int { return cmp.Compare(rank[a], rank[b]) })
	return child
}

// survivors keeps the best members that lie at least spacing apart, and fills up
// with the most remote, as Constantino and Segura (2022) do.
func survivors(pool []*member, size int, spacing float64) []*member {
	slices.SortStableFunc(pool, func(a, b *member) int {
		return cmp.Or(cmp.Compare(a.outcome.Cost, b.outcome.Cost), cmp.Compare(a.outcome.Load, b.outcome.Load))
	})
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(pool))
	var kept []*member
	for len(kept) < size && len(pool) > 0 {
		next := slices.IndexFunc(nearest, func(distance float64) bool { return distance > spacing })
		if next < 0 {
			next = slices.Index(nearest, slices.Max(nearest))
		}
		chosen := pool[next]
		kept, pool, nearest = append(kept, chosen), slices.Delete(pool, next, next+1), slices.Delete(nearest, next, next+1)
		for i, other := range pool {
			nearest[i] = min(nearest[i], chosen.distance(other))
		}
	}
	return kept
}

// spread is the mean distance between members that are next to each other.
func spread(members []*member) float64 {
	sum := 0.0
	for i, m := range members {
		sum += m.distance(members[(i+1)%len(members)])
	}
	return sum / float64(len(members))
}
