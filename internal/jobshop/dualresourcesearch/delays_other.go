//go:build !amd64 || purego

package dualresourcesearch

import "example.com/milp/internal/jobshop/dualdata"

func shiftDelays(after, before, rates []float64, repair, from, to float64) {
	shiftDelaysPlain(after, before, rates, repair, from, to)
}

func priceDelays(data *dualdata.Shop, delays []float64) float64 { return data.RepairCost(delays) }
