package prover

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
)

// solver is one thread's search of a network for a solution within a limit on the cost.
type solver struct {
	*network
	trail
	clauses
	graph
	analysis
	branching
	resources     []disjunctive
	sums          []sum
	relaxation    relaxation
	timing        timing
	profile       profile
	neighbourhood neighbourhood
	rng           *rand.Rand

	// root holds the bounds before any decision.
	root []Ticks
	// propagated counts the events whose clauses and edges have been visited, and visited holds the bounds they saw.
	propagated int
	visited    []Ticks
	// queue holds the propagators that wait to run, as a ring.
	queue           []int32
	queued          []bool
	head, queueSize int

	windows, optional     []window
	termWeights           []float64
	leastLoads, mostLoads []Ticks
	boundLoadCost         func(least, most []Ticks) float64

	// work counts the steps of the inner loops, as a measure of time that repeats. A turn ends at lastWork.
	work, lastWork int
	// roundIsOver is set once another solver has ended its turn.
	roundIsOver *atomic.Bool
	stopped     func() bool
	// ready says that the bounds are consistent under the limit.
	ready                  bool
	conflicts, nextRestart int
	restartGap             float64
	// cost is that of the state last evaluated, and rootCost the least that the bounds at the root allow.
	cost, rootCost float64
}

func newSolver(n *network, rng *rand.Rand) *solver {
	views, propagators := len(n.initial), len(n.disjunctives)+len(n.modelSums)+1+len(n.spans)+len(n.pools)
	s := &solver{
		network: n, rng: rng, resources: slices.Clone(n.disjunctives), sums: slices.Clone(n.modelSums),
		relaxation: newRelaxation(n), branching: newBranching(n, rng),
		trail:    trail{lower: make([]Ticks, views), latest: slices.Repeat([]int32{noEvent}, views)},
		clauses:  clauses{watches: make([][]watch, views)},
		graph:    graph{first: make([]int32, views+1), firstGuarded: make([]int32, views+1)},
		analysis: analysis{strongest: make([]int32, views)},
		timing:   timing{distance: make([]Ticks, n.timeViews/2+1), via: make([]int32, n.timeViews/2+1)},
		root:     make([]Ticks, views), visited: make([]Ticks, views),
		queue: make([]int32, propagators), queued: make([]bool, propagators),
		windows: make([]window, 0, len(n.Tasks)), optional: make([]window, 0, len(n.Tasks)),
		termWeights: make([]float64, n.timeViews+len(n.modelSums[objectiveSum].terms)+2),
		leastLoads:  make([]Ticks, len(n.loads)), mostLoads: make([]Ticks, len(n.loads)),
	}
	if n.LoadCost != nil {
		s.boundLoadCost = n.LoadCost.NewBound()
	}
	for i := range s.resources {
		s.resources[i].byStart = slices.Clone(s.resources[i].byStart)
	}
	s.sums[relaxedSum] = s.sums[relaxedSum].clone()
	return s
}

func (s *solver) limit() float64 { return s.sums[objectiveSum].limit }

// reset forgets all that was deduced under earlier limits, but not what was worth branching
// on. Like tighten, it reports false if no solution is within the limit.
func (s *solver) reset(limit float64) bool {
	s.backtrack(0)
	s.forgetEvents()
	copy(s.lower, s.initial)
	s.failed, s.imported, s.reductions, s.restartGap = false, s.imported[:0], 0, 0
	s.sums[relaxedSum].limit, s.sums[objectiveSum].limit = math.Inf(1), limit
	s.loadEdges(s.modelEdges)
	s.work += len(s.modelEdges) + len(s.modelClauses)
	copy(s.visited, s.lower)
	copy(s.root, s.lower)
	if !s.loadClauses(s.modelClauses) {
		return false
	}
	for v := range view(s.timeViews) {
		if !s.propagateEdges(v, s.lower[v]) {
			return false
		}
	}
	for p := range s.queue {
		s.schedule(int32(p))
	}
	s.resetBranching()
	return s.tighten(limit)
}

