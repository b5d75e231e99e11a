package jobgraph

// Graph is one schedule of a shop, ready to be changed. Its arrays are indexed
// by operation, and only its own methods write Nodes, Mode, Order and First.
type Graph struct {
	Shop  *Shop
	Nodes []Node
	// Mode is an index into Shop.Modes, or Absent.
	Mode []int32
	// End is the earliest end, and Tail the longest path from the start onwards.
	End, Tail []Ticks
	// Hold is the time before which an operation does not end, and Delivery the
	// least that follows it. Both are nil until AllowWindows.
	Hold, Delivery []Ticks
	// Order lists the operations of the routes taken, each after its predecessors.
	Order []int32
	// First is each resource's first operation.
	First []int32

	place    []int32 // each operation's index in Order
	cursor   []int32 // by resource: the operation at which the last look for a slot began
	follows  []uint8 // all zero between moves
	deferred []int32
}

// New makes an empty graph.
func New(shop *Shop) *Graph {
	ops := len(shop.Ops)
	return &Graph{
		Shop: shop, Nodes: make([]Node, ops), Mode: make([]int32, ops), End: make([]Ticks, ops), Tail: make([]Ticks, ops),
		Order: make([]int32, 0, ops), First: make([]int32, shop.Resources), cursor: make([]int32, shop.Resources),
		place: make([]int32, ops), follows: make([]uint8, ops), deferred: make([]int32, ops+1),
	}
}

// AllowWindows makes heads respect Hold and tails respect Delivery.
func (g *Graph) AllowWindows() {
	g.Hold, g.Delivery = make([]Ticks, len(g.Nodes)), make([]Ticks, len(g.Nodes))
}

// Load makes the graph that of a solution, and times it.
func (g *Graph) Load(solution *Solution) {
	copy(g.Nodes, g.Shop.fixed)
	copy(g.Mode, solution.Modes)
	clear(g.First)
	clear(g.cursor)
	clear(g.Hold)
	copy(g.Hold, solution.Holds)
	g.Order = append(g.Order[:0], solution.Order...)
	for i, op := range g.Order {
		g.place[op] = int32(i)
		mode := &g.Shop.Modes[g.Mode[op]]
		g.Nodes[op].Time = mode.Time
		for link, resource := range mode.Uses {
			if resource != Absent {
				g.attach(op, link, resource, g.cursor[resource])
				g.cursor[resource] = op
			}
		}
	}
	g.Retime(g.All())
}

// Save copies the graph's decisions into a solution, reusing its memory.
func (g *Graph) Save(solution *Solution) {
	solution.Order = append(solution.Order[:0], g.Order...)
	solution.Modes = append(solution.Modes[:0], g.Mode...)
	solution.Holds = append(solution.Holds[:0], g.Hold...)
}

// Span is a stretch of Order, both ends included, outside which a move changed no link.
type Span struct{ From, To int32 }

// All spans every operation.
func (g *Graph) All() Span { return Span{0, int32(len(g.Order) - 1)} }

// Place is an operation's index in Order.
func (g *Graph) Place(op int32) int32 { return g.place[op] }

// Retime brings heads and tails up to date after a change within a span.
func (g *Graph) Retime(changed Span) {
	g.UpdateEnds(changed.From)
	g.UpdateTails(changed.To)
}

// UpdateEnds recomputes End from a place in Order onwards.
func (g *Graph) UpdateEnds(from int32) {
	nodes, order := g.Nodes, g.Order[from:]
	end := g.End[:len(nodes)]
	switch {
	case g.Hold != nil:
		hold := g.Hold[:len(nodes)]
		for _, op := range order {
			node := &nodes[op]
			end[op] = max(hold[op], max(end[node.Pred[InJob]], end[node.Pred[OnMachine]], end[node.Pred[OnWorker]])+node.Time)
		}
	case g.Shop.HasWorkers():
		for _, op := range order {
			node := &nodes[op]
			end[op] = max(end[node.Pred[InJob]], end[node.Pred[OnMachine]], end[node.Pred[OnWorker]]) + node.Time
		}
	default:
		for _, op := range order {
			node := &nodes[op]
			end[op] = max(end[node.Pred[InJob]], end[node.Pred[OnMachine]]) + node.Time
		}
	}
}

// UpdateTails recomputes Tail from a place in Order backwards.
func (g *Graph) UpdateTails(from int32) {
	nodes, order := g.Nodes, g.Order[:from+1]
	tail := g.Tail[:len(nodes)]
	switch {
	case g.Delivery != nil:
		delivery := g.Delivery[:len(nodes)]
		for i := len(order) - 1; i >= 0; i-- {
			op := order[i]
			node := &nodes[op]
			rest := max(delivery[op], tail[node.Succ[InJob]], tail[node.Succ[OnMachine]], tail[node.Succ[OnWorker]])
			tail[op] = rest + node.Time
		}
	case g.Shop.HasWorkers():
		for i := len(order) - 1; i >= 0; i-- {
			op := order[i]
			node := &nodes[op]
			tail[op] = max(tail[node.Succ[InJob]], tail[node.Succ[OnMachine]], tail[node.Succ[OnWorker]]) + node.Time
		}
	default:
		for i := len(order) - 1; i >= 0; i-- {
			op := order[i]
			node := &nodes[op]
			tail[op] = max(tail[node.Succ[InJob]], tail[node.Succ[OnMachine]]) + node.Time
		}
	}
}

// Makespan is the longest path, deliveries included.
func (g *Graph) Makespan() Ticks {
	longest := Ticks(0)
	for _, op := range g.First[:g.Shop.Machines] {
		longest = max(longest, g.Tail[op])
	}
	if g.Hold != nil {
		for _, route := range g.Shop.Routes {
			longest = max(longest, g.Start(route.Last)+g.Tail[route.Last])
		}
	}
	return longest
}

// InJob gives the head and the tail that an operation of some length has from its job alone.
func (g *Graph) InJob(op int32, time Ticks) (ready, rest Ticks) {
	node := &g.Nodes[op]
	ready, rest = g.End[node.Pred[InJob]], g.Tail[node.Succ[InJob]]
	if g.Hold != nil {
		ready, rest = max(ready, g.Hold[op]-time), max(rest, g.Delivery[op])
	}
	return ready, rest
}

// Start is an operation's earliest start.
func (g *Graph) Start(op int32) Ticks { return g.End[op] - g.Nodes[op].Time }

// Uses is the resource that an operation holds on a link, or Absent.
func (g *Graph) Uses(op int32, link int) int32 { return g.Shop.Modes[g.Mode[op]].Uses[link] }

// MayReach is false only if no path leads from one operation to another.
func (g *Graph) MayReach(from, to int32) bool {
	return from == to || from != None && to != None && g.Tail[from]-g.Nodes[from].Time >= g.Tail[to] &&
		g.End[from] <= g.Start(to) && g.place[from] < g.place[to]
}

// Starts gives every step's start in the instance's own unit. It adds up the
// exact times, which ticks may have rounded.
func (g *Graph) Starts() []float64 {
	starts, ends := make([]float64, len(g.Nodes)), make([]float64, len(g.Nodes))
	for _, op := range g.Order {
		pred, time := g.Nodes[op].Pred, g.Shop.Modes[g.Mode[op]].Exact
		start := max(ends[pred[InJob]], ends[pred[OnMachine]], ends[pred[OnWorker]])
		if g.Hold != nil {
			start = max(start, g.Shop.Time(g.Hold[op])-time)
		}
		starts[op] = g.Shop.Snap(start)
		ends[op] = starts[op] + time
	}
	return starts[1 : g.Shop.Steps+1]
}
