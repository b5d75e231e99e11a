package toudata

import (
	"math"
	"slices"

	"example.com/milp/problems"
)

// Tariff is a price as a step function of time. Outside the horizon the nearest
// period's price holds, so that a rounding error does no harm.
type Tariff struct {
	// Period k lasts from Edges[k] to Edges[k+1]. Neighbours differ in price.
	Edges, Prices []float64

	before []float64 // the integral of the price up to each edge
	ends   []float64 // of each period; the last never ends
}

func newTariff(periods []problems.Price) Tariff {
	t := Tariff{Edges: []float64{periods[0].Start}, before: []float64{0}}
	for k, period := range periods {
		if k+1 < len(periods) && periods[k+1].Price == period.Price {
			continue
		}
		last := len(t.Prices)
		t.before = append(t.before, t.before[last]+period.Price*(period.End-t.Edges[last]))
		t.Edges, t.Prices = append(t.Edges, period.End), append(t.Prices, period.Price)
	}
	t.ends = append(slices.Clone(t.Edges[1:len(t.Prices)]), math.MaxFloat64)
	return t
}

// mirrored is the tariff in negated time, where what follows a moment precedes it.
func (t *Tariff) mirrored() Tariff {
	periods := make([]problems.Price, 0, len(t.Prices))
	for k, price := range slices.Backward(t.Prices) {
		periods = append(periods, problems.Price{Start: -t.Edges[k+1], End: -t.Edges[k], Price: price})
	}
	return newTariff(periods)
}

// Smoothed is the shop with runs of short periods replaced by their mean price,
// so that a typical job meets only a few. It is s itself if that holds already.
// Its orders are quick to time, and its costs are nearly right.
func (s *Shop) Smoothed() *Shop {
	const (
		mostPerJob, smoothedPerJob = 12, 5 // periods under a typical job: timing it takes a step for each
		fewPeriods                 = 200   // are quick to time however short they are
		mostSpansPerJob            = 100   // limits the periods left in a horizon that is nearly all idle
	)
	work := 0.0
	for job, machines := range s.Eligible {
		work += s.Op(job, machines[job%len(machines)]).Span()
	}
	typical := max(work/float64(len(s.Jobs)), s.Horizon/float64(mostSpansPerJob*len(s.Jobs)))
	if float64(len(s.Tariff.Prices)) <= max(fewPeriods, mostPerJob*s.Horizon/typical) {
		return s
	}
	var periods []problems.Price
	start := 0.0
	for _, end := range s.Tariff.Edges[1:] {
		if length := end - start; length > 0 && (length >= typical/smoothedPerJob || end == s.Horizon) {
			periods = append(periods, problems.Price{Start: start, End: end, Price: s.Tariff.Integral(start, length) / length})
			start = end
		}
	}
	smooth := *s
	smooth.Tariff = newTariff(periods)
	smooth.mirror = smooth.Tariff.mirrored()
	return &smooth
}

// PeriodAt is the period that holds a moment.
func (t *Tariff) PeriodAt(moment float64) int {
	low, high := 0, len(t.Prices)-1
	for low < high {
		if middle := (low + high) / 2; moment < t.Edges[middle+1] {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// Integral is the integral of the price over a stretch of time.
func (t *Tariff) Integral(start, length float64) float64 {
	return t.across(t.PeriodAt(start), t.PeriodAt(start+length), start, length)
}

// across is Integral for a stretch whose first and last periods are known.
func (t *Tariff) across(first, last int, start, length float64) float64 {
	if first == last {
		return length * t.Prices[first]
	}
	head, tail := t.Edges[first+1]-start, start-t.Edges[last]+length
	return head*t.Prices[first] + (t.before[last] - t.before[first+1]) + tail*t.Prices[last]
}
