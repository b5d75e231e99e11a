package prover

import (
	"cmp"
	"math"
	"slices"
)

// relaxation is the Lagrangian relaxation of the resources' capacities. No resource is busy for longer
// than the makespan less its idle time. With a price on each resource, those limits move into the cost,
// and each choice takes its cheapest option alone. At the best prices that is as strong as the linear
// programme over the loads, and as a sum it prunes options throughout the search.
type relaxation struct {
	// ways holds the options of each choice, and options their number.
	ways    [][]way
	options int
	// meanCost is that of taking options at random.
	meanCost float64
	// These go by resource. The last entry is for the makespan's own lower bound.
	idle, spans, steps, prices, bestPrices, rootPrices []float64
	// atNode is the relaxed sum at a node's own prices, and credit what may be spent on finding those.
	atNode sum
	credit int
}

type way struct {
	option literal
	cost   float64
	loads  []load
	// share is its price, and then the part of its choice that it gets.
	share float64
}

type load struct {
	resource int
	time     float64
}

func newRelaxation(n *network) relaxation {
	count := len(n.Resources) + 1
	r := relaxation{
		idle: make([]float64, count), spans: make([]float64, count), steps: make([]float64, count),
		prices: make([]float64, count), bestPrices: make([]float64, count), rootPrices: make([]float64, count),
		atNode: n.modelSums[relaxedSum].clone(),
	}
	for c, options := range n.options {
		r.ways = append(r.ways, make([]way, len(options)))
		for o, option := range options {
			r.ways[c][o] = way{option: option, cost: n.Choices[c][o]}
			r.options, r.meanCost = r.options+1, r.meanCost+n.Choices[c][o]/float64(len(options))
		}
	}
	n.eachLoad(func(choice, option, resource int, time Ticks) {
		w := &r.ways[choice][option]
		w.loads = append(w.loads, load{resource, float64(time)})
		if n.LoadCost != nil && resource < len(n.LoadCost.Slopes) {
			w.cost += n.LoadCost.Slopes[resource] * float64(time)
		}
	})
	return r
}

func (w *way) price(prices []float64) float64 {
	price := w.cost
	for _, l := range w.loads {
		price += prices[l.resource] * l.time
	}
	return price
}

// relax finds prices for the bounds at the root, and makes them the relaxed sum's.
func (s *solver) relax() {
	r := &s.relaxation
	if len(s.sums[relaxedSum].choices) == 0 {
		return
	}
	s.measureIdleTimes()
	most := float64(s.upper(s.makespan))
	rounds, temperature := min(max(relaxationWork/r.options, fewestPriceRounds), mostPriceRounds), firstTemperature
	if slices.Max(r.rootPrices) > 0 {
		rounds, temperature = rounds/warmRoundsDivisor, warmTemperature
		copy(r.prices, r.rootPrices)
	} else {
		for i := range r.prices {
			r.prices[i] = cmp.Or(s.MakespanWeight, r.meanCost/max(most, 1)) / float64(len(r.prices))
		}
	}
	s.findPrices(rounds, temperature, lastTemperature, math.Inf(1))
	copy(r.rootPrices, r.bestPrices)
	s.adoptPrices(&s.sums[relaxedSum])
	s.schedule(int32(len(s.resources) + relaxedSum))
}

// loadsFit prices the options that are left at a node, as often as that pays. If they
// cannot keep the limit it reports false, and the premises explain that.
func (s *solver) loadsFit() bool {
	r := &s.relaxation
	price := r.options * nodePriceRounds
	r.credit = min(r.credit+nodeCredit, mostNodeTries*price)
	if len(r.atNode.choices) == 0 || len(s.levels) == 0 || r.credit < price {
		return true
	}
	r.credit -= price
	room := s.limit()
	for _, term := range r.atNode.terms[:len(r.atNode.terms)-2] {
		room -= term.cost(s.lower[term.view])
	}
	copy(r.prices, r.rootPrices)
	if s.findPrices(nodePriceRounds, firstNodeTemperature, lastNodeTemperature, room) <= room {
		return true
	}
	s.adoptPrices(&r.atNode)
	r.atNode.limit = s.limit()
	excess := s.least(&r.atNode) - s.limit()
	if excess <= 0 {
		return true
	}
	r.credit, s.premises = r.credit+nodeReward*price, s.premises[:0]
	s.explainExcess(&r.atNode, wholeSum, excess, int32(len(s.events)))
	return false
}

