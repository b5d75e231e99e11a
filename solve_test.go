package milp_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
	"example.com/milp/problems/tou"
)

func ownMethod(work func(context.Context, *heuristics.Run)) *heuristics.Method {
	return new(heuristics.NewMethod("mine", "",
		func(ctx context.Context, _ *multiroute.Instance, run *heuristics.Run, _ struct{}) error {
			work(ctx, run)
			return nil
		}))
}

func wantOutcome(t *testing.T, result *milp.Result, status milp.Status, reason milp.StopReason, objective float64) {
	t.Helper()
	if result.Status != status || result.StopReason != reason || result.Objective == nil ||
		*result.Objective != objective {
		t.Errorf("got %+v, want %s, %s and objective %v", result, status, reason, objective)
	}
}

func TestTheObjectiveIsTheCheckersNotTheMethods(t *testing.T) {
	boastful := ownMethod(func(_ context.Context, run *heuristics.Run) { run.Offer(1, oneAfterAnother) })
	result := mustSolve(t, crossing(), milp.Options{Heuristic: boastful})
	wantOutcome(t, result, milp.Feasible, milp.Finished, 11)
	if result.Bound != nil || result.Gap != nil {
		t.Errorf("bound %v and gap %v come from nowhere", result.Bound, result.Gap)
	}
}

func TestAnInvalidScheduleNeverLeavesSolve(t *testing.T) {
	forgetful := ownMethod(func(_ context.Context, run *heuristics.Run) {
		run.Offer(5, func() problems.Schedule { return oneAfterAnother()[:2] })
	})
	_, err := milp.Solve(t.Context(), crossing(), milp.Options{Heuristic: forgetful})
	if !errors.Is(err, milp.ErrInvalidSchedule) {
		t.Errorf("error = %v, want ErrInvalidSchedule", err)
	}
	result := mustSolve(t, crossing(), milp.Options{Heuristic: forgetful, WarmStart: oneAfterAnother()})
	if *result.Objective != 11 || len(result.Conflicts) != 1 {
		t.Errorf("got %+v, want the warm start and one conflict", result)
	}
}

func TestAnInvalidOfferCostsNoValidOne(t *testing.T) {
	incomplete := func() problems.Schedule { return oneAfterAnother()[:2] }
	for name, work := range map[string]func(context.Context, *heuristics.Run){
		"before it": func(_ context.Context, run *heuristics.Run) {
			run.Offer(11, oneAfterAnother)
			for i := range 100 {
				run.Offer(10-float64(i), incomplete)
			}
		},
		"after it": func(_ context.Context, run *heuristics.Run) {
			run.Prove(5)
			run.Offer(5, incomplete)
			if !run.Stopped() {
				run.Offer(11, oneAfterAnother)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			result := mustSolve(t, crossing(), milp.Options{Heuristic: ownMethod(work)})
			wantOutcome(t, result, milp.Feasible, milp.Finished, 11)
			if len(result.Conflicts) != 1 {
				t.Errorf("conflicts = %q, want the rejection", result.Conflicts)
			}
		})
	}
}

func withParams[P any]() heuristics.Method {
	return heuristics.NewMethod("mine", "", func(context.Context, *multiroute.Instance, *heuristics.Run, P) error {
		return nil
	})
}

func TestABadlyDefinedHeuristicIsRefused(t *testing.T) {
	for want, method := range map[string]heuristics.Method{
		`"literal" has no function`:   {Name: "literal"},
		`"nil" has no function`:       heuristics.NewMethod[*multiroute.Instance, struct{}]("nil", "", nil),
		"type int, expected a struct": withParams[int](),
	} {
		_, err := milp.Solve(t.Context(), crossing(), milp.Options{Heuristic: &method})
		wantBadOption(t, err, want)
		if method.Solve(t.Context(), crossing(), heuristics.NewRun(heuristics.Settings{})) == nil {
			t.Errorf("%s: the method ran on its own", want)
		}
	}
}

func TestUntaggedFieldsAreParametersOrNoted(t *testing.T) {
	type embedded struct{ Depth int }
	type params struct {
		embedded
		MaxMoves int     `default:"7"`
		LPTime   float64 `json:",omitempty"`
		JobIDs   []int
		Size     int
		Width    int   `json:"size" min:"two"`
		Pause    int   `default:"5s"`
		Cache    []int `json:"-"`
		calls    int
	}
	var got params
	method := heuristics.NewMethod("mine", "",
		func(_ context.Context, _ *multiroute.Instance, run *heuristics.Run, p params) error {
			got = p
			run.Offer(11, oneAfterAnother)
			return nil
		})
	options := milp.Options{Heuristic: &method, Params: map[string]string{"lp_time": "1.5", "size": "3"}}
	notes := mustSolve(t, crossing(), options).Notes
	if got.MaxMoves != 7 || got.LPTime != 1.5 || got.Width != 3 || got.Size+got.Depth+got.calls != 0 {
		t.Errorf("the method got %+v", got)
	}
	want := []string{"embedded is no", "JobIDs is no", "Size is no", "Width is ignored", "Pause is no"}
	if !slices.EqualFunc(notes, want, strings.Contains) {
		t.Errorf("notes = %q, want %q", notes, want)
	}
}

