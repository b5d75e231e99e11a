package milp_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
)

func TestTheSolverGetsTheStartsSchedule(t *testing.T) {
	var start float64
	dying := scriptedSolver(func(_ context.Context, m *model.Model, options backends.Options) (*backends.Solution, error) {
		start = m.ObjectiveValue(options.Start)
		return nil, errors.New("segmentation fault")
	})
	mine := ownMethod(func(_ context.Context, run *heuristics.Run) { run.Offer(11, oneAfterAnother) })
	result := mustSolve(t, crossing(), milp.Options{Method: "exact", Heuristic: mine, StartWith: "mine", Solver: dying})
	wantOutcome(t, result, milp.Feasible, milp.SolverFailed, 11)
	if start != 11 || result.Method != "exact" || result.StartWith != "mine" {
		t.Errorf("the solver started from %v, and the result is %+v", start, result)
	}
}

func TestEveryHeuristicStartsAProof(t *testing.T) {
	requireSolver(t, "highs")
	for problem, starts := range map[string][]string{
		"tou": {"frh", "search"}, "multiroute": {"woa", "pso"}, "dualresource": {"ga"}, "flowshop": {"ga", "spga"},
		"hybridflow": {"sa", "pso"},
	} {
		t.Run(problem, func(t *testing.T) {
			inst := casetest.Must(milp.Generate(problem, map[string]string{"jobs": "2"}))
			optimum := *mustSolve(t, inst, milp.Options{TimeLimit: generous}).Objective
			for _, start := range starts {
				for _, method := range []string{"exact", "auto"} {
					got := mustSolve(t, inst, milp.Options{Method: method, StartWith: start, Iterations: 1, TimeLimit: generous})
					if got.Status != milp.Optimal || !casetest.Near(*got.Objective, optimum) ||
						!strings.Contains(strings.Join(got.Notes, "\n"), start+" gave a start of") {
						t.Errorf("%s after %s: got %+v, want %v", method, start, got, optimum)
					}
				}
			}
		})
	}
}

func TestTheStartIsTheAnswerWhereTheModelIsTooLarge(t *testing.T) {
	requireSolver(t, "highs")
	inst := casetest.Must(milp.Generate("multiroute", map[string]string{"jobs": "3000", "machines": "3"}))
	options := milp.Options{Method: "woa", Iterations: 1, Params: map[string]string{"whales": "2"}, TimeLimit: generous}
	alone := mustSolve(t, inst, options)
	for _, method := range []string{"exact", "cp"} {
		options.Method, options.StartWith = method, "woa"
		got := mustSolve(t, inst, options)
		if *got.Objective != *alone.Objective || !strings.Contains(strings.Join(got.Notes, "\n"), "too large") {
			t.Errorf("%s gave %v with the notes %q; woa alone gives %v", method, *got.Objective, got.Notes, *alone.Objective)
		}
	}
}

func TestAStartThatNeverEndsLeavesTimeForTheMethod(t *testing.T) {
	endless := ownMethod(func(ctx context.Context, _ *heuristics.Run) { <-ctx.Done() })
	options := milp.Options{Method: "cp", Heuristic: endless, StartWith: "mine", TimeLimit: 1500 * time.Millisecond}
	result := mustSolve(t, crossing(), options)
	wantOutcome(t, result, milp.Optimal, milp.Finished, 7)
	if !strings.Contains(strings.Join(result.Notes, "\n"), "there was no start") {
		t.Errorf("the notes are %q", result.Notes)
	}
}

func TestBadStartsAreNamed(t *testing.T) {
	for want, options := range map[string]milp.Options{
		`did you mean "woa"`:      {StartWith: "whoa"},
		"needs a heuristic":       {StartWith: "exact"},
		"not pso":                 {StartWith: "woa", Method: "pso"},
		"at least":                {StartWith: "woa", Params: map[string]string{"whales": "-1"}},
		`heuristic given, "mine"`: {StartWith: "woa", Heuristic: ownMethod(nil)},
	} {
		_, err := milp.Solve(t.Context(), crossing(), options)
		wantBadOption(t, err, want)
	}
}
