package hybridsearch

// searcher is one worker's tools. Efforts count operations timed, so that a run repeats.
type searcher struct {
	*profile
	dice       dice
	stopped    func() bool
	pricer     *pricer
	plan       *plan
	dispatcher *dispatcher
	beam       beam
	// scratch holds a schedule between its construction and its annealing.
	scratch sequences
}

func newSearcher(p *profile, seed uint64, stopped func() bool) *searcher {
	pricer := newPricer(p.shop)
	return &searcher{
		profile: p, dice: dice(seed), stopped: stopped, pricer: pricer, plan: newPlan(p.shop, pricer),
		dispatcher: newDispatcher(p.shop), beam: beam{shop: p.shop}, scratch: p.shop.NewSequences(),
	}
}

// startAfresh makes a schedule from nothing. A wide beam suits long queues, and a
// long annealing suits many stages. An annealed order is seldom the best, but
// finds valleys that the beam's forecast overlooks.
func (s *searcher) startAfresh(effort float64, first bool) *member {
	d := &s.dice
	switch draw := d.unit(); {
	case first || draw < float64(len(s.shop.Jobs))/80:
		return s.polish(s.buildByBeam(int(0.7*effort)), 0.3*effort)
	case d.below(4) == 0:
		return s.polish(s.annealOrder(s.forecast(4, 1).order, cooling{3, 0.5, int(0.7 * effort)}), 0.3*effort)
	}
	return s.anneal(s.buildByBeam(int(0.05*effort)), cooling{d.between(0.6, 3), frozen, int(0.95 * effort)})
}

// polish anneals a schedule within its valley. It stays cooler still where the effort is too small to settle again.
func (s *searcher) polish(start sequences, effort float64) *member {
	settling := min(1, effort/(20*float64(s.operations)*float64(s.operations)))
	return s.anneal(start, cooling{0.5 * settling, frozen * settling, int(effort)})
}

// rework changes a member of the pool: a few jobs at a time where there are many, and otherwise all at once.
func (s *searcher) rework(from pool, effort float64) *member {
	d := &s.dice
	parent := from.pick(d)
	switch {
	case d.unit() < float64(len(parent.order))/70:
		return s.refine(parent.sequences, int(effort))
	case d.below(3) == 0:
		return s.polish(s.splice(parent, from.pick(d), d.below(len(parent.order)+1)), effort)
	}
	return s.anneal(parent.sequences, cooling{d.between(0.4, 2.5), frozen, int(effort)})
}

// buildByBeam draws a forecast, so that each call leads somewhere else.
func (s *searcher) buildByBeam(effort int) sequences {
	s.beam.forecast = s.forecast(s.dice.between(1.5, 16), s.dice.between(0.95, 1.3))
	s.beam.width, s.beam.thrift = s.beam.widthFor(effort), quarters(s.dice.below(4))
	if s.beam.width == 0 {
		s.dispatcher.decode(s.beam.forecast.order)
		return s.dispatcher.sequences
	}
	s.beam.build(s.scratch, s.stopped)
	return s.scratch
}

// splice takes the first jobs of one member as they are, and the others as a second member has them.
func (s *searcher) splice(first, second *member, cut int) sequences {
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
