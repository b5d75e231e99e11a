package hybridflowsearch

import (
	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// searcher is one worker's state.
type searcher struct {
	*profile
	random     splitmix.Source
	stopped    func() bool
	evaluator  *evaluator
	plan       *plan
	dispatcher *hybriddata.Dispatcher
	beam       beam
	// scratch holds a schedule between its construction and its annealing.
	scratch sequences
}

func newSearcher(p *profile, seed uint64, stopped func() bool) *searcher {
	evaluator := newEvaluator(p.shop)
	return &searcher{
		profile: p, random: splitmix.Source(seed), stopped: stopped, evaluator: evaluator, plan: newPlan(p.shop, evaluator),
		dispatcher: p.shop.NewDispatcher(), beam: beam{shop: p.shop}, scratch: p.shop.NewSequences(),
	}
}

// restart makes a schedule from nothing. A wide beam suits long queues, and a
// long annealing suits many stages. An annealed order is seldom the best, but
// finds basins that the beam's forecast overlooks.
func (s *searcher) restart(effort float64, first bool) *member {
	building, rest := int(wideBuildShare*effort), (1-wideBuildShare)*effort
	switch draw := s.random.Float64(); {
	case first || draw < float64(len(s.shop.Jobs))/wideBeamJobs:
		return s.intensify(s.buildByBeam(building), rest)
	case s.random.IntN(annealedOrderEvery) == 0:
		order := s.forecast(usualFocus, usualQueueing).order
		return s.intensify(s.annealOrder(order, annealing{firstOrderTemperature, finalOrderTemperature, building}), rest)
	}
	start := s.buildByBeam(int(narrowBuildShare * effort))
	initial := s.random.LogUniform(leastRestartTemperature, mostRestartTemperature)
	return s.anneal(start, annealing{initial, finalTemperature, int((1 - narrowBuildShare) * effort)})
}

// intensify anneals at a low temperature. That is lower still where the effort is too small to converge again.
func (s *searcher) intensify(start sequences, effort float64) *member {
	scale := min(1, effort/(intensifyEffortFactor*float64(s.operations)*float64(s.operations)))
	return s.anneal(start, annealing{intensifyTemperature * scale, finalTemperature * scale, int(effort)})
}

// improve changes a member of the pool: a few jobs at a time where there are many, and otherwise all at once.
func (s *searcher) improve(from pool, effort float64) *member {
	random := &s.random
	parent := from.pick(random)
	switch {
	case random.Float64() < float64(len(parent.order))/windowJobs:
		return s.annealWindows(parent.sequences, int(effort))
	case random.IntN(crossoverEvery) == 0:
		return s.intensify(s.crossover(parent, from.pick(random), random.IntN(len(parent.order)+1)), effort)
	}
	initial := random.LogUniform(leastReheatTemperature, mostReheatTemperature)
	return s.anneal(parent.sequences, annealing{initial, finalTemperature, int(effort)})
}

// buildByBeam draws a forecast, so that each call leads somewhere else.
func (s *searcher) buildByBeam(effort int) sequences {
	random := &s.random
	s.beam.forecast = s.forecast(random.LogUniform(leastFocus, mostFocus), random.LogUniform(leastQueueing, mostQueueing))
	s.beam.width, s.beam.machineWeight = s.beam.widthFor(effort), hybriddata.Quarters(random.IntN(mostMachineQuarters+1))
	if s.beam.width == 0 {
		s.dispatcher.Decode(s.beam.forecast.order)
		return s.dispatcher.Sequences
	}
	s.beam.build(s.scratch, s.stopped)
	return s.scratch
}

// crossover takes the jobs before a cut as one member has them, and the others as a second has them.
func (s *searcher) crossover(first, second *member, cut int) sequences {
	for m := range s.scratch {
		sequence := s.scratch[m][:0]
		for _, job := range first.sequences[m] {
			if first.place[job] < cut {
				sequence = append(sequence, job)
			}
		}
		for _, job := range second.sequences[m] {
			if first.place[job] >= cut {
				sequence = append(sequence, job)
			}
		}
		s.scratch[m] = sequence
	}
	return s.scratch
}
