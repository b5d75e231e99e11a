package flowfront

import (
	"context"
	"math"
	"math/bits"

	"example.com/milp/internal/flowshop/flowdata"
)

// jobSet has a bit for each job.
type jobSet uint32

func (s jobSet) first() int             { return bits.TrailingZeros32(uint32(s)) }
func (s jobSet) without(job int) jobSet { return s &^ (1 << job) }

// packing is what some operations of one machine take at one choice of speeds.
type packing struct{ load, rates float64 }

// knapsack answers a multiple-choice knapsack problem for any capacity. Loads rise and rates fall.
type knapsack []packing

// newKnapsacks solves a machine's knapsack for every set of jobs, each in at most size packings.
// It gives nil if ctx ends.
func newKnapsacks(ctx context.Context, menu *flowdata.Menu, machine, size int) []knapsack {
	all := make([]knapsack, 1<<menu.Jobs)
	all[0] = knapsack{{}}
	for set := jobSet(1); int(set) < len(all); set++ {
		if ctx.Err() != nil {
			return nil
		}
		var merged knapsack
		time := menu.Times(set.first())[machine]
		for _, option := range menu.Options[machine] {
			merged = merged.merge(all[set.without(set.first())], packing{time * option.Pace, time * option.Rate})
		}
		all[set] = merged.relaxed(size)
	}
	return all
}

// merge gives the undominated among k's packings and those of other with one more operation.
func (k knapsack) merge(other knapsack, operation packing) knapsack {
	merged := make(knapsack, 0, len(k)+len(other))
	for len(k)+len(other) > 0 {
		next := packing{load: math.Inf(1)}
		if len(other) > 0 {
			next = packing{other[0].load + operation.load, other[0].rates + operation.rates}
		}
		if len(k) > 0 && k[0].load <= next.load {
			next, k = k[0], k[1:]
		} else {
			other = other[1:]
		}
		switch last := len(merged) - 1; {
		case last >= 0 && next.rates >= merged[last].rates:
		case last >= 0 && next.load <= merged[last].load*(1+rounding):
			merged[last].rates = next.rates
		default:
			merged = append(merged, next)
		}
	}
	return merged
}

// relaxed joins neighbours into one packing with the least load and the least rates of any, so that it still bounds.
func (k knapsack) relaxed(size int) knapsack {
	stride := (len(k) + size - 1) / size
	joined := make(knapsack, 0, (len(k)+stride-1)/stride)
	for from := 0; from < len(k); from += stride {
		joined = append(joined, packing{k[from].load, k[min(from+stride, len(k))-1].rates})
	}
	return joined
}

// cheapest is the packing of least rates within a capacity.
func (k knapsack) cheapest(capacity float64) (best packing, fits bool) {
	if k[0].load > capacity {
		return best, false
	}
	for len(k) > 1 {
		if half := len(k) / 2; k[half].load <= capacity {
			k = k[half:]
		} else {
			k = k[:half]
		}
	}
	return k[0], true
}
