package flowfront

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// jobSet has a bit for each job.
type jobSet uint32

func (s jobSet) first() int             { return bits.TrailingZeros32(uint32(s)) }
func (s jobSet) without(job int) jobSet { return s &^ (1 << job) }

// packing is what some operations of one machine take at one choice of speeds.
type packing struct{ load, rates float64 }

// knapsack answers a multiple-choice knapsack problem for any capacity. Loads rise and rates fall.
type knapsack []packing

// ways lists the packings of one operation.
func (s *shop) ways(job, machine int) (ways []packing) {
	time := s.Times(job)[machine]
	for _, option := range s.Options[machine] {
		ways = append(ways, packing{time * option.Pace, time * option.Rate})
	}
	return ways
}

// forAllSets solves the knapsack in which each job takes one of its ways, for every set of jobs, until ctx ends.
func (s *shop) forAllSets(ctx context.Context, ways func(job int) []packing) []knapsack {
	all := make([]knapsack, 1<<s.Jobs)
	all[0] = knapsack{{}}
	for set := jobSet(1); int(set) < len(all) && ctx.Err() == nil; set++ {
		all[set] = all[set.without(set.first())].with(ways(set.first())).relaxed(s.packings)
	}
	return all
}

// crossings gives the knapsacks of a path that runs along the first machine, follows one long job
// down the line, and runs along the last. Every other job lies on it before or after that one.
// What is off the path takes its cheapest speed.
func (s *shop) crossings(ctx context.Context) []knapsack {
	last := s.Machines - 1
	either := s.forAllSets(ctx, func(job int) (ways []packing) {
		for _, on := range []int{0, last} {
			offPath := 0.0
			for machine := range s.Machines {
				if machine != on {
					offPath += s.ways(job, machine)[len(s.Options[machine])-1].rates
				}
			}
			for _, way := range s.ways(job, on) {
				ways = append(ways, packing{way.load, way.rates + offPath})
			}
		}
		return ways
	})
	// gain is what a job adds to the path by being the one that crosses.
	gain := func(job int) float64 {
		times := s.Times(job)
		return floats.Sum(times) - min(times[0], times[last])
	}
	all := slices.Clone(either)
	for set := jobSet(1); int(set) < len(all) && ctx.Err() == nil; set++ {
		longest := set.first()
		for jobs := set; jobs != 0; jobs = jobs.without(jobs.first()) {
			if gain(jobs.first()) > gain(longest) {
				longest = jobs.first()
			}
		}
		all[set] = either[set.without(longest)]
		for machine := range s.Machines {
			all[set] = all[set].with(s.ways(longest, machine)).relaxed(s.packings)
		}
	}
	return all
}

// with adds an item that takes one of some ways.
func (k knapsack) with(ways []packing) (larger knapsack) {
	for _, way := range ways {
		larger = larger.merge(k, way)
	}
	return larger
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