// findPrices moves the prices until their bound exceeds enough, keeps the best of them, and gives that bound.
//
// The bound has a kink wherever two options tie, and subgradient steps stall there. So each choice is
// spread over its options by a softmin whose temperature falls, and each price has a step of its own
// that grows while its direction holds (Riedmiller and Braun 1993).
func (s *solver) findPrices(rounds int, temperature, last, enough float64) float64 {
	r := &s.relaxation
	most := -float64(s.root[s.makespan^1])
	for i := range r.steps {
		r.steps[i] = temperature
	}
	best, cooling := math.Inf(-1), math.Pow(last/temperature, 1/float64(rounds))
	for range rounds {
		s.work += r.options * 2
		bound, total, weighted := s.spreadLoads(temperature), 0.0, 0.0
		for i, price := range r.prices {
			bound, total, weighted = bound+price*r.idle[i], total+price, weighted+price*r.spans[i]
		}
		bound -= max(0, total-s.MakespanWeight) * most
		if bound > best {
			best = bound
			copy(r.bestPrices, r.prices)
		}
		if total == 0 || best > enough {
			break
		}
		// Prices that sum to the makespan's weight leave it no cost of its own. Only a limit on it pays for more.
		if s.MaxMakespan == nil {
			r.movePrices(weighted/total, s.MakespanWeight, s.MakespanWeight)
		} else {
			r.movePrices(most, s.MakespanWeight, s.MakespanWeight+mostPriceFactor*r.meanCost/max(most, 1))
		}
		temperature *= cooling
	}
	return best
}

// movePrices raises the prices of the spans above a target, lowers the others, and keeps their sum within limits.
func (r *relaxation) movePrices(target, least, most float64) {
	total, floor := 0.0, slices.Max(r.prices)*leastPriceShare
	for i, span := range r.spans {
		if (span > target) == (r.steps[i] > 0) {
			r.steps[i] = max(-mostPriceStep, min(r.steps[i]*priceStepGrowth, mostPriceStep))
		} else {
			r.steps[i] *= -priceStepCut
		}
		r.prices[i] = max(r.prices[i]*math.Exp(r.steps[i]), floor)
		total += r.prices[i]
	}
	for i := range r.prices {
		r.prices[i] *= max(least, min(total, most)) / total
	}
}

// measureIdleTimes finds how long each resource must stand idle at the start and at the end.
func (s *solver) measureIdleTimes() {
	least := s.lower[s.makespan]
	for r := range s.Resources {
		head, tail := least, least
		for _, m := range s.resources[2*r].members {
			if !s.fails(m.present) {
				head, tail = min(head, s.earliest(m.start)), min(tail, s.tails[m.task])
			}
		}
		// A resource that is left unused is idle for no longer than the makespan.
		s.relaxation.idle[r] = float64(min(head+tail, least))
	}
	s.relaxation.idle[len(s.Resources)] = float64(least)
}

// spreadLoads sets the spans, with each choice shared among the options whose price is within
// about a temperature, as a share, of the least. It returns the sum of the least prices.
func (s *solver) spreadLoads(temperature float64) (sum float64) {
	r := &s.relaxation
	copy(r.spans, r.idle)
	for _, ways := range r.ways {
		least, total := math.Inf(1), 0.0
		for i := range ways {
			ways[i].share = math.Inf(1)
			if !s.fails(ways[i].option) {
				ways[i].share = ways[i].price(r.prices)
			}
			least = min(least, ways[i].share)
		}
		sum += least
		width := temperature*least + math.SmallestNonzeroFloat64
		for i := range ways {
			// This falls much as exp(-x) does, at a fraction of the cost.
			x := max(0, 1-(ways[i].share-least)/width/4)
			ways[i].share = x * x * x * x
			total += ways[i].share
		}
		for i := range ways {
			if share := ways[i].share / total; share > 0 {
				for _, l := range ways[i].loads {
					r.spans[l.resource] += share * l.time
				}
			}
		}
	}
	return sum
}

// adoptPrices writes the best prices into a relaxed sum.
func (s *solver) adoptPrices(relaxed *sum) {
	r := &s.relaxation
	weight, next := s.MakespanWeight, 0
	relaxed.constant = 0
	for i, price := range r.bestPrices[:len(s.Resources)] {
		weight, relaxed.constant = weight-price, relaxed.constant+price*r.idle[i]
	}
	for _, ways := range r.ways {
		if len(ways) == 1 {
			relaxed.constant += ways[0].price(r.bestPrices)
			continue
		}
		for i := range ways {
			relaxed.choices[next][i] = pricedOption{ways[i].option, ways[i].price(r.bestPrices)}
		}
		relaxed.choices[next].sort()
		next++
	}
	// A negative weight is a positive one on the time by which the makespan falls short of its limit.
	most, terms := -s.root[s.makespan^1], relaxed.terms[len(relaxed.terms)-2:]
	terms[0].weight, terms[1].weight, terms[1].threshold = max(0, weight), max(0, -weight), -most
	relaxed.constant += min(0, weight) * float64(most)
}
