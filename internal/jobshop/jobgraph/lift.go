package jobgraph

// liftDepth is how many neighbours on each side feel that an operation is lifted.
const liftDepth = 3

// Lifted remembers the heads and tails that Lift overwrote.
type Lifted struct {
	times [4 * liftDepth]*Ticks
	was   [4 * liftDepth]Ticks
	count int
}

// Lift shortens the heads and tails next to an operation on one of its
// resources as if it were gone, so that Slots does not count its time twice when
// it stays on that resource. The graph must allow windows. Restore must follow
// before any other change.
func (g *Graph) Lift(op int32, link int, lifted *Lifted) {
	nodes, other := g.Nodes, 1-link
	own := &nodes[op]
	end, next := g.End[own.Pred[link]], own.Succ[link]
	for depth := 0; depth < liftDepth && next != None; depth++ {
		node := &nodes[next]
		side := node.Pred[other]
		if side == op {
			side = own.Pred[other]
		}
		if end = max(g.Hold[next], max(end, g.End[side], g.End[node.Pred[InJob]])+node.Time); end >= g.End[next] {
			break
		}
		lifted.set(&g.End[next], end)
		next = node.Succ[link]
	}
	tail, next := g.Tail[own.Succ[link]], own.Pred[link]
	for depth := 0; depth < liftDepth && next != None; depth++ {
		node := &nodes[next]
		side := node.Succ[other]
		if side == op {
			side = own.Succ[other]
		}
		if tail = max(g.Delivery[next], tail, g.Tail[side], g.Tail[node.Succ[InJob]]) + node.Time; tail >= g.Tail[next] {
			break
		}
		lifted.set(&g.Tail[next], tail)
		next = node.Pred[link]
	}
}

func (l *Lifted) set(time *Ticks, value Ticks) {
	l.times[l.count], l.was[l.count], *time = time, *time, value
	l.count++
}

// Restore puts back what Lift changed.
func (l *Lifted) Restore() {
	for ; l.count > 0; l.count-- {
		*l.times[l.count-1] = l.was[l.count-1]
	}
}
