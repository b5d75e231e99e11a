//go:build !purego

package dualresourcesearch

import (
	"golang.org/x/sys/cpu"

	"example.com/milp/internal/jobshop/dualdata"
)

// The scenarios take most of the annealer's time, and go four at a time with AVX.
// Every slice has a multiple of lanes entries.

func shiftDelays(after, before, rates []float64, repair, from, to float64) {
	if !cpu.X86.HasAVX {
		shiftDelaysPlain(after, before, rates, repair, from, to)
		return
	}
	shiftAVX(after, before, rates, repair, from, to, dualdata.CountTolerance)
}

func priceDelays(data *dualdata.Shop, delays []float64) float64 {
	if !cpu.X86.HasAVX {
		return data.RepairCost(delays)
	}
	mean, worst, deviation := momentsAVX(delays, data.Probabilities)
	return mean + data.WorstWeight*worst + data.DeviationWeight*deviation
}

//go:noescape
func shiftAVX(after, before, rates []float64, repair, from, to, tolerance float64)

//go:noescape
func momentsAVX(delays, probabilities []float64) (mean, worst, deviation float64)
