package routesearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems"
)

// keyDecoder turns random keys from −1 to 1 into a schedule. A job has one key
// that picks its route, and one for each step of its longest route. Taken in
// rising order, each of the latter starts its job's next step, if one is left.
type keyDecoder struct {
	// objective prices the schedule just decoded.
	objective func(makespan, energy float64) float64

	shop    *routedata.Shop
	owners  []int // the job of each order key
	turns   []keyTurn
	next    []int // by job
	order   []int
	plan    routedata.Plan
	scratch []float64
}

type keyTurn struct {
	key float64
	job int
}

func newKeyDecoder(shop *routedata.Shop) *keyDecoder {
	k := &keyDecoder{
		shop: shop, next: make([]int, len(shop.Jobs)), scratch: make([]float64, len(shop.Jobs)+len(shop.Machines)),
		plan: routedata.Plan{Routes: make([]int, len(shop.Jobs)), Starts: make([]float64, len(shop.Steps))},
	}
	for j, job := range shop.Jobs {
		longest := 0
		for _, route := range job.Routes {
			longest = max(longest, shop.Routes[route].End-shop.Routes[route].First)
		}
		k.owners = append(k.owners, slices.Repeat([]int{j}, longest)...)
	}
	k.turns, k.order = make([]keyTurn, len(k.owners)), make([]int, 0, len(k.owners))
	return k
}

func (k *keyDecoder) dimensions() int { return len(k.shop.Jobs) + len(k.owners) }

func (k *keyDecoder) cost(keys []float64) float64 {
	for j, job := range k.shop.Jobs {
		route := job.Routes[min(int((keys[j]+1)/2*float64(len(job.Routes))), len(job.Routes)-1)]
		k.plan.Routes[j], k.next[j] = route, k.shop.Routes[route].First
	}
	for i, job := range k.owners {
		k.turns[i] = keyTurn{keys[len(k.shop.Jobs)+i], job}
	}
	slices.SortFunc(k.turns, func(a, b keyTurn) int { return cmp.Compare(a.key, b.key) })
	k.order = k.order[:0]
	for _, turn := range k.turns {
		if step := k.next[turn.job]; step < k.shop.Routes[k.plan.Routes[turn.job]].End {
			k.order = append(k.order, step)
			k.next[turn.job]++
		}
	}
	return k.objective(k.shop.Dispatch(k.order, k.plan.Starts, k.scratch), k.shop.Energy(k.plan.Routes))
}

func (k *keyDecoder) schedule() problems.Schedule { return k.shop.Schedule(k.plan) }
