package timeofusesearch

import (
	"math"

	"example.com/milp/internal/tou/toubound"
	"example.com/milp/internal/tou/toudata"
)

const (
	// A prover that has not closed a hundredth of the gap in its last patience turns
	// gets only one turn in rationing, as does one whose rounds are slow.
	patience, rationing = 40, 3
)

// provers is a search's two branch-and-price trees. Either may be nil.
type provers struct {
	prover, diver *toubound.Prover
	hint          toudata.Plan // their latest, until the annealing takes it

	milestone float64 // the bound when the prover last made progress
	stalled   int     // its turns since then
}

func (p *provers) closeProvers() {
	for _, tree := range []*toubound.Prover{p.prover, p.diver} {
		if tree != nil {
			tree.Close()
		}
	}
	p.prover, p.diver = nil, nil
}

func (s *search) proverIsDue(turn int) bool {
	if s.prover == nil {
		return false
	}
	return s.best == nil || !s.prover.Slow() && s.stalled < patience || turn%rationing == rationing-1
}

// listen takes in what the trees have learnt, and lets them trade paths.
func (s *search) listen(proved bool) {
	if s.prover == nil {
		return
	}
	s.hear(s.prover.News())
	if s.diver == nil {
		s.diver = s.prover.Diver(s.run.Rand(1))
	}
	if s.diver != nil {
		s.hear(s.diver.News())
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
	if s.stalled++; s.diver == nil || bound-s.milestone > 0.01*(s.bestCost-bound) {
		s.milestone, s.stalled = bound, 0
	}
	if s.prover.Done() {
		s.closeProvers()
	} else if s.diver != nil {
		s.prover.Trade(s.diver)
	}
}

func (s *search) hear(news toubound.News) {
	if news.Found != nil {
		s.adopt(news.Found)
	}
	if news.Hint != nil {
		s.hint = news.Hint
	}
	if news.Regret != nil {
		s.guide = newGuide(s.shop, news.Regret)
	}
}
