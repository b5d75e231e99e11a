package prover

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// team is a solver for each thread. All search the whole tree under the same limit, each in
// an order of its own, and after each round they pass their best clauses to one another.
type team struct {
	solvers []*solver
	work    float64
}

// turn is one solver's part of a round.
type turn struct {
	outcome outcome
	work    int
	failure string
}

// round has a team take steps under a limit for a while, draws the conclusions, and gives the work done.
func (p *Prover) round(t *team, limit float64, step func(*solver) outcome) (work float64) {
	if t.solvers == nil {
		t.solvers = make([]*solver, p.settings.Threads)
	}
	turns := make([]turn, len(t.solvers))
	var group sync.WaitGroup
	var over atomic.Bool
	take := func(id int) {
		defer func() {
			if cause := recover(); cause != nil {
				turns[id].failure = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			// The first to finish ends the round for all, so that none stands idle.
			over.Store(!p.settings.Repeatable)
		}()
		if t.solvers[id] == nil {
			t.solvers[id] = newSolver(p.network, rand.New(rand.NewPCG(p.settings.Seed, uint64(id))))
		}
		s := t.solvers[id]
		began := s.work
		s.roundIsOver, s.stopped = &over, p.settings.Stopped
		turns[id] = turn{outcome: s.takeTurn(limit, p.best, int(p.roundWork), step)}
		turns[id].work = s.work - began
	}
	for id := 1; id < len(turns); id++ {
		group.Go(func() { take(id) })
	}
	take(0)
	group.Wait()
	p.roundWork = min(p.roundWork*roundGrowth, mostRoundWork)

	for id, turn := range turns {
		switch {
		case turn.failure != "":
			panic(turn.failure)
		case turn.outcome == refuted:
			p.refute(limit)
		case turn.outcome == solved:
			p.Offer(t.solvers[id].solution())
		}
		if root := t.solvers[id].rootCost; root > p.bound && turn.outcome != refuted {
			p.refute(p.snap(root * (1 - costNoise)))
		}
		work += float64(turn.work)
	}
	t.shareClauses()
	return work
}

func (t *team) shareClauses() {
	for _, s := range t.solvers {
		for _, other := range t.solvers {
			if other != s {
				other.imported = append(other.imported, s.exported...)
			}
		}
		s.exported = s.exported[:0]
	}
}

// takeTurn adopts a limit and a solution to follow, and takes steps until its work is done.
func (s *solver) takeTurn(limit float64, guide *Solution, work int, step func(*solver) outcome) outcome {
	consistent := true
	switch {
	case !s.ready || limit > s.limit():
		consistent = s.reset(limit)
	case limit < s.limit():
		consistent = s.tighten(limit)
	}
	if guide != s.guide {
		s.follow(guide)
	}
	result := refuted
	if consistent {
		s.lastWork = s.work + work
		for result = step(s); result == paused && !s.turnIsOver(); {
			result = step(s)
		}
	}
	s.ready = result != refuted
	return result
}

func (s *solver) turnIsOver() bool { return s.work > s.lastWork || s.roundIsOver.Load() || s.stopped() }
