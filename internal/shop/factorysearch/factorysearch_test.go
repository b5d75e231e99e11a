package factorysearch

import (
	"math"
	"testing"

	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/shop"
)

func dispatched(inst *shop.Instance, seed uint64) *annealer {
	a := &annealer{stopped: func() bool { return false }}
	a.state, a.random = newState(newFactory(shopdata.New(inst))), splitmix.Source(seed)
	if a.size > 0 {
		a.dispatch(firstRule, make([]int, len(a.Jobs)))
		a.takeSlopes()
	}
	return a
}

// requireValid fails unless the checker agrees with a solution on its cost and on whether it has faults.
func requireValid(t *testing.T, inst *shop.Instance, d *shopdata.Data, found solution) {
	t.Helper()
	verdict := inst.Check(d.Schedule(found.plan()))
	if (found.faults == 0) != (len(verdict.Violations) == 0) {
		t.Fatalf("%s: %d faults, but the checker says %v", inst.Name, found.faults, verdict.Violations)
	}
	if found.faults == 0 && !problemtest.Near(found.cost, verdict.Objective) {
		t.Fatalf("%s: the cost is %v, but the checker says %v", inst.Name, found.cost, verdict.Objective)
	}
}

func TestAMoveCostsWhatTheWholeListCosts(t *testing.T) {
	var instances []*shop.Instance
	for _, c := range casetest.Cases(t, "shop", "small") {
		instances = append(instances, casetest.Load[shop.Instance](t, c.Path))
	}
	for seed := range uint64(300) {
		instances = append(instances, shoptest.Tiny(seed))
	}
	for seed, inst := range instances {
		a := dispatched(inst, uint64(seed))
		fresh := newState(a.factory)
		for range 20 * a.size {
			a.attempt(a.pick(0, a.size), a.weight*a.duration)
			found := a.save()
			fresh.load(found.entries)
			if math.Abs(fresh.cost()-found.cost) > 1e-6*(1+math.Abs(found.cost)) || fresh.faults != found.faults {
				t.Fatalf("%s: moves lead to a cost of %v, but the list costs %v", inst.Name, found.cost, fresh.cost())
			}
			requireValid(t, inst, a.Data, found)
		}
	}
}
