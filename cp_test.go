package milp_test

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// proveByCP fails unless cp proves an optimum, both from search's first schedule and from a poor one.
func proveByCP(t *rapid.T, inst problems.Instance, start problems.Schedule, optimum float64) {
	for _, start := range []problems.Schedule{nil, start} {
		got := casetest.Must(milp.Solve(t.Context(), inst, milp.Options{Method: "cp", Threads: 1, WarmStart: start}))
		slack := 1e-8 * max(1e-3, optimum)
		if got.Status != milp.Optimal || len(got.Conflicts) > 0 ||
			*got.Bound > optimum+slack || *got.Objective > optimum*(1+milp.DefaultGap)+slack {
			t.Fatalf("got %s at %v, bound %v, %q; the optimum is %v",
				got.Status, *got.Objective, *got.Bound, got.Conflicts, optimum)
		}
	}
}

func proveBestOf(t *rapid.T, inst problems.Instance, schedules []problems.Schedule) {
	slices.SortFunc(schedules, func(a, b problems.Schedule) int {
		return cmp.Compare(inst.Check(a).Objective, inst.Check(b).Objective)
	})
	proveByCP(t, inst, schedules[len(schedules)-1], inst.Check(schedules[0]).Objective)
}

func TestCPEqualsBruteForce(t *testing.T) {
	t.Run("multiroute", func(t *testing.T) {
		casetest.Seeded(t, 1000, func(t *rapid.T) {
			inst, schedules := jobtest.DrawRoutes(t)
			proveBestOf(t, inst, schedules)
		})
	})
	t.Run("dualresource", func(t *testing.T) {
		casetest.Seeded(t, 300, func(t *rapid.T) {
			inst, schedules := jobtest.DrawDual(t)
			// The factors take the times off every grid, and the optimum along with them.
			factor := rapid.SampledFrom([]float64{1, math.Pi, 1 / math.E}).Draw(t, "factor")
			scaleCosts(inst, factor)
			for _, schedule := range schedules {
				for i := range schedule {
					schedule[i].Start, schedule[i].End = factor*schedule[i].Start, factor*schedule[i].End
				}
			}
			proveBestOf(t, inst, schedules)
		})
	})
	t.Run("hybridflow", func(t *testing.T) {
		casetest.Seeded(t, 500, func(t *rapid.T) {
			inst := hybridtest.Draw(t, 3, 3)
			optimum := hybridtest.Optimum(inst)
			factor := rapid.SampledFrom([]float64{1, 1, 0.1, math.Pi}).Draw(t, "factor")
			hybridtest.Scale(inst, factor)
			poor := casetest.Must(milp.Solve(t.Context(), inst, milp.Options{Method: "sa", Threads: 1, Iterations: 1}))
			proveByCP(t, inst, poor.Schedule, factor*optimum)
		})
	})
}

// One shop in five has times without a common step. Of that cp says nothing, and auto only what search proves.
func TestCPAndAutoSettleTinyShopsAsABruteForceDoes(t *testing.T) {
	for seed := range uint64(300) {
		inst := shoptest.Tiny(seed)
		best, optimum := shoptest.Optimum(inst)
		got, err := milp.Solve(t.Context(), inst, milp.Options{Method: "cp", Threads: 1})
		if seed%5 == 4 && err != nil {
			wantBadOption(t, err, "no common step")
			continue
		}
		for _, got := range []*milp.Result{casetest.Must(got, err), mustSolve(t, inst, milp.Options{Threads: 1})} {
			if best == nil && got.Status != milp.Infeasible || len(got.Conflicts) > 0 ||
				best != nil && (got.Status != milp.Optimal || math.Abs(*got.Objective-optimum) > 1e-6*max(1, optimum)) {
				t.Fatalf("seed %d: got %+v, want %v", seed, got, optimum)
			}
		}
	}
}

func TestCPImprovesALargeShopInParts(t *testing.T) {
	inst := casetest.Must(milp.Generate("shop", map[string]string{"jobs": "400", "features": "shifts,setups,workers"}))
	first := mustSolve(t, inst, milp.Options{Method: "search", Threads: 1, Iterations: 1, TimeLimit: generous})
	options := milp.Options{Method: "cp", Threads: 1, Iterations: 40, TimeLimit: generous, WarmStart: first.Schedule}
	got := mustSolve(t, inst, options)
	if *got.Objective >= *first.Objective || got.Bound != nil || len(got.Conflicts) > 0 {
		t.Errorf("from %v it reached %v, bound %v, %q", *first.Objective, *got.Objective, got.Bound, got.Conflicts)
	}
}

