package prover

import "slices"

// outcome is how a stretch of search ended.
type outcome int

const (
	// paused means that its conflicts or its turn were spent.
	paused outcome = iota
	// refuted means that no solution is within the limit.
	refuted
	// solved means that it holds a solution within the limit.
	solved
	// exhausted means that no solution keeps the assumptions.
	exhausted
)

// advance searches until the next restart, or the end of the turn.
func (s *solver) advance() outcome {
	if s.conflicts >= s.nextRestart || len(s.arena) > maxArena {
		s.restartGap = max(firstRestart, s.restartGap*restartGrowth)
		s.nextRestart = s.conflicts + int(s.restartGap)
		if !s.restart() {
			return refuted
		}
	}
	return s.search(s.nextRestart-s.conflicts, nil)
}

// search goes on for a number of conflicts. It pauses at the end of the turn, unless it has assumptions to keep.
func (s *solver) search(conflicts int, assumed []literal) outcome {
	kept := 0
	for last := s.conflicts + conflicts; ; {
		if s.propagate() && (len(assumed) > 0 || s.loadsFit()) {
			for kept < len(assumed) && s.holds(assumed[kept]) {
				kept++
			}
			if kept < len(assumed) && s.fails(assumed[kept]) {
				return exhausted
			}
			if s.conflicts >= last || len(assumed) == 0 && s.turnIsOver() || s.stopped() {
				return paused
			}
			if kept < len(assumed) {
				s.decide(assumed[kept])
				continue
			}
			if l := s.nextDecision(); l != always {
				s.decide(l)
				continue
			}
			if s.evaluate() {
				l := s.nextRepair()
				if l == always {
					return solved
				}
				s.decide(l)
				continue
			}
		}
		if !s.learn() {
			return refuted
		}
		kept = 0
	}
}

// evaluate times and prices a state in which all options and orders are decided, and
// reports whether it is within the limit. If not, the premises explain that.
func (s *solver) evaluate() bool {
	objective := &s.sums[objectiveSum]
	if s.regular {
		for node := range s.timeViews / 2 {
			s.timing.distance[node] = s.lower[2*node]
		}
		s.cost = s.least(objective)
		return true
	}
	s.cost = s.time()
	for _, options := range objective.choices {
		s.cost += options[s.cheapest(options)].cost
	}
	parts := sum{terms: s.timing.terms, choices: objective.choices, limit: objective.limit}
	s.explainExcess(&parts, wholeSum, s.cost-objective.limit, int32(len(s.events)))
	return s.cost <= objective.limit
}

// nextRepair gives a bound on a time to branch on, or always if the times that evaluate chose keep all slots and pools.
func (s *solver) nextRepair() literal {
	if l := s.repairSpans(); l != always {
		return l
	}
	return s.repairPools()
}

// solution copies out the state that evaluate has accepted.
func (s *solver) solution() *Solution {
	found := &Solution{Cost: s.cost}
	for _, options := range s.options {
		found.Options = append(found.Options, slices.IndexFunc(options, s.holds))
	}
	for t, iv := range s.intervals {
		start, end := s.timing.of(iv.start), s.timing.of(iv.end)
		if mode := s.Tasks[t].mode(found.Options); mode != nil && !iv.pauses {
			start = end - mode.Duration
		}
		found.Starts, found.Ends = append(found.Starts, start), append(found.Ends, end)
	}
	for r := range s.Resources {
		d := &s.resources[2*r]
		var present []int
		for i, m := range d.members {
			if s.holds(m.present) {
				present = append(present, i)
			}
		}
		slices.SortFunc(present, func(a, b int) int {
			if s.holds(d.order(a, b)) {
				return -1
			}
			return 1
		})
		for i, member := range present {
			present[i] = d.members[member].task
		}
		found.Sequences = append(found.Sequences, present)
	}
	return found
}

// restart goes back to the root, takes in the others' clauses, and trims the clauses if they have grown too many.
func (s *solver) restart() bool {
	s.backtrack(0)
	if !s.propagate() || !s.addClauses(s.imported, s.conflicts) {
		return false
	}
	s.imported = s.imported[:0]
	if s.learned < firstClauseLimit+s.reductions*clauseLimitGrowth && len(s.arena) < maxArena {
		return true
	}
	s.reductions++
	return s.propagate() && s.reduceClauses() && s.simplify()
}
