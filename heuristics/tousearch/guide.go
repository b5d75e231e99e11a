package tousearch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/toudata"
)

// maxSuited is the most machines that an insertion tries while one has room.
const maxSuited = 4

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
		g.ranked = append(g.ranked, ranked)
		for _, machine := range ranked[:min(maxSuited, len(ranked))] {
			if regret[job][machine] <= regret[job][ranked[0]]+Tune[7]*shop.Scale {
				g.suited[job]++
			}
		}
	}
	return g
}

func init() { Tune[7] = 0.2 }

func (g *guide) suits(job, machine int) bool {
	return g.regret[job][machine] <= g.regret[job][g.ranked[job][0]]+Tune[7]*g.shop.Scale
}

// draw picks one of a job's suited machines, and now and then a later one.
func (g *guide) draw(job int, random *rand.Rand) int {
	ranked := g.ranked[job]
	rank := random.IntN(g.suited[job])
	for rank+1 < len(ranked) && (random.IntN(8) == 0 || g.suits(job, ranked[rank+1]) && rank+1 >= maxSuited && random.IntN(4) > 0) {
		rank++
	}
	return ranked[rank]
}

// floor is the least that a job can add to a machine's cost.
func (g *guide) floor(job, machine int) float64 {
	return g.lowestPrice * g.shop.Op(job, machine).Energy()
}

func sortByPower(shop *toudata.Shop, machine int, jobs []int) {
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(shop.Op(b, machine).Power, shop.Op(a, machine).Power) })
}
