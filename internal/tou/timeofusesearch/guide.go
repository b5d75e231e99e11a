package timeofusesearch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// suitedRegret is the most regret of a machine that suits a job, as a share of the shop's scale.
const suitedRegret = 0.2

// guide ranks each job's machines by a relaxation's regret, so that the search
// spends its time on those that a good schedule can use.
type guide struct {
	shop        *toudata.Shop
	regret      [][]float64
	ranked      [][]int // by job, the eligible machines by rising regret
	suited      []int   // by job, how many of them are worth trying
	lowestPrice float64
}

func newGuide(shop *toudata.Shop, regret [][]float64) *guide {
	g := &guide{shop: shop, regret: regret, suited: make([]int, len(regret)), lowestPrice: slices.Min(shop.Tariff.Prices)}
	for job, machines := range shop.Eligible {
		ranked := slices.Clone(machines)
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(regret[job][a], regret[job][b]) })
		g.ranked, g.suited[job] = append(g.ranked, ranked), 1
		for g.suited[job] < len(ranked) && g.suits(job, ranked[g.suited[job]]) {
			g.suited[job]++
		}
	}
	return g
}

func (g *guide) suits(job, machine int) bool {
	return g.regret[job][machine] <= g.regret[job][g.ranked[job][0]]+suitedRegret*g.shop.Scale
}

// draw picks one of a job's suited machines, and now and then a later one.
func (g *guide) draw(job int, random *rand.Rand) int {
	rank := random.IntN(g.suited[job])
	for rank+1 < len(g.ranked[job]) && random.IntN(8) == 0 {
		rank++
	}
	return g.ranked[job][rank]
}

// floor is the least that a job can add to a machine's cost.
func (g *guide) floor(job, machine int) float64 {
	return g.lowestPrice * g.shop.Op(job, machine).Energy()
}
