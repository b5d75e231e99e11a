package timeofusesearch

import (
	"math"

	"example.com/milp/internal/tou/toubound"
	"example.com/milp/internal/tou/toudata"
)

// trees are a search's branch-and-price trees: the prover gives bounds, and the primal tree schedules.
// Either may be nil.
type trees struct {
	prover, primal *toubound.Prover
	hint           toudata.Plan // their latest, until the annealing takes it

	lastBound float64 // the bound when the prover last made progress
	stalled   int     // its turns since then
}

func (t *trees) closeTrees() {
	for _, tree := range []*toubound.Prover{t.prover, t.primal} {
		if tree != nil {
			tree.Close()
		}
	}
	t.prover, t.primal = nil, nil
}

func (s *search) proverIsDue(turn int) bool {
	if s.prover == nil {
		return false
	}
	return s.best == nil || !s.prover.Slow() && s.stalled < stallTurns || turn%stalledInterval == stalledInterval-1
}

// exchange takes in the trees' findings, and gives each the other's paths.
func (s *search) exchange(proved bool) {
	if s.prover == nil {
		return
	}
	s.apply(s.prover.Findings())
	if s.primal == nil {
		s.primal = s.prover.Primal(s.run.Rand(1))
	}
	if s.primal != nil {
		s.apply(s.primal.Findings())
	}
	if !proved {
		return
	}
	bound := s.prover.Bound()
	if !math.IsInf(bound, 1) {
		s.run.Prove(bound)
	} else if s.best == nil {
		s.run.ProveInfeasible("no way to share the jobs among the machines fits within the horizon")
	}
	s.stalled++
	if s.primal == nil || bound-s.lastBound > leastProgress*(s.bestCost-bound) {
		s.lastBound, s.stalled = bound, 0
	}
	if s.prover.Done() {
		s.closeTrees()
	} else if s.primal != nil {
		s.prover.SharePaths(s.primal)
	}
}

func (s *search) apply(findings toubound.Findings) {
	if findings.Found != nil {
		s.adopt(findings.Found)
	}
	if findings.Hint != nil {
		s.hint = findings.Hint
	}
	if findings.Regret != nil {
		s.ranking = newRanking(s.shop, findings.Regret)
	}
}
