package shopdata

import (
	"example.com/milp/internal/base/calendar"
	"example.com/milp/problems/shop"
)

// Tariff prices the draw of one kW. Before its first period and after its last, their prices hold.
type Tariff struct {
	// Starts holds the start of each period, and Prices its weighted cost of one kW for a tick.
	Starts []Ticks
	Prices []float64
	// Dearest is the largest size of a price.
	Dearest float64

	before []float64 // the cost from time 0 to each start
	index  calendar.Index
}

func (d *Data) newTariff(inst *shop.Instance, weight float64) *Tariff {
	_, unit := inst.Clock()
	t, cost := &Tariff{}, 0.0
	for _, period := range inst.Prices() {
		start, price := d.Clock.Floor(period.Start), d.Clock.PerTick(weight*period.Price*unit.Hours())
		t.Starts, t.Prices, t.before = append(t.Starts, start), append(t.Prices, price), append(t.before, cost)
		t.Dearest = max(t.Dearest, price, -price)
		cost += price * float64(d.Clock.Floor(period.End)-start)
	}
	t.index = calendar.NewIndex(t.Starts[1:])
	return t
}

// Unweighted gives data from NewWithRoom as they would be with an energy weight of 1.
func (d *Data) Unweighted() *Data {
	meter := *d
	meter.Tariff = d.unweighted
	return &meter
}

// HasTariff reports whether the instance has one, whatever its weight.
func (d *Data) HasTariff() bool { return d.hasHorizon }

// Period is the number of the period that prices a moment.
func (t *Tariff) Period(at Ticks) int { return t.index.Find(at) }

// Until is the cost from time 0 to a moment.
func (t *Tariff) Until(at Ticks) float64 {
	k := t.index.Find(at)
	return t.before[k] + t.Prices[k]*float64(at-t.Starts[k])
}
