package experiment_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/experiment"
	"example.com/milp/heuristics"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// kiln costs 36 if fired at once, and 12 at best, in the three cheap hours.
func kiln(cheapPrice float64) []experiment.Instance {
	return []experiment.Instance{{Name: "kiln", Data: &tou.Instance{
		Tariff:     []tou.Period{{Length: 4, Price: 0.30}, {Length: 3, Price: cheapPrice}},
		Operations: []tou.Operation{{Job: "fire", Machine: "kiln", Time: 3, Power: 40}},
	}}}
}

// firingAt starts the kiln when the seed tells it to, and claims a bound.
func firingAt(start func(seed uint64) float64, bound float64) []experiment.Contender {
	method := heuristics.NewMethod("mine", "",
		func(_ context.Context, _ *tou.Instance, run *heuristics.Run, _ struct{}) error {
			at := start(run.Seed)
			run.Prove(bound)
			run.Offer(bound, func() problems.Schedule {
				return problems.Schedule{{Job: "fire", Machine: "kiln", SetupStart: at, Start: at, End: at + 3}}
			})
			return nil
		})
	return []experiment.Contender{{Options: milp.Options{Heuristic: &method}}}
}

func validate(
	t *testing.T, instances []experiment.Instance, options experiment.ValidateOptions,
) *experiment.Validation {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	validation, err := experiment.Validate(t.Context(), instances, options)
	if err != nil {
		t.Fatal(err)
	}
	return validation
}

func near(got *float64, want float64) bool { return got != nil && math.Abs(*got-want) < 1e-6 }

func everyOtherSeed(seed uint64) float64 { return float64(seed % 2 * 4) }

func TestValidationFigures(t *testing.T) {
	validation := validate(t, kiln(0.1), experiment.ValidateOptions{Contenders: firingAt(everyOtherSeed, 0), Runs: 4})
	row := validation.Rows[0]
	if !row.Proven || !near(row.Reference, 12) || !near(row.Best, 12) || !near(row.Mean, 24) || !near(row.RPD, 100) ||
		!near(row.PQI, -100) || row.HitRate != 0.5 || len(validation.Failures) > 0 {
		t.Errorf("got %+v, failures %q", row, validation.Failures)
	}
}

func TestAnOptimumOfZeroGivesADifference(t *testing.T) {
	row := validate(t, kiln(0), experiment.ValidateOptions{Contenders: firingAt(everyOtherSeed, 0), Runs: 2}).Rows[0]
	if row.RPD != nil || row.PQI != nil || !near(row.Difference, 18) {
		t.Errorf("got %+v", row)
	}
}

func TestWrongHeuristicsAreCaught(t *testing.T) {
	always := func(start float64) func(uint64) float64 { return func(uint64) float64 { return start } }
	for want, options := range map[string]experiment.ValidateOptions{
		"checker rejected": {Contenders: firingAt(always(5), 0)},
		"claims a proof":   {Contenders: firingAt(always(0), 36)},
		"past the limit":   {Contenders: firingAt(always(3), 0), MaxGap: new(0.5)},
	} {
		options.Runs = 1
		if failures := validate(t, kiln(0.1), options).Failures; len(failures) != 1 || !strings.Contains(failures[0], want) {
			t.Errorf("failures = %q, want %q", failures, want)
		}
	}
}

func TestWithoutAProofTheRowIsMarkedAndMeasuredAgainstABound(t *testing.T) {
	validation := validate(t, generated(t, "multiroute", map[string]string{"jobs": "30"}), experiment.ValidateOptions{
		Options: milp.Options{Iterations: 1, Threads: 1}, Methods: []string{"woa"}, Runs: 1, ExactTimeLimit: 1,
	})
	row := validation.Rows[0]
	if row.Proven || row.ProvenBy == "" || row.RPD == nil || *row.RPD <= 0 ||
		validation.Report().Tables[0].Rows[0][3] != "bound*" {
		t.Errorf("got %+v", row)
	}
}

func generated(t *testing.T, problem string, params map[string]string) []experiment.Instance {
	t.Helper()
	inst, err := milp.Generate(problem, params)
	if err != nil {
		t.Fatal(err)
	}
	return []experiment.Instance{{Name: problem, Data: inst}}
}

func TestTheReferenceComesFromTheStrongestProverUnlessASolverIsNamed(t *testing.T) {
	instances := generated(t, "multiroute", map[string]string{"jobs": "3", "machines": "3", "steps": "3"})
	for _, pareto := range []bool{false, true} {
		var references []*float64
		for backend, provers := range map[string][]string{"": {"cp", "search"}, "highs": {"highs"}} {
			validation := validate(t, instances, experiment.ValidateOptions{
				Options: milp.Options{Backend: backend, Threads: 1}, Methods: []string{"cp"}, Runs: 1, Pareto: pareto,
			})
			row, cells := validation.Rows[0], validation.Report().Tables[0].Rows[0]
			if !row.Proven || !slices.Contains(provers, row.ProvenBy) || cells[len(cells)-1] != row.ProvenBy ||
				row.HitRate != 1 || len(validation.Failures) > 0 {
				t.Fatalf("back end %q, front %v: got %+v, failures %q", backend, pareto, row, validation.Failures)
			}
			references = append(references, row.Reference)
		}
		if !near(references[0], *references[1]) {
			t.Errorf("front %v: the provers give %v and %v", pareto, *references[0], *references[1])
		}
	}
}

func TestAHeuristicFrontIsHeldAgainstTheExactOne(t *testing.T) {
	instances := generated(t, "multiroute", map[string]string{"jobs": "3", "machines": "3", "steps": "3"})
	validation := validate(t, instances, experiment.ValidateOptions{
		Options: milp.Options{Iterations: 20, Threads: 1}, Methods: []string{"search"}, Runs: 1, Pareto: true,
	})
	if row := validation.Rows[0]; !row.Proven || !near(row.RPD, 0) || row.HitRate != 1 || len(validation.Failures) > 0 {
		t.Errorf("got %+v, failures %q", row, validation.Failures)
	}
}
