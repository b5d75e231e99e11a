package milp_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"example.com/milp"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/hybridflow"
	"example.com/milp/problems/multiroute"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

// scaleCosts multiplies the objective of every schedule by factor.
func scaleCosts(inst problems.Instance, factor float64) {
	times := func(weight *float64) *float64 {
		if weight == nil {
			return new(factor)
		}
		return new(factor * *weight)
	}
	switch inst := inst.(type) {
	case *tou.Instance:
		for i := range inst.Tariff {
			inst.Tariff[i].Price *= factor
		}
	case *flowshop.Instance:
		inst.MakespanWeight, inst.EnergyWeight = times(inst.MakespanWeight), factor*inst.EnergyWeight
	case *multiroute.Instance:
		inst.MakespanWeight, inst.EnergyWeight = times(inst.MakespanWeight), factor*inst.EnergyWeight
	case *hybridflow.Instance:
		for i := range inst.Jobs {
			job := &inst.Jobs[i]
			job.EarlinessWeight, job.TardinessWeight = times(job.EarlinessWeight), times(job.TardinessWeight)
		}
	case *shop.Instance:
		inst.MakespanWeight, inst.EnergyWeight = times(inst.MakespanWeight), times(inst.EnergyWeight)
		inst.SetupWeight, inst.FlowWeight = factor*inst.SetupWeight, factor*inst.FlowWeight
		for i := range inst.Jobs {
			job := &inst.Jobs[i]
			job.TardinessWeight = times(job.TardinessWeight)
			if job.EarlinessWeight != nil {
				job.EarlinessWeight = times(job.EarlinessWeight)
			}
		}
	case *dualresource.Instance: // whose costs are its times
		for i := range inst.Operations {
			inst.Operations[i].Time *= factor
		}
		for i := range inst.Machines {
			inst.Machines[i].RepairTime *= factor
		}
		for i := range inst.Breakdowns {
			inst.Breakdowns[i].Rate /= factor
		}
		for i := range inst.Jobs {
			job := &inst.Jobs[i]
			job.Earliest *= factor
			if job.Latest != nil {
				job.Latest = times(job.Latest)
			}
		}
	}
}

func TestScalingAllCostsScalesEveryProvenOptimum(t *testing.T) {
	for problem, params := range map[string]map[string]string{
		"tou":          {"jobs": "2", "machines": "2"},
		"flowshop":     {"jobs": "3", "machines": "2", "uncertainty": "0"},
		"hybridflow":   {"jobs": "3", "stages": "2"},
		"multiroute":   {"jobs": "2", "machines": "3", "steps": "3"},
		"dualresource": {"jobs": "2", "machines": "2", "steps": "2", "scenarios": "3"},
		"shop":         {"jobs": "2", "features": "setups,pools,earliness"},
	} {
		t.Run(problem, func(t *testing.T) {
			for _, seed := range []string{"2", "3"} {
				params["seed"] = seed
				checkCostScales(t, func(factor float64) problems.Instance {
					inst, err := milp.Generate(problem, params)
					if err != nil {
						t.Fatal(err)
					}
					scaleCosts(inst, factor)
					return inst
				})
			}
		})
	}
}

// A generated shop's tariff is too long for the weaker solvers, so these are drawn.
func TestScalingAllCostsScalesAShopWithATariff(t *testing.T) {
	for seed, found := uint64(0), 0; found < 3; seed++ {
		if best, _ := shoptest.Optimum(shoptest.Coarse(seed)); best == nil || shoptest.Coarse(seed).Tariff == nil {
			continue
		}
		found++
		checkCostScales(t, func(factor float64) problems.Instance {
			inst := shoptest.Coarse(seed)
			scaleCosts(inst, factor)
			return inst
		})
	}
}

func checkCostScales(t *testing.T, scaled func(factor float64) problems.Instance) {
	requireSolver(t, "highs")
	optimum := *mustSolve(t, scaled(1), milp.Options{Method: "exact"}).Objective
	runs := []milp.Options{{Method: "search", Iterations: 3}, {Method: "auto", Iterations: 1}}
	for _, backend := range []string{"highs", "scip", "lpsolve", "cbc"} {
		requireSolver(t, backend)
		runs = append(runs, milp.Options{Method: "exact", Backend: backend})
		if problem := scaled(1).Problem(); problem == "tou" || problem == "shop" {
			runs = append(runs, milp.Options{Method: "frh", Backend: backend})
		}
	}
	for _, factor := range []float64{1e-12, 1e-6, 1e6} {
		for _, options := range runs {
			options.Threads = 1
			got := mustSolve(t, scaled(factor), options)
			what := fmt.Sprintf("%s times %g, %s %s", got.Instance, factor, options.Method, options.Backend)
			allowance := 2*milp.DefaultGap*math.Abs(optimum) + 1e-9
			switch {
			case got.Status != milp.Optimal && (options.Method == "exact" || options.Method == "auto"):
				t.Errorf("%s: %s, with the notes %q", what, got.Status, got.Notes)
			case got.Status == milp.Optimal && math.Abs(*got.Objective/factor-optimum) > allowance:
				t.Errorf("%s: the optimum is %g times the factor, want %g", what, *got.Objective/factor, optimum)
			case got.Bound != nil && *got.Bound/factor > optimum+allowance:
				t.Errorf("%s: the bound is %g times the factor, above %g", what, *got.Bound/factor, optimum)
			}
		}
	}
}

// 0.1 + 0.2 is not 0.3 in floating point, so the checker may find a job late that is on time.
func TestAnOptimumOfZeroSurvivesRounding(t *testing.T) {
	requireSolver(t, "highs")
	inst := &hybridflow.Instance{
		Jobs: []hybridflow.Job{{Job: "A"}},
		Operations: []hybridflow.Operation{
			{Job: "A", Stage: 1, Machine: "M1", Time: 0.1}, {Job: "A", Stage: 2, Machine: "M2", Time: 0.2},
		},
	}
	for _, due := range []float64{0.3, math.Nextafter(0.3, 0)} {
		inst.Jobs[0].Due = due
		for _, method := range []string{"search", "exact", "auto", "cp"} {
			got := mustSolve(t, inst, milp.Options{Method: method, Threads: 1, TimeLimit: 3 * time.Second})
			if got.Status != milp.Optimal || len(got.Conflicts) > 0 {
				t.Errorf("due %v, %s: %s at %g, %q", due, method, got.Status, *got.Objective, got.Conflicts)
			}
		}
	}
}
