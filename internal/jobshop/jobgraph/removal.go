package jobgraph

// removalDepth is how many neighbours on each side are retimed. Further ones seldom change.
const removalDepth = 3

// Removal remembers the heads and tails that EstimateRemoval overwrote.
type Removal struct {
	times [4 * removalDepth]*Ticks
	was   [4 * removalDepth]Ticks
	count int
}

// EstimateRemoval shortens the heads and tails next to an operation on one of
// its resources as if it were gone, so that Slots does not count its time twice when
// it stays on that resource. The graph must allow windows. Restore must follow
// before any other change.
func (g *Graph) EstimateRemoval(op int32, link int, removal *Removal) {
	nodes, other := g.Nodes, 1-link
	own := &nodes[op]
	end, next := g.End[own.Pred[link]], own.Succ[link]
	for depth := 0; depth < removalDepth && next != None; depth++ {
		node := &nodes[next]
		side := node.Pred[other]
		if side == op {
			side = own.Pred[other]
		}
		end = max(g.Hold[next], max(end, g.End[side], g.End[node.Pred[InJob]])+node.Time)
		if end >= g.End[next] {
			break
		}
		removal.set(&g.End[next], end)
		next = node.Succ[link]
	}
	tail, next := g.Tail[own.Succ[link]], own.Pred[link]
	for depth := 0; depth < removalDepth && next != None; depth++ {
		node := &nodes[next]
		side := node.Succ[other]
		if side == op {
			side = own.Succ[other]
		}
		tail = max(g.Delivery[next], tail, g.Tail[side], g.Tail[node.Succ[InJob]]) + node.Time
		if tail >= g.Tail[next] {
			break
		}
		removal.set(&g.Tail[next], tail)
		next = node.Pred[link]
	}
}

func (l *Removal) set(time *Ticks, value Ticks) {
	l.times[l.count], l.was[l.count], *time = time, *time, value
	l.count++
}

// Restore puts back what EstimateRemoval changed.
func (l *Removal) Restore() {
	for ; l.count > 0; l.count-- {
		*l.times[l.count-1] = l.was[l.count-1]
	}
}