// tighten goes back to the root, and lowers the limit.
func (s *solver) tighten(limit float64) bool {
	s.backtrack(0)
	s.sums[objectiveSum].limit = limit
	s.schedule(int32(len(s.resources) + objectiveSum))
	if !s.propagate() {
		return false
	}
	s.sums[relaxedSum].limit = limit
	s.relax()
	return s.simplify()
}

// simplify draws the consequences at the root, and drops the edges that they rule out.
func (s *solver) simplify() bool {
	if !s.propagate() {
		return false
	}
	s.loadEdges(s.edges)
	s.rootCost = max(s.least(&s.sums[objectiveSum]), s.least(&s.sums[relaxedSum]))
	return true
}

func (s *solver) forgetEvents() {
	for _, e := range s.events {
		s.latest[e.view], s.root[e.view] = noEvent, e.to
	}
	s.events, s.propagated = s.events[:0], 0
}

func (s *solver) schedule(propagator int32) {
	if s.queued[propagator] {
		return
	}
	at := s.head + s.queueSize
	if at >= len(s.queue) {
		at -= len(s.queue)
	}
	s.queue[at], s.queued[propagator] = propagator, true
	s.queueSize++
}

func (s *solver) nextPropagator() int32 {
	propagator := s.queue[s.head]
	s.queued[propagator] = false
	s.queueSize--
	s.head++
	if s.head == len(s.queue) {
		s.head = 0
	}
	return propagator
}

// propagate runs to a fixed point: clauses and edges first, being cheap, then the
// other propagators. After a conflict it reports false, and the premises explain it.
func (s *solver) propagate() bool {
	nextCheck := len(s.events) + cycleCheckPeriod
	for {
		var consistent bool
		switch {
		case len(s.events) > nextCheck:
			nextCheck, consistent = len(s.events)+cycleCheckPeriod, !s.findCycle()
		case s.propagated < len(s.events):
			s.propagated++
			consistent = s.propagateView(s.events[s.propagated-1].view)
		case s.queueSize > 0:
			consistent = s.run(s.nextPropagator())
		default:
			if len(s.levels) == 0 {
				s.forgetEvents()
			}
			return true
		}
		if !consistent {
			s.explainFailure()
			return false
		}
	}
}

func (s *solver) propagateView(v view) bool {
	from := s.visited[v]
	if from == s.lower[v] {
		return true
	}
	s.visited[v] = s.lower[v]
	s.work += 8 + len(s.watches[v]) + int(s.first[v+1]-s.first[v])
	for _, propagator := range s.wakes[v] {
		s.schedule(propagator)
	}
	for _, option := range s.excludes[v] {
		if option.view() != v && !s.set(option.not(), reason{rule: byOption, index: int32(v)}) {
			return false
		}
	}
	return s.propagateEdges(v, from) && (len(s.watches[v]) == 0 || s.propagateClauses(v, from))
}

func (s *solver) run(propagator int32) bool {
	sum := propagator - int32(len(s.resources))
	switch span := sum - int32(len(s.sums)) - 1; {
	case sum < 0:
		return s.propagateDisjunctive(propagator)
	case int(sum) < len(s.sums):
		return s.propagateSum(sum)
	case span < 0:
		return s.LoadCost == nil || s.propagateLoadCost()
	case int(span) < len(s.spans):
		return s.propagateSpan(span)
	default:
		return s.propagatePool(span - int32(len(s.spans)))
	}
}

func (s *solver) decide(l literal) {
	s.levels = append(s.levels, int32(len(s.events)))
	s.set(l, reason{rule: byDecision})
}

func (s *solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	first := int(s.levels[level])
	for i := len(s.events) - 1; i >= first; i-- {
		e := &s.events[i]
		s.lower[e.view], s.visited[e.view], s.latest[e.view] = e.from, e.from, e.previous
		if c := s.candidateOf[e.view/2]; c > 0 {
			s.reopen(c-1, e.view)
		}
	}
	s.events, s.levels, s.propagated = s.events[:first], s.levels[:level], first
	s.unpark(level)
	for s.queueSize > 0 {
		s.nextPropagator()
	}
}
