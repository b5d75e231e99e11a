package jobgraph

// Slots walks the places worth trying for an operation in a mode, after
// Mastrolilli and Gambardella (2000) but over two resources. It starts behind
// all that ends before the job is ready. Each step passes the successor with the
// longest tail, until the job's own tail is the longest. With true heads and
// tails and no times of zero, none of these places closes a cycle.
type Slots struct {
	Move
	graph             *Graph
	before            [2]int32
	ready, time, rest Ticks
}

// Open puts the walk at its first place.
func (s *Slots) Open(g *Graph, op, mode int32) {
	way := &g.Shop.Modes[mode]
	s.graph, s.Op, s.Mode, s.time = g, op, mode, way.Time
	s.ready, s.rest = g.InJob(op, way.Time)
	s.After[OnMachine], s.before[OnMachine] = g.seek(op, OnMachine, way.Uses[OnMachine], s.ready)
	s.After[OnWorker], s.before[OnWorker] = None, None
	if worker := way.Uses[OnWorker]; worker != Absent {
		s.After[OnWorker], s.before[OnWorker] = g.seek(op, OnWorker, worker, s.ready)
	}
}

// Length estimates the longest path through the operation at this place.
func (s *Slots) Length() Ticks {
	end, tail := s.graph.End, s.graph.Tail
	return max(s.ready, end[s.After[OnMachine]], end[s.After[OnWorker]]) + s.time +
		max(s.rest, tail[s.before[OnMachine]], tail[s.before[OnWorker]])
}

// Next goes to the next place. It is false if there is none, or if the head alone
// makes the path longer than limit from there on.
func (s *Slots) Next(limit Ticks) bool {
	g := s.graph
	longest := max(g.Tail[s.before[OnMachine]], g.Tail[s.before[OnWorker]])
	if longest <= s.rest {
		return false
	}
	for link, passed := range s.before {
		if g.Tail[passed] == longest {
			s.After[link], s.before[link] = passed, g.skip(s.Op, link, g.Nodes[passed].Succ[link])
		}
	}
	return max(g.End[s.After[OnMachine]], g.End[s.After[OnWorker]])+s.time+s.rest <= limit
}

// BestSlot finds the place for an operation in a mode with the shortest path through it.
func (g *Graph) BestSlot(op, mode int32) (Move, Ticks) {
	var slots Slots
	slots.Open(g, op, mode)
	best, shortest := slots.Move, slots.Length()
	for slots.Next(shortest - 1) {
		if length := slots.Length(); length < shortest {
			best, shortest = slots.Move, length
		}
	}
	return best, shortest
}

// ShortestWait is the least head plus tail, of any place on a machine, for a
// job that is ready at one time and has a tail of rest. It ignores workers.
func (g *Graph) ShortestWait(op, machine int32, ready, rest Ticks) Ticks {
	_, next := g.seek(op, OnMachine, machine, ready)
	shortest := ready + max(rest, g.Tail[next])
	for g.Tail[next] > rest {
		head := g.End[next]
		next = g.skip(op, OnMachine, g.Nodes[next].Succ[OnMachine])
		shortest = min(shortest, head+max(rest, g.Tail[next]))
	}
	return shortest
}

// seek finds the last operation on a resource that ends by a time, and the one
// after it, both other than op. Successive looks are close in time, so each
// starts where the last one ended.
func (g *Graph) seek(op int32, link int, resource int32, time Ticks) (after, before int32) {
	nodes, end := g.Nodes, g.End
	after = g.cursor[resource]
	for end[after] > time || after == op {
		after = nodes[after].Pred[link]
	}
	before = g.First[resource]
	if after != None {
		before = nodes[after].Succ[link]
	}
	for before = g.skip(op, link, before); before != None && end[before] <= time; {
		after, before = before, g.skip(op, link, nodes[before].Succ[link])
	}
	g.cursor[resource] = after
	return after, before
}

func (g *Graph) skip(op int32, link int, next int32) int32 {
	if next == op {
		return g.Nodes[op].Succ[link]
	}
	return next
}
