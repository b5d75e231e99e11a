package problemtest

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/formulations"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
)

// Trial is a formulation and a solver under test.
type Trial struct {
	*testing.T
	Backend     backends.Backend
	Formulation formulations.Formulation
}

// Trials pairs each formulation with HiGHS and with lp_solve, both of which the test needs.
func Trials(t *testing.T, all []formulations.Formulation) []Trial {
	t.Helper()
	var trials []Trial
	for _, backend := range []backends.Backend{highs.Backend{}, lpsolve.Backend{}} {
		backendtest.Require(t, backend)
		for _, formulation := range all {
			trials = append(trials, Trial{t, backend, formulation})
		}
	}
	return trials
}

// ProveCases proves the tiny reference cases on both solvers, and the small ones on HiGHS.
func ProveCases[I any, P interface {
	*I
	problems.Instance
}](t *testing.T, all []formulations.Formulation) {
	t.Helper()
	for _, c := range casetest.Cases(t, P(new(I)).Problem(), "tiny", "small") {
		for _, trial := range Trials(t, all) {
			// The root package proves the small cases with the default formulation.
			if c.Size == "tiny" || trial.Backend.Name() == "highs" && trial.Formulation.Name != all[0].Name {
				trial.Prove(t, P(casetest.Load[I](t, c.Path)), nil, c.Optimum)
			}
		}
	}
}

// ProveDraws proves seeded tiny instances, cold and warm. Among a draw's schedules is an optimal one.
func ProveDraws[I problems.Instance](
	t *testing.T, all []formulations.Formulation, cases int, draw func(*rapid.T) (I, []problems.Schedule),
) {
	t.Helper()
	trials := Trials(t, all)
	casetest.Seeded(t, cases, func(t *rapid.T) {
		inst, schedules := draw(t)
		optimum := Least(inst, schedules)
		for _, trial := range trials {
			trial.Prove(t, inst, nil, optimum)
			trial.Prove(t, inst, schedules[0], optimum)
		}
	})
}

// Prove solves an instance, from the incumbent if there is one, and returns the
// schedule. It fails unless solver, checker and encoding all give the optimum.
func (trial Trial) Prove(
	t Fataler, inst problems.Instance, incumbent problems.Schedule, optimum float64,
) problems.Schedule {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%s on %s: %v", trial.Formulation.Name, trial.Backend.Name(), err)
		}
	}
	expect := func(what string, got float64) {
		t.Helper()
		if !Near(got, optimum) {
			t.Fatalf("%s on %s: %s is %v, want %v", trial.Formulation.Name, trial.Backend.Name(), what, got, optimum)
		}
	}
	must(inst.Validate())
	shape := formulations.Options{Incumbent: incumbent, Cutoff: inst.Check(incumbent).Objective}
	plan, err := trial.Formulation.Plan(inst, shape)
	must(err)
	if plan.Granularity > 0 {
		expect("the nearest multiple of the granularity", plan.Granularity*math.Round(optimum/plan.Granularity))
	}
	built, err := trial.Formulation.Build(trial.Context(), inst, shape)
	must(err)
	options := backends.Options{Threads: 1}
	if incumbent != nil {
		options.Start, err = built.Encode(incumbent)
		must(err)
		if cost := built.Model().ObjectiveValue(options.Start); cost > shape.Cutoff && !Near(cost, shape.Cutoff) {
			t.Fatalf("the start costs %v, more than its schedule's %v", cost, shape.Cutoff)
		}
	}
	solution, err := backends.Solve(trial.Context(), trial.Backend, built.Model(), options)
	must(err)
	if solution.Status != backends.Optimal {
		t.Fatalf("%s on %s: the status is %s", trial.Formulation.Name, trial.Backend.Name(), solution.Status)
	}
	expect("the solver's objective", *solution.Objective)
	schedule, err := built.Decode(solution.Values)
	must(err)
	evaluation := inst.Check(schedule)
	must(evaluation.Err())
	expect("the checker's objective", evaluation.Objective)
	point, err := built.Encode(schedule)
	must(err)
	expect("the encoded schedule's objective", built.Model().ObjectiveValue(point))
	return schedule
}
