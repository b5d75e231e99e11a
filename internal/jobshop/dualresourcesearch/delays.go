package dualresourcesearch

import (
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
)

// lanes is the number of scenarios that one vector instruction takes.
const lanes = 4

// padScenarios copies a shop, and adds scenarios with no chance and no breakdown
// up to a multiple of lanes.
func padScenarios(data *dualdata.Shop) *dualdata.Shop {
	padded, zeros := *data, make([]float64, (lanes-len(data.Probabilities)%lanes)%lanes)
	padded.Probabilities, padded.Rates = slices.Concat(data.Probabilities, zeros), nil
	for _, rates := range data.Rates {
		padded.Rates = append(padded.Rates, slices.Concat(rates, zeros))
	}
	return &padded
}

// shiftDelaysPlain sets after to before plus the repairs that a machine's change of load brings.
func shiftDelaysPlain(after, before, rates []float64, repair, from, to float64) {
	for s, rate := range rates {
		after[s] = before[s] + repair*(dualdata.Breakdowns(rate, to)-dualdata.Breakdowns(rate, from))
	}
}
