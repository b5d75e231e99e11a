package tariff

import (
	"fmt"
	"math"
	"sort"
	"time"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/report/figure"
	"example.com/milp/problems"
)

// Overview is two figures by which a person can tell whether prices were read as they were meant.
type Overview struct {
	// Mean is the price per kWh over the horizon, weighted by time, and Lowest that over the cheapest hour.
	Mean, Lowest float64
	// Cheapest is the first of the cheapest hours, such as "2026-03-02 13:00 to 14:00 CET".
	Cheapest string
}

// PricesOf lists the periods of an instance's tariff, if it has one.
func PricesOf(inst problems.Instance) []problems.Price {
	if priced, ok := inst.(interface{ Prices() []problems.Price }); ok {
		return priced.Prices()
	}
	return nil
}

// OverviewOf reports false for an instance without a tariff.
func OverviewOf(inst problems.Instance) (Overview, bool) {
	prices := PricesOf(inst)
	if len(prices) == 0 {
		return Overview{}, false
	}
	start, unit := time.Time{}, time.Hour
	if clocked, ok := inst.(problems.Clocked); ok {
		start, unit = clocked.Clock()
	}
	horizon, costUpTo := prices[len(prices)-1].End, Integral(prices)
	hour := min(float64(time.Hour)/float64(unit), horizon)
	// The cheapest hour begins or ends where the price changes. Sums that differ by their rounding alone are a tie.
	const rounding = 1e-9
	from, lowest, scale := 0.0, math.Inf(1), 0.0
	for _, period := range prices {
		scale = max(scale, math.Abs(period.Price))
	}
	for _, period := range prices {
		for _, t := range []float64{period.Start, period.End - hour} {
			t = max(0, min(t, horizon-hour))
			mean := (costUpTo(t+hour) - costUpTo(t)) / hour
			if tie := math.Abs(mean-lowest) <= rounding*scale; tie && t < from || !tie && mean < lowest {
				from, lowest = t, mean
			}
		}
	}
	return Overview{costUpTo(horizon) / horizon, lowest, describeHour(start, unit, from, from+hour)}, true
}

// Integral gives the sum of price times length from the horizon's start up to a time.
func Integral(prices []problems.Price) func(t float64) float64 {
	before := make([]float64, len(prices)+1)
	for i, period := range prices {
		before[i+1] = before[i] + (period.End-period.Start)*period.Price
	}
	return func(t float64) float64 {
		i := sort.Search(len(prices)-1, func(i int) bool { return prices[i].End > t })
		return before[i] + (t-prices[i].Start)*prices[i].Price
	}
}

func describeHour(start time.Time, unit time.Duration, from, to float64) string {
	if start.IsZero() || to*float64(unit) >= math.MaxInt64 {
		return fmt.Sprintf("time %s to %s", figure.Short(from), figure.Short(to))
	}
	at := func(t float64) time.Time { return start.Add(time.Duration(t * float64(unit)).Round(time.Second)) }
	return at(from).Format(walltime.Minutes) + " to " + at(to).Format("15:04 MST")
}
