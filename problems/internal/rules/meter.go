package rules

import (
	"sort"
	"time"

	"example.com/milp/problems"
)

// Meter prices the draw of one kW.
type Meter struct {
	periods []problems.Price
	before  []float64 // the sum of price × length over the earlier periods
	hours   float64   // in one unit of time
}

// NewMeter takes at least one period.
func NewMeter(periods []problems.Price, unit time.Duration) Meter {
	m := Meter{periods: periods, before: make([]float64, len(periods)+1), hours: unit.Hours()}
	for k, period := range periods {
		m.before[k+1] = m.before[k] + (period.End-period.Start)*period.Price
	}
	return m
}

// Cost prices time outside the periods as the nearest one.
func (m Meter) Cost(start, length float64) float64 {
	first, last := m.periodAt(start), m.periodAt(start+length)
	if first == last {
		return length * m.periods[first].Price * m.hours
	}
	head := (m.periods[first].End - start) * m.periods[first].Price
	tail := (start - m.periods[last].Start + length) * m.periods[last].Price
	return (head + (m.before[last] - m.before[first+1]) + tail) * m.hours
}

func (m Meter) periodAt(t float64) int {
	return sort.Search(len(m.periods)-1, func(k int) bool { return t < m.periods[k].End })
}
