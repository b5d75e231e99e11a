package flowshopsearch

import (
	"iter"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowdata"
)

// sequencer minimises the makespan of a line. Beam search is the stronger on
// many jobs and iterated greedy on few, so they take turns and share their best.
type sequencer struct {
	greedy    *greedy
	beam      *beam
	best      solution
	resume    func() (struct{}, bool)
	release   func()
	beamTurns int
}

// newSequencer starts from NEH's order and a bound on the makespan. The caller must call release.
func newSequencer(l *flowdata.Line, bound int32, run *heuristics.Run, worker *heuristics.Worker) *sequencer {
	s := &sequencer{greedy: newGreedy(l, worker.Rand, run.Stopped)}
	s.best.makespan = noLimit
	s.adopt(s.greedy.construct(run.Stopped))
	pair := 1 + worker.ID/2
	// Beams draw no random numbers, so workers differ by their priorities.
	s.beam = newBeam(l, &s.best, bound, float64(worker.ID)/float64(run.Threads), beamMemory/(pair*pair))
	s.resume, s.release = iter.Pull(s.beam.passes)
	return s
}

// adopt goes on from an order, if it is the best so far.
func (s *sequencer) adopt(order []int) {
	if makespan := s.greedy.Makespan(order); makespan < s.best.makespan {
		s.best.set(order, makespan)
		s.greedy.current.set(order, makespan)
	}
}

// turn does one turn's work, and reports whether the best order changed.
func (s *sequencer) turn() (improved bool) {
	before := s.best.makespan
	if s.beamTurns > 0 {
		s.beamTurns--
		if _, more := s.resume(); !more {
			s.beamTurns = 0
		}
		if s.best.makespan < before {
			s.greedy.current.set(s.best.order, s.best.makespan)
		}
		return s.best.makespan < before
	}
	for s.greedy.work = 0; s.greedy.work < turnWork && !s.greedy.stopped(); {
		s.greedy.iterate(&s.best)
	}
	s.beamTurns = s.greedy.work / turnWork * beamTurnsPerGreedy
	return s.best.makespan < before
}

// optimal reports whether the best order is proven optimal.
func (s *sequencer) optimal() bool { return s.beam.proven >= s.best.makespan }
