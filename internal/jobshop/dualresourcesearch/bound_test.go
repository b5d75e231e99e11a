package dualresourcesearch

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
)

func TestTheBoundNeverPassesTheOptimumAndIsMostlyNearIt(t *testing.T) {
	draws, near := 0, 0
	casetest.Seeded(t, 150, func(t *rapid.T) {
		inst, schedules := jobtest.DrawDual(t)
		p, optimum := New(dualdata.New(inst)), problemtest.Least(inst, schedules)
		bounds := jobbound.New(p.shop)
		bounds.Tighten(never)
		bound := p.bound(bounds, never)
		if bound > optimum*(1+1e-12) {
			t.Fatalf("the bound is %v, and the optimum %v", bound, optimum)
		}
		draws++
		if bound >= 0.7*optimum {
			near++
		}
	})
	if 2*near < draws {
		t.Errorf("the bound is within 30 %% of only %d of %d optima", near, draws)
	}
}
