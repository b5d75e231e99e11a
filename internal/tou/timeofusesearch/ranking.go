package timeofusesearch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// ranking orders each job's machines by a relaxation's regret, so that the search
// spends its time on those that a good schedule can use.
type ranking struct {
	shop        *toudata.Shop
	regret      [][]float64
	ranked      [][]int // by job, the eligible machines by rising regret
	candidates  []int   // by job, how many of them are worth trying
	lowestPrice float64
}

func newRanking(shop *toudata.Shop, regret [][]float64) *ranking {
	r := &ranking{
		shop: shop, regret: regret, candidates: make([]int, len(regret)), lowestPrice: slices.Min(shop.Tariff.Prices),
	}
	for job, machines := range shop.Eligible {
		ranked := slices.Clone(machines)
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(regret[job][a], regret[job][b]) })
		r.ranked, r.candidates[job] = append(r.ranked, ranked), 1
		for r.candidates[job] < len(ranked) && r.isCandidate(job, ranked[r.candidates[job]]) {
			r.candidates[job]++
		}
	}
	return r
}

func (r *ranking) isCandidate(job, machine int) bool {
	return r.regret[job][machine] <= r.regret[job][r.ranked[job][0]]+candidateRegret*r.shop.Scale
}

// draw picks one of a job's candidate machines, and now and then a later one.
func (r *ranking) draw(job int, random *rand.Rand) int {
	rank := random.IntN(r.candidates[job])
	for rank+1 < len(r.ranked[job]) && random.IntN(laterMachineOdds) == 0 {
		rank++
	}
	return r.ranked[job][rank]
}

// leastRise is the least that a job can add to a machine's cost.
func (r *ranking) leastRise(job, machine int) float64 {
	return r.lowestPrice * r.shop.Op(job, machine).Energy()
}
