package multiroutesearch

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
)

func TestBoundsNeverPassTheOptimumAndOftenReachIt(t *testing.T) {
	draws, reached := 0, 0
	casetest.Seeded(t, 200, func(t *rapid.T) {
		inst, schedules := jobtest.DrawRoutes(t)
		p, optimum := New(routedata.New(inst)), problemtest.Least(inst, schedules)
		bound, _ := p.relax(jobbound.New(p.shop), func() bool { return false })
		if bound > optimum*(1+1e-12) {
			t.Fatalf("the bound is %v, and the optimum %v", bound, optimum)
		}
		draws++
		if problemtest.Near(bound, optimum) {
			reached++
		}
		model := newLoadModel(p.shop, p.profiles, nil)
		for _, schedule := range schedules {
			solution, _ := p.read(schedule)
			model.set(p.shop.RoutesOf(solution.Modes))
			if least := p.shop.Time(model.bound()); least > schedule.Makespan()*(1+1e-12) {
				t.Fatalf("the routes' bound is %v, and their least makespan %v", least, schedule.Makespan())
			}
		}
	})
	if 2*reached < draws {
		t.Errorf("the bound reaches only %d of %d optima", reached, draws)
	}
}