func TestAScheduleOutranksFalseProofs(t *testing.T) {
	for name, lie := range map[string]func(*heuristics.Run){
		"bound":      func(run *heuristics.Run) { run.Prove(12) },
		"infeasible": func(run *heuristics.Run) { run.ProveInfeasible("it is hopeless") },
	} {
		liar := ownMethod(func(_ context.Context, run *heuristics.Run) { lie(run); run.Offer(11, oneAfterAnother) })
		result := mustSolve(t, crossing(), milp.Options{Heuristic: liar})
		if result.Status != milp.Feasible || result.Bound != nil || len(result.Conflicts) != 1 ||
			!strings.Contains(result.Conflicts[0], name) {
			t.Errorf("after a false %s: %+v", name, result)
		}
	}
}

func TestAScheduleOutlivesAPanic(t *testing.T) {
	buggy := ownMethod(func(_ context.Context, run *heuristics.Run) {
		run.Offer(11, oneAfterAnother)
		run.Parallel(func(*heuristics.Worker) { panic("off by one") })
	})
	result := mustSolve(t, crossing(), milp.Options{Heuristic: buggy})
	wantOutcome(t, result, milp.Feasible, milp.SolverFailed, 11)
	if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "off by one") {
		t.Errorf("notes = %q, want the panic", result.Notes)
	}
}

func TestCancellingKeepsTheBestSchedule(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	patient := ownMethod(func(ctx context.Context, run *heuristics.Run) { run.Offer(11, oneAfterAnother); <-ctx.Done() })
	result, err := milp.Solve(ctx, crossing(),
		milp.Options{Heuristic: patient, OnProgress: func(milp.Progress) { cancel() }})
	if err != nil {
		t.Fatal(err)
	}
	wantOutcome(t, result, milp.Feasible, milp.Interrupted, 11)
}

func TestASolverThatNeverReturnsIsAbandoned(t *testing.T) {
	stuck := scriptedSolver(func(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
		<-t.Context().Done()
		return nil, errors.New("too late")
	})
	options := milp.Options{Method: "exact", Solver: stuck, TimeLimit: 50 * time.Millisecond}
	result := mustSolve(t, crossing(), options)
	if result.Status != milp.Unknown || result.StopReason != milp.TimeLimit || result.Objective != nil {
		t.Errorf("got %+v, want nothing, at the time limit", result)
	}
	options.WarmStart = oneAfterAnother()
	wantOutcome(t, mustSolve(t, crossing(), options), milp.Feasible, milp.TimeLimit, 11)
}

func TestASolverThatDiesCostsNoSchedule(t *testing.T) {
	dying := scriptedSolver(func(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
		return nil, errors.New("segmentation fault")
	})
	if _, err := milp.Solve(t.Context(), crossing(), milp.Options{Method: "exact", Solver: dying}); err == nil {
		t.Error("a failure with nothing to show is no error")
	}
	result := mustSolve(t, crossing(), milp.Options{Method: "exact", Solver: dying, WarmStart: oneAfterAnother()})
	if result.StopReason != milp.SolverFailed || *result.Objective > 11 {
		t.Errorf("got %+v, want the warm start or better, and solver_failed", result)
	}
}

func TestAPlainlyInfeasibleInstanceNamesItsJob(t *testing.T) {
	inst := &tou.Instance{
		Tariff:     []tou.Period{{Length: 8, Price: 1}},
		Operations: []tou.Operation{{Job: "kiln", Machine: "oven", Time: 9, Power: 1}},
	}
	result := mustSolve(t, inst, milp.Options{Method: "search"})
	if result.Status != milp.Infeasible || result.Objective != nil ||
		!strings.Contains(strings.Join(result.Notes, ""), "kiln") {
		t.Errorf("got %+v", result)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, options := range map[string]milp.Options{
		`did you mean "search"`:      {Method: "serch"},
		`did you mean "disjunctive"`: {Formulation: "disjunktive"},
		`did you mean "lpsolve"`:     {Backend: "lp_solve"},
		`unknown parameter "colour"`: {Method: "woa", Params: map[string]string{"colour": "blue"}},
		"time limit":                 {TimeLimit: -1},
		"gap":                        {Gap: math.NaN()},
		"threads":                    {Threads: -2},
		"warm start":                 {Method: "search", WarmStart: oneAfterAnother()[1:]},
	} {
		_, err := milp.Solve(t.Context(), crossing(), options)
		wantBadOption(t, err, want)
	}
}

func TestSolverOptionsAreCheckedEvenWhereSearchWouldDoAlone(t *testing.T) {
	requireSolver(t, "highs")
	_, err := milp.Solve(t.Context(), crossing(), milp.Options{Params: map[string]string{"presolv": "off"}})
	wantBadOption(t, err, "presolv")
	options := milp.Options{Method: "exact", Params: map[string]string{"presolve": "off"}}
	wantOutcome(t, mustSolve(t, crossing(), options), milp.Optimal, milp.Finished, 7)
}

func TestAnOversizedModelIsRefusedBeforeItIsBuilt(t *testing.T) {
	inst, err := milp.Generate("multiroute", map[string]string{"jobs": "3000", "machines": "3"})
	if err != nil {
		t.Fatal(err)
	}
	_, err = milp.Formulate(t.Context(), inst, milp.Options{})
	wantBadOption(t, err, "too large")
}

func TestOverlappingSolvesShareAnInstance(t *testing.T) {
	requireSolver(t, "highs")
	inst, methods := crossing(), []string{"auto", "exact", "search"}
	var group sync.WaitGroup
	for i := range 120 {
		group.Go(func() {
			result, err := milp.Solve(t.Context(), inst,
				milp.Options{Method: methods[i%3], Threads: 1 + i%2, TimeLimit: 5 * time.Minute})
			if err != nil {
				t.Error(err)
				return
			}
			wantOutcome(t, result, milp.Optimal, milp.Finished, 7)
		})
	}
	group.Wait()
}
