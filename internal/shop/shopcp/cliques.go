package shopcp

import (
	"cmp"
	"slices"

	"example.com/milp/internal/prover"
	"example.com/milp/internal/shop/shopdata"
)

// mostCliqueOps is about twice the largest project that can be proven. Finding the cliques takes cubic time.
const mostCliqueOps = 130

// addCliques gives a resource to sets of operations of which no two can overlap, by their pools or their
// precedences. That rules out no plan, but the prover deduces far more from a resource than from a pool.
func (t *translation) addCliques() {
	shortest := func(o int) ticks {
		return slices.MinFunc(t.Tasks[o].Modes, func(a, b prover.Mode) int { return int(a.Duration - b.Duration) }).Duration
	}
	var ops []int
	for o, op := range t.data.Ops {
		if len(op.Demands) > 0 && shortest(o) > 0 {
			ops = append(ops, o)
		}
	}
	if len(ops) == 0 || len(ops) > mostCliqueOps {
		return
	}
	slices.SortStableFunc(ops, func(a, b int) int { return cmp.Compare(shortest(b), shortest(a)) })
	waits, covered := t.waits(), map[[2]int]bool{}
	for _, seed := range ops {
		clique, isNew := []int{seed}, false
		for _, o := range ops {
			mayOverlap := func(other int) bool { return !waits[o][other] && !waits[other][o] && !t.overfill(o, other) }
			if o == seed || slices.ContainsFunc(clique, mayOverlap) {
				continue
			}
			for _, other := range clique {
				pair := [2]int{min(o, other), max(o, other)}
				isNew, covered[pair] = isNew || !covered[pair] && !waits[pair[1]][pair[0]], true
			}
			clique = append(clique, o)
		}
		if isNew {
			t.addResource(clique)
		}
	}
}

func (t *translation) addResource(ops []int) {
	for _, o := range ops {
		for m := range t.Tasks[o].Modes {
			mode := &t.Tasks[o].Modes[m]
			mode.Resources = append(mode.Resources, len(t.Resources))
		}
	}
	t.Resources = append(t.Resources, prover.Resource{})
}

// overfill reports whether two operations together ask more of a pool than it has.
func (t *translation) overfill(a, b int) bool {
	for _, x := range t.data.Ops[a].Demands {
		for _, y := range t.data.Ops[b].Demands {
			if x.Pool == y.Pool && shopdata.Exceeds(x.Amount+y.Amount, t.data.Pools[x.Pool].Capacity) {
				return true
			}
		}
	}
	return false
}

// waits tells for each task which earlier ones it must wait for.
func (t *translation) waits() [][]bool {
	waits := make([][]bool, len(t.Tasks))
	for task := range waits {
		waits[task] = make([]bool, len(t.Tasks))
		for _, p := range t.Precedences {
			if p.After != task || p.Optional {
				continue
			}
			waits[task][p.Before] = true
			for earlier, waited := range waits[p.Before] {
				waits[task][earlier] = waits[task][earlier] || waited
			}
		}
	}
	return waits
}
