package prover

import (
	"cmp"
	"math"
	"slices"
)

// A sum keeps some costs within a limit: the objective, a relaxation of it, or a resource's load.
// Propagation takes time linear in its terms and options.
type sum struct {
	terms           []term
	choices         []choiceCosts
	constant, limit float64
	// leastStep is the smallest change of a bound worth making. Where earliness and tardiness
	// pull against each other, bounds would otherwise close in one tick at a time.
	leastStep Ticks
}

// A term costs its weight for each unit by which a view exceeds a threshold.
type term struct {
	view      view
	threshold Ticks
	weight    float64
}

func (t term) cost(value Ticks) float64 { return t.weight * float64(max(0, value-t.threshold)) }

// choiceCosts lists a choice's options, cheapest first.
type choiceCosts []pricedOption

type pricedOption struct {
	option literal
	cost   float64
}

func (c choiceCosts) sort() {
	slices.SortStableFunc(c, func(a, b pricedOption) int { return cmp.Compare(a.cost, b.cost) })
}

func (s sum) clone() sum {
	s.terms, s.choices = slices.Clone(s.terms), slices.Clone(s.choices)
	for i := range s.choices {
		s.choices[i] = slices.Clone(s.choices[i])
	}
	return s
}

// cheapest is the first option that is left.
func (t *trail) cheapest(options choiceCosts) int {
	i := 0
	for i < len(options)-1 && t.fails(options[i].option) {
		i++
	}
	return i
}

func (t *trail) cheapestAt(options choiceCosts, at int32) int {
	i := 0
	for i < len(options)-1 && t.heldAt(options[i].option.not(), at) {
		i++
	}
	return i
}

// least is the lowest value that a sum can still take.
func (t *trail) least(sum *sum) float64 {
	total := sum.constant
	for _, term := range sum.terms {
		total += term.cost(t.lower[term.view])
	}
	for _, options := range sum.choices {
		total += options[t.cheapest(options)].cost
	}
	return total
}

// A reason's detail names the term or, counting on, the choice that was pruned.
const wholeSum = -1

func (s *solver) propagateSum(index int32) bool {
	sum := &s.sums[index]
	s.work += len(sum.terms) + 2*len(sum.choices)
	slack := sum.limit - s.least(sum)
	if slack < 0 {
		return s.set(never, reason{bySum, index, wholeSum})
	}
	for i, term := range sum.terms {
		from := max(s.lower[term.view], term.threshold)
		if room := slack / term.weight; room < float64(s.upper(term.view)-from-s.leastStep(sum, term.view)) {
			s.set(atMost(term.view, from+Ticks(room)), reason{bySum, index, int32(i)})
		}
	}
	for i, options := range sum.choices {
		most := options[s.cheapest(options)].cost + slack
		for k := len(options) - 1; options[k].cost > most; k-- {
			if !s.set(options[k].option.not(), reason{bySum, index, int32(len(sum.terms) + i)}) {
				return false
			}
		}
	}
	return true
}

// leastStep is the smallest change worth making to a term's view.
func (n *network) leastStep(sum *sum, v view) Ticks {
	if n.isSlotCost(v) {
		return costUnits / stepsPerCost
	}
	return sum.leastStep
}

// explainSum names the bounds and the lost options that take a sum past its limit if a literal fails.
func (s *solver) explainSum(l literal, why reason, at int32) {
	sum, pruned := &s.sums[why.index], int(why.detail)
	excess := sum.constant - sum.limit
	for i, term := range sum.terms {
		if i == pruned {
			excess += term.cost(l.not().value())
		} else {
			excess += term.cost(s.lowerAt(term.view, at))
		}
	}
	for i, options := range sum.choices {
		k := 0
		if len(sum.terms)+i == pruned {
			for options[k].option != l.not() {
				k++
			}
		} else {
			k = s.cheapestAt(options, at)
		}
		excess += options[k].cost
	}
	s.explainExcess(sum, pruned, excess, at)
}

// explainExcess names what makes a sum's parts, but for one, as costly as they were.
// It spends the excess on saying less.
func (s *solver) explainExcess(sum *sum, skipped int, excess float64, at int32) {
	excess -= roundingShare * (math.Abs(sum.limit) + math.Abs(excess))
	for i, options := range sum.choices {
		if len(sum.terms)+i == skipped {
			continue
		}
		k := s.cheapestAt(options, at)
		cost, needed := options[k].cost, 0
		for cost-options[needed].cost >= excess && needed < k && options[needed].cost < cost {
			needed++
		}
		// A choice is left out whole or not at all: half-way clauses are no shorter, and prune less.
		if needed > s.cheapestAt(options, 0) {
			for needed < k && options[needed].cost < cost {
				needed++
			}
		}
		if needed > 1 && s.heldAt(options[k].option, at) {
			s.premises = append(s.premises, options[k].option)
			continue
		}
		excess -= cost - options[needed].cost
		for _, lost := range options[:needed] {
			s.premises = append(s.premises, lost.option.not())
		}
	}
	first := len(s.premises)
	for i, term := range sum.terms {
		value := s.lowerAt(term.view, at)
		switch rise := term.cost(value) - term.cost(s.root[term.view]); {
		case i == skipped || rise == 0:
		case rise < excess:
			excess -= rise
		default:
			s.termWeights[len(s.premises)-first] = term.weight
			s.premises = append(s.premises, atLeast(term.view, value))
		}
	}
	for i, l := range s.premises[first:] {
		if excess <= 0 {
			break
		}
		spare := Ticks(excess / s.termWeights[i] / float64(len(s.premises)-first-i))
		s.premises[first+i], excess = atLeast(l.view(), l.value()-spare), excess-float64(spare)*s.termWeights[i]
	}
}