func TestCPTracesTheFrontOfABruteForce(t *testing.T) {
	casetest.Seeded(t, 500, func(t *rapid.T) {
		inst, schedules := jobtest.DrawRoutes(t)
		options := milp.FrontOptions{Options: milp.Options{Method: "cp", Threads: 1}}
		front := casetest.Must(milp.Pareto(t.Context(), inst, options))
		if front.Status != milp.Optimal || front.ProvenBy != "cp" || len(front.Conflicts) > 0 {
			t.Fatalf("got %+v", front)
		}
		for _, schedule := range schedules {
			terms := inst.Check(schedule).Terms
			matches := func(point [2]float64) bool {
				return point[0] <= terms["makespan"]*(1+1e-9) && point[1] <= terms["energy_cost"]*(1+1e-9)
			}
			if !slices.ContainsFunc(front.Objectives(), matches) {
				t.Fatalf("no point of %v matches %v", front.Objectives(), terms)
			}
		}
	})
}

func TestAutoProvesTheReferenceOptimaWithoutASolver(t *testing.T) {
	optima := map[string]float64{}
	for _, row := range casetest.Reference(t, "cases/proof") {
		optima[casetest.Path(t, "cases", "proof", row[0])] = casetest.Number(row[1])
	}
	for _, problem := range []string{"multiroute", "dualresource", "hybridflow", "shop"} {
		for _, c := range casetest.Cases(t, problem) {
			if !math.IsNaN(c.Optimum) {
				optima[c.Path] = c.Optimum
			}
		}
	}
	for path, optimum := range optima {
		got := mustSolve(t, mustLoad(t, path), milp.Options{TimeLimit: generous})
		if got.Status != milp.Optimal || !casetest.Near(*got.Objective, optimum) || got.Backend != "" {
			t.Errorf("%s: got %s at %v by %q, want %v", filepath.Base(path), got.Status, *got.Objective, got.Backend, optimum)
		}
	}
}

func TestCPNeverPassesAPublishedValue(t *testing.T) {
	proven := 0
	for _, set := range []string{"data/jobshop", "data/fjsp", "data/fjspw"} {
		for _, row := range casetest.Reference(t, set) {
			options := milp.Options{Method: "cp", Threads: 1, Iterations: 40, TimeLimit: generous}
			got, err := milp.Solve(t.Context(), mustLoad(t, casetest.Path(t, set, row[0])), options)
			if errors.Is(err, milp.ErrTooLarge) {
				continue
			}
			if err != nil || len(got.Conflicts) > 0 || *got.Bound > casetest.Number(row[2]) {
				t.Fatalf("%s: got %+v, %v; a schedule of %s is known", row[0], got, err, row[2])
			}
			if got.Status == milp.Optimal {
				proven++
			}
		}
	}
	if proven < 10 {
		t.Errorf("only %d proofs were held against the published values", proven)
	}
}

func TestCPRefusesWhatItCannotTake(t *testing.T) {
	_, err := milp.Solve(t.Context(), crossing(), milp.Options{Method: "cp", Params: map[string]string{"a": "1"}})
	wantBadOption(t, err, "no parameters")
	_, err = milp.Solve(t.Context(), casetest.Must(milp.Generate("tou", nil)), milp.Options{Method: "cp"})
	wantBadOption(t, err, "tou method")

	large := casetest.Must(multiroute.Generate(multiroute.Config{Jobs: 300}))
	if _, err := milp.Solve(t.Context(), large, milp.Options{Method: "cp"}); !errors.Is(err, milp.ErrTooLarge) {
		t.Errorf("got %v, want a model that is too large", err)
	}
}

func TestAWideGapEndsCPWithATrueBound(t *testing.T) {
	inst := casetest.Must(milp.Generate("dualresource", map[string]string{"jobs": "5", "machines": "4"}))
	optimum := *mustSolve(t, inst, milp.Options{Method: "cp", TimeLimit: generous}).Objective
	got := mustSolve(t, inst, milp.Options{Method: "cp", Gap: 0.2, TimeLimit: generous})
	if got.Status != milp.Optimal || *got.Bound > optimum || *got.Gap > 0.2 {
		t.Errorf("got %s at %v with the bound %v; the optimum is %v", got.Status, *got.Objective, *got.Bound, optimum)
	}
}

func TestOverlappingTurnsOfSearchAndProver(t *testing.T) {
	for _, problem := range []string{"multiroute", "dualresource", "hybridflow"} {
		t.Run(problem, func(t *testing.T) {
			t.Parallel()
			inst := casetest.Must(milp.Generate(problem, map[string]string{"jobs": "7", "seed": "4"}))
			alone := mustSolve(t, inst, milp.Options{Method: "cp", Threads: 3, TimeLimit: generous})
			both := mustSolve(t, inst, milp.Options{Threads: 3, TimeLimit: generous})
			if both.Status != milp.Optimal || alone.ProvenBy != "cp" || !casetest.Near(*both.Objective, *alone.Objective) {
				t.Errorf("auto gave %s at %v, and cp %s at %v", both.Status, *both.Objective, alone.Status, *alone.Objective)
			}
		})
	}
}
