package dualsearch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

// A unit of earliness costs 2 and a unit of makespan 1, so the valve waits for its window.
func ExampleMethods() {
	inst := &dualresource.Instance{
		WindowWeight: new(2.0),
		Jobs:         []dualresource.Job{{Job: "valve", Earliest: 10}},
		Operations:   []dualresource.Operation{{Job: "valve", Machine: "lathe", Worker: "turner", Time: 4}},
	}
	run := heuristics.NewRun(heuristics.Settings{Iterations: 5})
	err := Methods()[0].Solve(context.Background(), inst, run)
	fmt.Println(run.Best().Schedule[0].Start, run.Best().Cost, run.Closed(), err)
	// Output: 6 10 true <nil>
}

// plain drops all that makes an instance more than a flexible job shop.
func plain(inst *dualresource.Instance) *dualresource.Instance {
	return &dualresource.Instance{Operations: inst.Operations, Precedences: inst.Precedences}
}

func TestSearchEqualsBruteForce(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst, schedules := jobtest.DrawDual(t)
		problemtest.MatchBruteForce(t, Methods()[0], inst, schedules)
		if *inst.WindowWeight == 0 {
			problemtest.MatchBruteForce(t, Methods()[0], plain(inst), schedules)
		}
	})
}

func TestSearchImprovesAndRepeats(t *testing.T) {
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 12})
	problemtest.TrySearch(t, Methods()[0], inst)
	problemtest.TrySearch(t, Methods()[0], plain(inst))
}

func TestSearchFindsTheReferenceOptima(t *testing.T) {
	problemtest.FindOptima[dualresource.Instance](t, Methods()[0], 10)
}

func TestSearchCopesWithAwkwardShops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 15 {
		inst := jobtest.AwkwardDual(t, rng)
		for _, variant := range []*dualresource.Instance{inst, plain(inst)} {
			problemtest.Search(t.Context(), t, Methods()[0], variant, heuristics.Settings{Threads: 1, Iterations: 1}, nil)
		}
	}
}
