package hybridsearch

import (
	"math"
	"slices"
)

// frozen is the temperature at which annealing ends.
const frozen = 0.04

// cooling is a geometric fall of temperature, in the profile's units, over an effort.
type cooling struct {
	from, to float64
	effort   int
}

func (s *searcher) temperature(c cooling, spent int) float64 {
	return s.unit * c.from * math.Pow(c.to/c.from, float64(spent)/float64(c.effort))
}

// annealOrder anneals the first stage's order, in place, under a random variant
// of the paper's decoder. One move there changes what takes many on the machines.
func (s *searcher) annealOrder(order []int, c cooling) sequences {
	d, decoder := &s.dice, s.dispatcher
	decoder.haste, decoder.thrift = quarters(d.below(3)), quarters(d.below(4))
	current := slices.Clone(order)
	cost, best := math.Inf(1), math.Inf(1)
	perDecoding := 8*len(order)*len(s.shop.Stages) + 2*moveOverhead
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
	s.plan.load(start)
	best := s.newMember()
	s.cool(best.order, c, best)
	s.plan.load(best.sequences)
	return s.newMember()
}

// newMember copies the plan.
func (s *searcher) newMember() *member {
	m := &member{sequences: s.shop.NewSequences(), cost: s.plan.cost}
	m.sequences.Set(s.plan.sequences)
	m.rank(s.shop, s.plan.ends)
	return m
}

// cool anneals the plan by moves of some jobs, and records in best whatever costs less.
func (s *searcher) cool(jobs []int, c cooling, best *member) {
	const steps = 40
	p, d := s.plan, &s.dice
	began, firmness := p.effort(), d.between(0.4, 1.6)
	for spent := 0; spent < c.effort && best.cost > 0 && !s.stopped(); spent = p.effort() - began {
		temperature := s.temperature(c, spent)
		perTick := firmness * temperature / s.meanLength
		p.press(pressure{onEnds: 3 * perTick / float64(len(s.shop.Stages)), onBusy: 2 * perTick})
		for until := p.effort() + c.effort/steps; p.effort() <= until && !s.stopped(); {
			p.propose(d, jobs)
			if p.settle(p.cost+d.tolerance(temperature)) && p.cost < best.cost {
				best.cost = p.cost
				best.sequences.Set(p.sequences)
			}
		}
	}
}

// refine melts and cools a few neighbouring jobs at a time. Gains in different
// parts of the schedule then add up, where one annealing of all needs luck everywhere at once.
func (s *searcher) refine(start sequences, effort int) *member {
	p, d := s.plan, &s.dice
	p.load(start)
	best, current := s.newMember(), s.newMember()
	for until := p.effort() + effort; p.effort() < until && best.cost > 0 && !s.stopped(); {
		jobs := len(current.order)
		size := min(jobs, 4+d.below(7))
		// Early jobs delay all the others, and so get more turns.
		from := max(0, min(jobs-size, min(d.below(jobs), d.below(2*jobs))-size/2))
		window := current.order[from : from+size]
		s.cool(window, cooling{d.between(0.5, 4), frozen, min(effort, 30*size*len(s.shop.Stages)*(200+s.operations/2))}, best)
		if p.cost <= current.cost+d.tolerance(0.2*s.unit) {
			current = s.newMember()
		} else {
			p.load(current.sequences)
		}
	}
	return s.anneal(best.sequences, cooling{})
}
