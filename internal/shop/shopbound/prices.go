package shopbound

import (
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
)

// stint is some open time of a calendar, in a row.
type stint struct {
	calendar *calendar.Calendar
	length   ticks
}

// priceTable holds, for each period of the tariff, the lowest mean price of a stint that starts in it.
type priceTable struct {
	prices []float64
	// cheaper is the next period of a lower price.
	cheaper []int
}

type priceTables map[stint]*priceTable

// lowestMeanPrice bounds the mean price of a stint between two moments. Once
// the tables have mostPrices, a stint of a new length pays only the price of its cheapest tick.
func (b *bounder) lowestMeanPrice(tables priceTables, s stint, from, to ticks) float64 {
	table := tables[s]
	if table == nil && len(tables)*len(b.Tariff.Prices) > mostPrices {
		s.length = 1
		table = tables[s]
	}
	if table == nil {
		table = b.newPriceTable(s)
		tables[s] = table
	}
	k, last := b.Tariff.Period(from), b.Tariff.Period(to-s.length)
	for table.cheaper[k] <= last {
		k = table.cheaper[k]
	}
	return table.prices[k]
}

func (b *bounder) newPriceTable(s stint) *priceTable {
	t := &priceTable{b.meanPrices(s), make([]int, len(b.Tariff.Prices))}
	for k := range slices.Backward(t.prices) {
		next := k + 1
		for next < len(t.prices) && t.prices[next] >= t.prices[k] {
			next = t.cheaper[next]
		}
		t.cheaper[k] = next
	}
	return t
}

// meanPrices slides a stint through open time. Its cost is linear between the places where its start or its
// end meets a new period, so that only those count. The price is infinite in a period in which it cannot start.
func (b *bounder) meanPrices(s stint) []float64 {
	prices := b.Tariff.Prices
	worked, cost := []ticks{s.calendar.Worked(b.period(0).From)}, []float64{0}
	for k, price := range prices {
		worked = append(worked, s.calendar.Worked(b.period(k).To))
		cost = append(cost, cost[k]+price*float64(worked[k+1]-worked[k]))
	}
	means := slices.Repeat([]float64{math.Inf(1)}, len(prices))
	for first, last, start := 0, 0, worked[0]; first < len(prices) && last < len(prices); {
		switch end := start + s.length; {
		case start >= worked[first+1]:
			first++
		case end > worked[last+1]:
			last++
		default: // The stint can slide by some ticks with its first and its last tick in these periods.
			slide := min(worked[first+1]-1-start, worked[last+1]-end)
			sum := cost[last] - cost[first] + prices[last]*float64(end-worked[last]) -
				prices[first]*float64(start-worked[first]) + min(0, prices[last]-prices[first])*float64(slide)
			means[first], start = min(means[first], sum/float64(s.length)), start+slide+1
		}
	}
	return means
}
