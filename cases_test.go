package milp_test

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"example.com/milp"
	"example.com/milp/internal/testkit/casetest"
)

// generous keeps a slow machine from failing a test that ends by a proof or by its iterations.
const generous = 3 * time.Minute

func TestSmallCasesAreProven(t *testing.T) {
	for _, problem := range milp.Problems() {
		cases := casetest.Cases(t, problem.Name, "tiny", "small")
		if len(cases) == 0 {
			t.Errorf("%s has no case in testdata/cases", problem.Name)
		}
		for _, c := range cases {
			runs := []milp.Options{{Method: "auto", Backend: "highs"}, {Method: "exact", Backend: "highs"}}
			if c.Size == "tiny" {
				runs = append(runs, milp.Options{Method: "exact", Backend: "lpsolve"})
			}
			for _, options := range runs {
				t.Run(c.Name+"/"+options.Method+"/"+options.Backend, func(t *testing.T) {
					requireSolver(t, options.Backend)
					options.TimeLimit = generous
					result := mustSolve(t, mustLoad(t, c.Path), options)
					if result.Status != milp.Optimal || !casetest.Near(*result.Objective, c.Optimum) || len(result.Conflicts) > 0 {
						t.Errorf("got %+v, want a proven %v", result, c.Optimum)
					}
				})
			}
		}
	}
}

func TestEveryHeuristicRepeatsAndKeepsAWarmStart(t *testing.T) {
	for _, problem := range milp.Problems() {
		inst, err := milp.Generate(problem.Name, map[string]string{"jobs": "12", "seed": "5"})
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range problem.Methods {
			if method.Name == "frh" {
				continue // it has no iterations to end by
			}
			t.Run(problem.Name+"/"+method.Name, func(t *testing.T) {
				options := milp.Options{Method: method.Name, Seed: 3, Threads: 2, Iterations: 3, TimeLimit: generous}
				first, second := mustSolve(t, inst, options), mustSolve(t, inst, options)
				if first.Schedule == nil || !slices.Contains([]milp.StopReason{milp.Iterations, milp.Finished}, first.StopReason) {
					t.Fatalf("got %+v", first)
				}
				if diff := cmp.Diff(first.Schedule, second.Schedule); diff != "" || len(first.Conflicts) > 0 {
					t.Errorf("conflicts %q; two equal runs differ:\n%s", first.Conflicts, diff)
				}
				options.Seed, options.Iterations, options.WarmStart = 4, 1, first.Schedule
				if warm := mustSolve(t, inst, options); *warm.Objective > *first.Objective {
					t.Errorf("a warm start of %v ended at %v", *first.Objective, *warm.Objective)
				}
			})
		}
	}
}

func TestLargeCasesGetAScheduleAndATrueBound(t *testing.T) {
	for _, problem := range milp.Problems() {
		for _, c := range casetest.Cases(t, problem.Name, "medium", "large") {
			t.Run(c.Name, func(t *testing.T) {
				result := mustSolve(t, mustLoad(t, c.Path),
					milp.Options{Method: "search", Threads: 1, Iterations: 1, TimeLimit: generous})
				if result.Objective == nil || result.Bound == nil || len(result.Conflicts) > 0 {
					t.Fatalf("got %+v", result)
				}
				// A comparison with an absent reference, which is NaN, is false.
				slack := 1e-3 + 3*result.StandardError
				if *result.Objective < c.LowerBound-slack || *result.Objective < c.Optimum-slack {
					t.Errorf("objective %v beats the reference %+v", *result.Objective, c)
				}
				if *result.Bound > c.Optimum+slack || *result.Bound > c.Annealer+slack || *result.Bound > c.CPSAT+slack {
					t.Errorf("bound %v is above a schedule of the reference %+v", *result.Bound, c)
				}
			})
		}
	}
}
