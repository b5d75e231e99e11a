package shopbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/shop/shopdata"
)

// withEnergy bounds the cost of energy and of the jobs' delays together, given a bound on the latter.
func (b *bounder) withEnergy(backlog float64) float64 {
	if b.Tariff == nil {
		return backlog
	}
	bound := backlog + b.fillCheapestPeriods()
	for i, cost := range b.waitForCheapestPeriods() {
		bound = max(bound, cost+(1-delayShares[i])*backlog)
	}
	return bound
}

// period is a period of the tariff.
func (b *bounder) period(k int) calendar.Span {
	if k+1 == len(b.Tariff.Starts) {
		return calendar.Span{From: b.Tariff.Starts[k], To: b.Horizon}
	}
	return calendar.Span{From: b.Tariff.Starts[k], To: b.Tariff.Starts[k+1]}
}

// fillCheapestPeriods buys all energy at the lowest price, and adds what each area must pay above that even if its
// most powerful work gets its cheapest open time.
func (b *bounder) fillCheapestPeriods() (cost float64) {
	prices, byPrice := b.Tariff.Prices, numbering.Below(len(b.Tariff.Prices))
	slices.SortFunc(byPrice, func(x, y int) int { return cmp.Compare(prices[x], prices[y]) })
	lowest := prices[byPrice[0]]
	atLowest := func(mode *shopdata.Mode) float64 { return lowest * mode.Power * duration(mode) }
	for j := range b.Jobs {
		cost += b.leastOfJob(j, func(o int) float64 { return b.leastOfOp(o, atLowest) })
	}
	type draw struct{ power, time float64 }
	for _, a := range b.areas {
		var draws []draw
		head := calendar.Forever
		for _, o := range a.ops {
			if len(b.Jobs[b.Ops[o].Job].Routes) == 1 {
				draws, head = append(draws, draw{b.leastOfOp(o, power), b.leastOfOp(o, duration)}), min(head, b.head[o])
			}
		}
		slices.SortFunc(draws, func(x, y draw) int { return cmp.Compare(y.power, x.power) })
		for i := 0; i < len(byPrice) && len(draws) > 0; i++ {
			span := b.period(byPrice[i])
			for room := float64(a.opened(span.To) - a.opened(max(span.From, head))); room > 0 && len(draws) > 0; {
				time := min(room, draws[0].time)
				cost += (prices[byPrice[i]] - lowest) * draws[0].power * time
				room, draws[0].time = room-time, draws[0].time-time
				if draws[0].time == 0 {
					draws = draws[1:]
				}
			}
		}
	}
	return cost
}

// waitForCheapestPeriods lets each job choose its end alone, and each operation the cheapest time that is open
// to it by then. It gives the cost of that energy together with each of the delayShares of the cost of the delays.
func (b *bounder) waitForCheapestPeriods() (costs [len(delayShares)]float64) {
	tables := priceTables{}
	energy := func(j int, end ticks) float64 {
		return b.leastOfJob(j, func(o int) float64 {
			latestEnd := end - b.tail[o]
			if b.tail[o] == unlinked {
				latestEnd = b.Horizon
			}
			priced, price := stint{}, 0.0 // The machines of a work centre tend to be alike.
			return b.leastOfOp(o, func(mode *shopdata.Mode) float64 {
				if mode.Power == 0 || mode.Duration == 0 {
					return 0
				}
				if own := (stint{mode.Calendar, mode.Duration}); own != priced {
					priced, price = own, b.lowestMeanPrice(tables, own, b.head[o], latestEnd)
				}
				return mode.Power * duration(mode) * price
			})
		})
	}
	for j, job := range b.Jobs {
		least := slices.Repeat([]float64{math.Inf(1)}, len(delayShares))
		first, last := b.cheapestEnd[j], min(job.Deadline, b.Horizon)
		if b.FlowWeight == 0 {
			first = max(first, job.Due)
		}
		first = min(first, last)
		for step, from := 0, first; step <= delaySteps; step++ {
			to := first + (last-first)>>(delaySteps-step)
			delay, drawn := b.delayCost(j, from), energy(j, to)
			for i, share := range delayShares {
				least[i] = min(least[i], share*delay+drawn)
			}
			from = to
		}
		for i := range costs {
			costs[i] += least[i]
		}
	}
	if math.IsInf(costs[0], 1) { // Some job can never run, and so any bound holds.
		clear(costs[:])
	}
	return costs
}
