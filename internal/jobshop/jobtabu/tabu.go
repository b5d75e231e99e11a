// Package jobtabu shortens the makespan of a job shop: tabu search on the
// critical path, and path relinking in a population above it.
package jobtabu

import (
	"math"
	"math/rand/v2"

	"example.com/milp/internal/jobshop/jobgraph"
)

type ticks = jobgraph.Ticks

const (
	none      = jobgraph.None
	onMachine = jobgraph.OnMachine
	onWorker  = jobgraph.OnWorker
	inJob     = jobgraph.InJob
)

// Tabu is a tabu search for the shortest longest path of one graph. It allocates nothing as it runs.
type Tabu struct {
	*jobgraph.Graph
	// Prices, by mode and in ticks, draws operations to the modes that
	// take least of the scarce resources. It may be nil in a shop with no choice of modes.
	Prices []float64
	// PriceWeight is the weight of a price against a path's length.
	PriceWeight float64

	rng      *rand.Rand
	stopped  func() bool
	memory   tabuList
	path     []int32
	block    []blockOp
	best     jobgraph.Solution
	shortest ticks // the makespan of best
	current  ticks
	idle     int // moves since the last new best

	chosen, fallback choice
}

// choice is the best of the moves seen, with ties drawn evenly.
type choice struct {
	move  jobgraph.Move
	score float64
	ties  int
	// passed holds the operations that a shift overtakes, forwards or backwards.
	passed  []int32
	forward bool
}

// NewTabu makes a search with a graph of its own, which returns early once stopped is true.
func NewTabu(shop *jobgraph.Shop, rng *rand.Rand, stopped func() bool) *Tabu {
	return &Tabu{Graph: jobgraph.New(shop), rng: rng, stopped: stopped, memory: newTabuList(len(shop.Ops))}
}

// Improve makes moves until maxIdle of them in a row bring no new best, limit are
// made, or the makespan is down to goal. It leaves the graph at the best schedule
// met, and gives the number of moves.
func (t *Tabu) Improve(maxIdle, limit int, goal ticks) (moves int) {
	t.memory.reset()
	t.current = t.Makespan()
	t.shortest = t.current
	t.Save(&t.best)
	for t.idle = 0; t.idle < maxIdle && moves < limit && t.shortest > goal && !t.stopped(); t.idle++ {
		moves++
		if !t.step() {
			break
		}
		if t.current < t.shortest {
			t.shortest, t.idle = t.current, 0
			t.Save(&t.best)
		}
	}
	t.Load(&t.best)
	return moves
}

// Idle counts the moves that the last search made after its last new best.
func (t *Tabu) Idle() int { return t.idle }

// step makes the best move that is allowed, or else any. It is false if there is none.
func (t *Tabu) step() bool {
	t.memory.now++
	t.findCriticalPath()
	t.chosen, t.fallback = choice{score: math.Inf(1)}, choice{}
	t.tryShifts(onMachine)
	if t.Shop.HasWorkers() {
		t.tryShifts(onWorker)
	}
	if t.Shop.Flexible() {
		t.tryModes()
	}
	picked := &t.chosen
	if picked.ties == 0 {
		picked = &t.fallback
	}
	if picked.ties == 0 {
		return false
	}
	t.forbidReturn(picked)
	if changed, ok := t.Apply(picked.move); ok {
		t.Retime(changed)
		t.current = t.Makespan()
	}
	return true
}

// findCriticalPath follows one longest path, drawn at random where they fork.
func (t *Tabu) findCriticalPath() {
	nodes, tail := t.Nodes, t.Tail
	op, ties := int32(none), 0
	for _, first := range t.First[:t.Shop.Machines] {
		if tail[first] == t.current && t.wins(&ties) {
			op = first
		}
	}
	if t.Hold != nil {
		for _, route := range t.Shop.Routes {
			if last := route.Last; t.Hold[last]-nodes[last].Time+tail[last] == t.current && t.wins(&ties) {
				op = last
			}
		}
	}
	path := t.path[:0]
	for op != none {
		path = append(path, op)
		node := &nodes[op]
		rest := tail[op] - node.Time
		op, ties = none, 0
		for _, succ := range &node.Succ {
			if tail[succ] == rest && rest > 0 && t.wins(&ties) {
				op = succ
			}
		}
	}
	t.path = path
}

// wins counts one more equal candidate, and draws whether it replaces the others (reservoir sampling).
func (t *Tabu) wins(ties *int) bool {
	*ties++
	return *ties == 1 || t.rng.IntN(*ties) == 0
}

// consider weighs a move whose score is no worse than the chosen one's.
// A forbidden move is allowed if it promises a new best: the aspiration criterion.
func (t *Tabu) consider(candidate choice, length ticks, forbidden bool) {
	rival := &t.chosen
	if forbidden && length >= t.shortest {
		if rival.ties > 0 {
			return
		}
		rival = &t.fallback
	} else if candidate.score < rival.score {
		rival.ties = 0
	}
	if t.wins(&rival.ties) {
		candidate.ties = rival.ties
		*rival = candidate
	}
}

func (t *Tabu) forbidReturn(made *choice) {
	op := made.move.Op
	if made.passed == nil {
		t.memory.modes[op] = t.memory.now + leastModeTenure + t.rng.Int32N(modeTenureSpread)
		return
	}
	until := t.memory.now + leastOrderTenure + t.rng.Int32N(orderTenureSpread)
	for _, other := range made.passed {
		if made.forward {
			*t.memory.arc(op, other) = until
		} else {
			*t.memory.arc(other, op) = until
		}
	}
}

// tabuList holds the move up to which an order of two operations, or a change of
// an operation's mode, is forbidden. Pairs share a small table that stays in the
// cache: a collision only forbids one move too many.
type tabuList struct {
	now   int32
	arcs  *[1 << arcBits]int32
	modes []int32
}

func newTabuList(ops int) tabuList {
	return tabuList{arcs: new([1 << arcBits]int32), modes: make([]int32, ops)}
}

// arc hashes a pair by multiplication with two large odd numbers.
func (m *tabuList) arc(first, second int32) *int32 {
	return &m.arcs[(uint32(first)*0x9E3779B1+uint32(second)*0x85EBCA6B)>>(32-arcBits)]
}

func (m *tabuList) reset() {
	m.now = 0
	clear(m.arcs[:])
	clear(m.modes)
}
