package shopdata

import (
	"slices"

	"example.com/milp/internal/base/timegrid"
)

// Granularity divides every cost, or is 0.
func (d *Data) Granularity() float64 {
	costs := []float64{d.MakespanWeight, d.SetupWeight, d.FlowWeight}
	for _, job := range d.Jobs {
		costs = append(costs, job.TardinessWeight, job.EarlinessWeight)
	}
	if d.Tariff == nil {
		return timegrid.Of(costs).Step()
	}
	var powers []float64
	for _, op := range d.Ops {
		for _, mode := range op.Modes {
			powers = append(powers, mode.Power)
		}
	}
	step := timegrid.Of(powers).Step()
	if step == 0 && slices.ContainsFunc(powers, func(power float64) bool { return power > 0 }) {
		return 0
	}
	for _, price := range d.Tariff.Prices {
		costs = append(costs, price*step)
	}
	return timegrid.Of(costs).Step()
}
