package shopbound

import (
	"cmp"
	"slices"

	"example.com/milp/internal/base/calendar"
)

// backlog bounds the sum of the jobs' delayCost. It cuts the time up to the makespan into stretches. In each, every job
// that is not done at its end costs its weight, and enough such jobs must be left to relieve each overloaded centre.
func (b *bounder) backlog(makespan ticks, stopped func() bool) (cost float64) {
	first, visits := makespan, 1
	for j, end := range b.cheapestEnd {
		if b.FlowWeight == 0 {
			end = max(end, b.Jobs[j].Due)
		}
		first = min(first, end)
	}
	for _, c := range b.centres {
		visits += len(c.visits)
	}
	stretch := 1 + (makespan-first)/ticks(min(max(backlogWork/visits, fewestMoments), mostMoments))
	late := cover{weights: make([]float64, len(b.Jobs)), charged: make([]float64, len(b.Jobs))}
	for from := first; from < makespan && !stopped(); from += stretch {
		for j := range late.weights {
			late.weights[j] = b.delayCost(j, from+stretch) - b.delayCost(j, from)
		}
		late.rows = late.rows[:0]
		for _, c := range b.centres {
			excess, count := c.overload(func(v *visit) ticks {
				if late.weights[v.job] > 0 {
					return from + stretch - 1 - v.tail
				}
				return calendar.Forever
			})
			if excess > 0 {
				late.rows = append(late.rows, row{visits: c.visits[:count], excess: excess})
			}
		}
		cost += late.bound()
	}
	return cost
}

// cover asks for the lightest set of jobs that takes each row's excess of work away. Jobs of no weight are not counted.
type cover struct {
	weights []float64
	rows    []row
	// charged is what each job's work costs at the rows' prices.
	charged []float64
	offers  []offer
}

type row struct {
	visits        []visit
	excess, price float64
}

// offer is work that a job takes away once its price is so high.
type offer struct{ price, work float64 }

// bound solves the dual of the linear relaxation by coordinate ascent. Any prices give a bound.
func (c *cover) bound() (bound float64) {
	clear(c.charged)
	for range min(len(c.rows), priceSweeps) {
		for r := range c.rows {
			c.reprice(&c.rows[r])
		}
	}
	for _, r := range c.rows {
		bound += r.price * r.excess
	}
	for j, weight := range c.weights {
		if weight > 0 {
			bound -= max(0, c.charged[j]-weight)
		}
	}
	return max(0, bound)
}

// reprice gives a row the lowest price at which enough jobs leave, given the prices of the others.
func (c *cover) reprice(r *row) {
	c.offers = c.offers[:0]
	for _, v := range r.visits {
		if weight := c.weights[v.job]; weight > 0 {
			c.offers = append(c.offers, offer{r.price + (weight-c.charged[v.job])/v.work, v.work})
		}
	}
	slices.SortFunc(c.offers, func(x, y offer) int { return cmp.Compare(x.price, y.price) })
	price := 0.0
	for i, left := 0, r.excess; i < len(c.offers) && left > 0; i++ {
		price, left = max(0, c.offers[i].price), left-c.offers[i].work
	}
	for _, v := range r.visits {
		c.charged[v.job] += (price - r.price) * v.work
	}
	r.price = price
}
