package jobgraph

import "slices"

// Move gives an operation a mode, and a place after one operation on its
// machine and one on its worker. None is the front.
type Move struct {
	Op, Mode int32
	After    [2]int32
}

// Staying is the move that would put an operation back where it is now.
func (g *Graph) Staying(op int32) Move {
	pred := &g.Nodes[op].Pred
	return Move{Op: op, Mode: g.Mode[op], After: [2]int32{pred[OnMachine], pred[OnWorker]}}
}

// Apply makes a move and repairs Order, but leaves the times to Retime. It refuses
// a move that would close a cycle, and then changes nothing.
func (g *Graph) Apply(move Move) (changed Span, ok bool) {
	back := g.Staying(move.Op)
	g.unlink(move.Op)
	g.link(move)
	changed, ok = g.reorder(move.Op)
	if !ok {
		g.unlink(move.Op)
		g.link(back)
	}
	return changed, ok
}

func (g *Graph) unlink(op int32) {
	node := &g.Nodes[op]
	for link, resource := range &g.Shop.Modes[g.Mode[op]].Uses {
		if resource == Absent {
			continue
		}
		pred, succ := node.Pred[link], node.Succ[link]
		if pred == None {
			g.First[resource] = succ
		} else {
			g.Nodes[pred].Succ[link] = succ
		}
		if succ != None {
			g.Nodes[succ].Pred[link] = pred
		}
		if g.cursor[resource] == op {
			g.cursor[resource] = pred
		}
		node.Pred[link], node.Succ[link] = None, None
	}
}

func (g *Graph) link(move Move) {
	mode := &g.Shop.Modes[move.Mode]
	g.Mode[move.Op], g.Nodes[move.Op].Time = move.Mode, mode.Time
	for link, resource := range &mode.Uses {
		if resource != Absent {
			g.attach(move.Op, link, resource, move.After[link])
		}
	}
}

func (g *Graph) attach(op int32, link int, resource, after int32) {
	next := &g.First[resource]
	if after != None {
		next = &g.Nodes[after].Succ[link]
	}
	succ := *next
	*next = op
	g.Nodes[op].Pred[link], g.Nodes[op].Succ[link] = after, succ
	if succ != None {
		g.Nodes[succ].Pred[link] = op
	}
}

// reorder repairs Order around a relinked operation. Between its first successor
// and its last predecessor, whatever it leads to goes behind it and the rest
// before it. If it leads to a predecessor of its own, there is a cycle.
func (g *Graph) reorder(op int32) (Span, bool) {
	span := g.affectedSpan(op)
	window := g.Order[span.From : span.To+1]
	nodes, follows := g.Nodes, g.follows
	follows[op] = 1
	for _, other := range window {
		pred := &nodes[other].Pred
		follows[other] |= follows[pred[InJob]] | follows[pred[OnMachine]] | follows[pred[OnWorker]]
	}
	if pred := &nodes[op].Pred; follows[pred[InJob]]|follows[pred[OnMachine]]|follows[pred[OnWorker]] != 0 {
		for _, other := range window {
			follows[other] = 0
		}
		return span, false
	}
	// Writing each operation to both lists spares a branch that no processor could predict.
	deferred, before, behind := g.deferred, 0, 1
	deferred[0] = op
	for _, other := range window {
		if other != op {
			late := int(follows[other])
			window[before], deferred[behind] = other, other
			before, behind = before+1-late, behind+late
		}
	}
	copy(window[before:], deferred[:behind])
	for i, other := range window {
		g.place[other], follows[other] = span.From+int32(i), 0
	}
	return span, true
}

func (g *Graph) affectedSpan(op int32) Span {
	node := &g.Nodes[op]
	span := Span{g.place[op], g.place[op]}
	for link := range node.Pred {
		if succ := node.Succ[link]; succ != None {
			span.From = min(span.From, g.place[succ])
		}
		span.To = max(span.To, g.place[node.Pred[link]])
	}
	return span
}

// Drop takes a route's operations out of the graph, and leaves the times to Retime.
func (g *Graph) Drop(route Route) {
	for op := route.First; op <= route.Last; op++ {
		g.unlink(op)
		g.Mode[op] = Absent
	}
	g.Order = slices.DeleteFunc(g.Order, func(op int32) bool { return route.First <= op && op <= route.Last })
	for i, op := range g.Order {
		g.place[op] = int32(i)
	}
}

// Take adds a route whose operations have one mode each to a timed graph. Each
// goes where the longest path through it is shortest.
func (g *Graph) Take(route Route) {
	rest := Ticks(0)
	for op := route.Last; op >= route.First; op-- {
		rest += g.Shop.Ops[op].Shortest
		g.Tail[op], g.place[op] = rest, int32(len(g.Nodes))
	}
	for op := route.First; op <= route.Last; op++ {
		move, _ := g.BestSlot(op, g.Shop.Ops[op].FirstMode)
		g.place[op] = int32(len(g.Order))
		g.Order = append(g.Order, op)
		g.link(move)
		// Its successor ends after its job is ready, and so cannot lead back to the job.
		changed, _ := g.reorder(op)
		g.UpdateEnds(changed.From)
	}
	g.UpdateTails(g.All().To)
}
