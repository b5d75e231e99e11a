package routesearch

import (
	"context"
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// twoJobs can share a machine with cheap energy, or one of them can take a dear one.
func twoJobs() *multiroute.Instance {
	return &multiroute.Instance{
		EnergyWeight: 0.1,
		Machines:     []multiroute.Machine{{Machine: "lathe", EnergyRate: 1}, {Machine: "mill", EnergyRate: 4}},
		Operations: []multiroute.Operation{
			{Job: "axle", Machine: "lathe", Time: 5},
			{Job: "bush", Route: "turned", Machine: "lathe", Time: 4},
			{Job: "bush", Route: "milled", Machine: "mill", Time: 3},
		},
	}
}

func ExampleMethods() {
	run := heuristics.NewRun(heuristics.Settings{Iterations: 5})
	err := Methods()[0].Solve(context.Background(), twoJobs(), run)
	fmt.Printf("%.1f %v\n", run.Best().Cost, err)
	// Output: 6.7 <nil>
}

func ExampleFrontMethods() {
	run := heuristics.NewRun(heuristics.Settings{Iterations: 1})
	if err := FrontMethods()[0].Solve(context.Background(), twoJobs(), run); err != nil {
		fmt.Println(err)
	}
	for _, point := range run.Front.Points() {
		fmt.Println("makespan", point.First, "energy cost", point.Second)
	}
	// Output:
	// makespan 5 energy cost 17
	// makespan 9 energy cost 9
}

func TestSearchAndItsFrontEqualBruteForce(t *testing.T) {
	casetest.Seeded(t, 100, func(t *rapid.T) {
		inst, schedules := jobtest.DrawRoutes(t)
		problemtest.MatchBruteForce(t, Methods()[0], inst, schedules)
		var want heuristics.Archive[problems.Schedule]
		for _, schedule := range schedules {
			want.Offer(schedule.Makespan(), inst.Check(schedule).Terms["energy_cost"],
				func() problems.Schedule { return schedule })
		}
		got := problemtest.Front(t, FrontMethods()[0], inst, heuristics.Settings{Threads: 1, Iterations: 1})
		if len(got) != len(want.Points()) {
			t.Fatalf("got %v, want %v", got, want.Points())
		}
		for i, point := range want.Points() {
			if !problemtest.Near(got[i].First, point.First) || !problemtest.Near(got[i].Second, point.Second) {
				t.Fatalf("point %d is %v, want %v", i, got[i], point)
			}
		}
	})
}

func TestTheFrontRepeats(t *testing.T) {
	inst, _ := multiroute.Generate(multiroute.Config{})
	front := func() []heuristics.Point[problems.Schedule] {
		return problemtest.Front(t, FrontMethods()[0], inst, heuristics.Settings{Threads: 3, Iterations: 2})
	}
	if one, other := front(), front(); len(one) < 3 || !reflect.DeepEqual(one, other) {
		t.Errorf("fronts of %d and %d points", len(one), len(other))
	}
}

func TestSearchImprovesAndRepeats(t *testing.T) {
	for _, routes := range []int{1, 3} {
		inst, _ := multiroute.Generate(multiroute.Config{Machines: 8, Steps: 10, Routes: routes})
		problemtest.TrySearch(t, Methods()[0], inst)
	}
}

func TestSearchFindsTheReferenceOptima(t *testing.T) {
	problemtest.FindOptima[multiroute.Instance](t, Methods()[0], 20)
}
