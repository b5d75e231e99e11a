package dualresourcesearch

import (
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobgraph"
)

// repairs prices the scenarios, which depend on the machines' loads alone.
type repairs struct {
	data *dualdata.Shop
	shop *jobgraph.Shop
	// breaks says which machines ever cost time.
	breaks []bool
	loads  []ticks
	// delays is by scenario, and tried is what they would be after the change last priced.
	delays, tried []float64
	cost          float64
}

func newRepairs(data *dualdata.Shop, shop *jobgraph.Shop) *repairs {
	scenarios := len(data.Probabilities)
	return &repairs{
		data: data, shop: shop, breaks: breakingMachines(data), loads: make([]ticks, shop.Machines),
		delays: make([]float64, scenarios), tried: make([]float64, scenarios),
	}
}

func breakingMachines(data *dualdata.Shop) []bool {
	breaks := make([]bool, len(data.Machines))
	for m, rates := range data.Rates {
		breaks[m] = data.RepairTimes[m] > 0 && slices.Max(rates) > 0
	}
	return breaks
}

// reset prices the modes of all operations afresh.
func (r *repairs) reset(modes []int32) {
	clear(r.loads)
	for _, mode := range modes[1 : r.shop.Steps+1] {
		r.loads[r.shop.Modes[mode].Uses[jobgraph.OnMachine]] += r.shop.Modes[mode].Time
	}
	clear(r.delays)
	for machine, load := range r.loads {
		r.shift(r.delays, r.delays, int32(machine), 0, load)
	}
	r.cost = priceDelays(r.data, r.delays)
}

// try gives the cost if one operation went from one mode to another.
func (r *repairs) try(from, to *jobgraph.Mode) float64 {
	left, entered := from.Uses[jobgraph.OnMachine], to.Uses[jobgraph.OnMachine]
	if left == entered {
		r.shift(r.tried, r.delays, left, r.loads[left], r.loads[left]-from.Time+to.Time)
	} else {
		r.shift(r.tried, r.delays, left, r.loads[left], r.loads[left]-from.Time)
		r.shift(r.tried, r.tried, entered, r.loads[entered], r.loads[entered]+to.Time)
	}
	return priceDelays(r.data, r.tried)
}

// keep makes the change that was last tried, and cost so much.
func (r *repairs) keep(from, to *jobgraph.Mode, cost float64) {
	r.loads[from.Uses[jobgraph.OnMachine]] -= from.Time
	r.loads[to.Uses[jobgraph.OnMachine]] += to.Time
	r.delays, r.tried, r.cost = r.tried, r.delays, cost
}

func (r *repairs) shift(after, before []float64, machine int32, from, to ticks) {
	if !r.breaks[machine] {
		copy(after, before)
		return
	}
	unit := r.shop.Unit
	shiftDelays(after, before, r.data.Rates[machine], r.data.RepairTimes[machine], float64(from)*unit, float64(to)*unit)
}
