package hybridsearch

import (
	"math"
	"slices"
)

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

// cooling is a geometric fall of temperature, in the profile's units, over an effort.
type cooling struct {
	from, to float64
	effort   int
}

func (s *searcher) temperature(c cooling, spent int) float64 {
	return s.unit * c.from * math.Pow(c.to/c.from, float64(spent)/float64(c.effort))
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

// annealOrder anneals the first stage's order, in place, under a random variant
// of the paper's decoder. One move there changes what takes many on the machines.
func (s *searcher) annealOrder(order []int, c cooling) sequences {
	d, decoder := &s.dice, s.dispatcher
	decoder.haste, decoder.thrift = quarters(d.below(3)), quarters(d.below(4))
	current := slices.Clone(order)
	cost, best := math.Inf(1), math.Inf(1)
	perDecoding := 4*len(order)*len(s.shop.Stages) + 2*moveOverhead
	for spent, timed := 0, s.pricer.timer.Work; spent < c.effort && !s.stopped(); spent += perDecoding {
		from, to, swap := d.below(len(order)), -1, d.below(2) == 0
		for to < 0 || to >= len(order) {
			to = from + d.step(len(order))*min(len(order)-1, 1+d.below(2))
		}
		rearrange(current, from, to, swap)
		decoder.decode(current)
		limit := cost + d.tolerance(s.temperature(c, spent))
		if priced := s.pricer.price(decoder.sequences, decoder.ends, limit); priced > limit {
			rearrange(current, to, from, swap)
		} else if cost = priced; cost < best {
			best = cost
			copy(order, current)
		}
		spent, timed = spent+s.pricer.timer.Work-timed, s.pricer.timer.Work
	}
	decoder.decode(order)
	return decoder.sequences
}

func rearrange(order []int, from, to int, swap bool) {
	if swap {
		order[from], order[to] = order[to], order[from]
	} else {
		shift(order, from, to)
	}
}

// anneal searches over every machine's sequence, and gives the best that it meets.
func (s *searcher) anneal(start sequences, c cooling) *member {
	p, d := s.plan, &s.dice
	p.load(start)
	best := &member{sequences: s.shop.NewSequences(), cost: p.cost}
	best.sequences.Set(start)
	began := p.effort()
	for spent := 0; spent < c.effort && best.cost > 0 && !s.stopped(); spent = p.effort() - began {
		temperature := s.temperature(c, spent)
		for until := p.effort() + c.effort/200; p.effort() <= until && !s.stopped(); {
			p.propose(d)
			if p.settle(p.cost+d.tolerance(temperature)) && p.cost < best.cost {
				best.cost = p.cost
				best.sequences.Set(p.sequences)
			}
		}
	}
	p.load(best.sequences)
	best.rank(s.shop, p.ends)
	return best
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
