package milp_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/experiment"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

func rules(add func(*milp.Extension)) func(*milp.Extension) error {
	return func(x *milp.Extension) error { add(x); return nil }
}

func release(job string, time float64) func(*milp.Extension) error {
	return rules(func(x *milp.Extension) { x.Model().Add(x.Job(job).Start().Ge(time)) })
}

// solveExtended also holds the result against the checker.
func solveExtended(t *testing.T, inst problems.Instance, options milp.Options) *milp.Result {
	t.Helper()
	requireSolver(t, "highs")
	result, err := milp.Solve(t.Context(), inst, options)
	if err != nil || len(result.Conflicts) > 0 {
		t.Fatalf("got %+v, %v", result, err)
	}
	if verdict := inst.Check(result.Schedule); result.Schedule != nil &&
		(!verdict.Valid() || !problemtest.Near(verdict.Objective+result.Extended.Cost(), *result.Objective)) {
		t.Fatalf("the result claims %v; the checker says %v, %v", *result.Objective, verdict.Objective, verdict.Err())
	}
	return result
}

func wantOptimum(t *testing.T, result *milp.Result, optimum float64) {
	t.Helper()
	if result.Status != milp.Optimal || !problemtest.Near(*result.Objective, optimum) {
		t.Errorf("got %s, %v; want the optimum %v", result.Status, result.Schedule, optimum)
	}
}

func hasNote(result *milp.Result, part string) bool {
	return slices.ContainsFunc(result.Notes, func(note string) bool { return strings.Contains(note, part) })
}

func firstStart(schedule problems.Schedule, job string) float64 {
	first := math.Inf(1)
	for _, task := range schedule {
		if task.Job == job {
			first = min(first, task.Start)
		}
	}
	return first
}

// oven has one job of 2 hours, and 4 cheap hours that come first.
func oven() *tou.Instance {
	return &tou.Instance{
		Tariff:     []tou.Period{{Length: 4, Price: 1}, {Length: 4, Price: 3}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: 2, Power: 1}},
	}
}

func TestExtendKeepsTheUsersUnitsAndReachesFarDates(t *testing.T) {
	for _, unit := range []float64{1e-3, 1, 3600} {
		inst := crossing()
		for i := range inst.Operations {
			inst.Operations[i].Time *= unit
		}
		for _, backend := range []string{"highs", "lpsolve"} {
			for _, date := range []float64{4, 10_000} {
				options := milp.Options{Backend: backend, Extend: release("table", date*unit)}
				wantOptimum(t, solveExtended(t, inst, options), max(11, date+5)*unit)
			}
		}
	}
}

func TestExtendProvesOnlyWhatNoHorizonCanChange(t *testing.T) {
	impossible := rules(func(x *milp.Extension) { x.Model().Add(x.Job("table").End().Le(4)) })
	if result := solveExtended(t, crossing(), milp.Options{Extend: impossible}); result.Status != milp.Infeasible {
		t.Errorf("5 hours of work by hour 4: %s", result.Status)
	}

	// No lag in these rows is longer than 1, yet the table must wait until 100.
	geared := rules(func(x *milp.Extension) {
		x.Model().Add(x.Job("chair").Start().Ge(1))
		x.Model().Add(x.Job("table").Start().GeExpr(x.Job("chair").Start().Times(100)))
	})
	wantOptimum(t, solveExtended(t, crossing(), milp.Options{Method: "exact", Extend: geared}), 105)

	// Here it must wait for longer than any horizon that is tried.
	endless := rules(func(x *milp.Extension) {
		x.Model().Add(x.Job("chair").Start().Ge(1))
		x.Model().Add(x.Job("table").Start().GeExpr(x.Job("chair").Start().Times(1e6)))
	})
	result := solveExtended(t, crossing(), milp.Options{Method: "exact", Extend: endless})
	if result.Status != milp.Unknown || *result.Bound > 1e6+5 || !hasNote(result, "may favour a later one") {
		t.Errorf("past every horizon: %+v", result)
	}

	// A reward for waiting has no optimum, until a row ends the wait.
	reward := func(x *milp.Extension) { x.AddCost("reward", x.Term("makespan").Times(-2)) }
	result = solveExtended(t, crossing(), milp.Options{Method: "exact", Extend: rules(reward)})
	if result.Status != milp.Feasible || result.Bound != nil || !hasNote(result, "may favour a later one") {
		t.Errorf("with an endless reward: %+v", result)
	}
	capped := rules(func(x *milp.Extension) { reward(x); x.Model().Add(x.Term("makespan").Le(500)) })
	wantOptimum(t, solveExtended(t, crossing(), milp.Options{Method: "exact", Extend: capped}), -500)
}

func TestExtendLeavesAGridThatTheRulesDoNotFit(t *testing.T) {
	onGrid := solveExtended(t, oven(), milp.Options{Method: "exact", Extend: release("anneal", 4)})
	offGrid := solveExtended(t, oven(), milp.Options{Method: "exact", Extend: release("anneal", 2.5)})
	wantOptimum(t, onGrid, 6)
	wantOptimum(t, offGrid, 1.5+0.5*3)
	if onGrid.Formulation != "timeindexed" || offGrid.Formulation != "pdsm1" {
		t.Errorf("the formulations are %s and %s", onGrid.Formulation, offGrid.Formulation)
	}
	named := solveExtended(t, oven(), milp.Options{
		Method: "exact", Formulation: "timeindexed", Extend: release("anneal", 2.5),
	})
	if named.Status != milp.Feasible || named.Bound != nil || !hasNote(named, "only times on its grid") {
		t.Errorf("on a grid that was named: %+v", named)
	}
}

// TestExtendCompletesStarts has a solver that gives up on any model that no start has restricted.
func TestExtendCompletesStarts(t *testing.T) {
	highs := requireSolver(t, "highs")
	timer := scriptedSolver(func(ctx context.Context, m *model.Model, o backends.Options) (*backends.Solution, error) {
		if !strings.HasPrefix(m.RowName(m.NumRows()-1), "r") { // which only a restriction leaves unnamed
			return &backends.Solution{Status: backends.Unknown, Stop: backends.Iterations}, nil
		}
		return highs.Solve(ctx, m, o)
	})
	late := func(time float64) func(*milp.Extension) error {
		return rules(func(x *milp.Extension) {
			for _, job := range x.Jobs() {
				x.Model().Add(x.Job(job).Start().Ge(time)).Named("late")
			}
		})
	}
	for name, c := range map[string]struct {
		options   milp.Options
		objective float64
		lost      bool
	}{
		"a warm start as it is":   {milp.Options{Method: "exact", WarmStart: oneAfterAnother(), Extend: late(0)}, 11, false},
		"a warm start, re-timed":  {milp.Options{Method: "exact", WarmStart: oneAfterAnother(), Extend: late(6)}, 17, true},
		"search's, re-timed":      {milp.Options{Iterations: 1, Extend: late(3)}, 10, false},
		"a heuristic's, re-timed": {milp.Options{Method: "exact", StartWith: "pso", Extend: late(3)}, 10, false},
	} {
		c.options.Solver = timer
		result := solveExtended(t, crossing(), c.options)
		if result.Objective == nil || *result.Objective != c.objective || hasNote(result, "warm start") != c.lost {
			t.Errorf("%s: %+v, want %v", name, result, c.objective)
		}
	}
}

func TestExtendKeepsDatesAndLimitsEvenIfTheSolverFindsNothing(t *testing.T) {
	idle := scriptedSolver(func(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
		return &backends.Solution{Status: backends.Unknown, Stop: backends.Iterations}, nil
	})
	result := solveExtended(t, crossing(), milp.Options{Solver: idle, Extend: rules(func(x *milp.Extension) {
		x.Model().Add(x.Job("table").Start().Ge(2))
		x.Model().Add(x.Job("chair").Start().Ge(2))
		x.Limit("operator", model.Const(1), func(problems.Task) (float64, float64) { return 0, 1 })
	})})
	// One operator does the 11 hours of work from hour 2 on. The bound is the optimum without the rules.
	if result.Status != milp.Feasible || *result.Objective != 13 || *result.Bound > 7 {
		t.Errorf("got %+v", result)
	}
}

func TestExtendCatchesAFormulationWhoseHandlesLie(t *testing.T) {
	loosened := rules(func(x *milp.Extension) {
		x.Model().Add(x.Job("table").Start().Ge(20)).Named("wood_arrives")
		tie, _ := x.Model().RowNamed("is_start(table)")
		x.Model().SetRowBounds(tie.Index(), math.Inf(-1), math.Inf(1))
	})
	options := milp.Options{Method: "exact", Solver: requireSolver(t, "highs"), Extend: loosened}
	_, err := milp.Solve(t.Context(), crossing(), options)
	if !errors.Is(err, milp.ErrInvalidSchedule) || !strings.Contains(err.Error(), "wood_arrives") {
		t.Errorf("error = %v, want one that names the broken row", err)
	}
}

func TestExtendRefusesMistakes(t *testing.T) {
	requireSolver(t, "highs")
	for want, add := range map[string]func(*milp.Extension){
		`did you mean "table"`:                  func(x *milp.Extension) { x.Job("tabel").Step(1).On("saw").End() },
		`did you mean "saw"`:                    func(x *milp.Extension) { x.Job("table").On("sav").Done() },
		`job(table): unknown step "3"`:          func(x *milp.Extension) { x.Job("table").Step(3).Start() },
		`unknown worker "Ann"`:                  func(x *milp.Extension) { x.Job("table").By("Ann") },
		`did you mean "energy_cost"`:            func(x *milp.Extension) { x.Term("energycost") },
		"no start of a setup":                   func(x *milp.Extension) { x.Job("table").SetupStart() },
		"no term of the problem":                func(x *milp.Extension) { x.AddCost("makespan", model.Const(1)) },
		"add to it with AddCost":                func(x *milp.Extension) { x.Model().Minimize(x.Job("table").End()) },
		"row silly":                             func(x *milp.Extension) { x.Model().Add(model.Var{}.Le(1)).Named("silly") },
		"panic: slipped":                        func(*milp.Extension) { panic("slipped") },
		"the costs added by Extend have no low": func(x *milp.Extension) { x.AddCost("c", x.Model().Var("v", model.Free())) },
		"expected finite numbers from 0 up": func(x *milp.Extension) {
			x.Limit("crew", model.Const(1), func(problems.Task) (float64, float64) { return 0, -1 })
		},
	} {
		_, err := milp.Solve(t.Context(), crossing(), milp.Options{Extend: rules(add)})
		wantBadOption(t, err, want)
	}
	mine := errors.New("mine")
	_, err := milp.Solve(t.Context(), crossing(), milp.Options{Extend: func(*milp.Extension) error { return mine }})
	if !errors.Is(err, mine) {
		t.Errorf("error = %v, want the function's own", err)
	}
}

func TestExtendIsNeverIgnored(t *testing.T) {
	ctx, options := t.Context(), milp.Options{Extend: release("table", 4)}
	for _, method := range []string{"search", "cp", "woa"} {
		_, err := milp.Solve(ctx, crossing(), milp.Options{Method: method, Extend: options.Extend})
		wantBadOption(t, err, "cannot keep rules of your own")
	}
	own := &heuristics.Method{Name: "auto"}
	_, err := milp.Solve(ctx, crossing(), milp.Options{Heuristic: own, Extend: options.Extend})
	wantBadOption(t, err, "cannot keep rules of your own")
	_, err = milp.Pareto(ctx, crossing(), milp.FrontOptions{Options: options})
	wantBadOption(t, err, "only Solve and Formulate")
	_, err = milp.Replan(ctx, casetest.Must(milp.Sample("shop")), oneAfterAnother(), milp.ReplanOptions{Options: options})
	wantBadOption(t, err, "only Solve and Formulate")
	_, err = milp.SolveModel(ctx, model.New("empty"), milp.ModelOptions{Options: options})
	wantBadOption(t, err, "only Solve and Formulate")
	instances := []experiment.Instance{{Name: "crossing", Data: crossing()}}
	if _, err = experiment.Validate(ctx, instances, experiment.ValidateOptions{Options: options}); err == nil {
		t.Error("a validation ran with rules that its heuristics cannot keep")
	}
}

func TestAnExtendedResultSaysSoInEveryFile(t *testing.T) {
	inst := crossing()
	result := solveExtended(t, inst, milp.Options{Extend: rules(func(x *milp.Extension) {
		x.Model().Add(x.Job("table").Start().Ge(10))
		x.AddCost("storage", x.Job("chair").End())
	})})
	wantOptimum(t, result, 15+6)
	for _, name := range []string{"plan.json", "plan.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		if err := milp.SaveResult(path, inst, result); err != nil {
			t.Fatal(err)
		}
		loaded := casetest.Must(milp.LoadResult(path, inst, milp.LoadOptions{}))
		checked := casetest.Must(milp.Recheck(inst, loaded))
		if wantOptimum(t, checked, 21); !hasNote(checked, "rules of your own (rows: 1)") {
			t.Errorf("%s: the notes are %q", name, checked.Notes)
		}
		last := slices.IndexFunc(loaded.Schedule, func(task problems.Task) bool { return task.End == 15 })
		loaded.Schedule[last].Start, loaded.Schedule[last].End = 19, 21
		edited := casetest.Must(milp.Recheck(inst, loaded))
		if edited.Status != milp.Feasible || edited.Extended != nil || edited.Bound != nil || hasNote(edited, "own") {
			t.Errorf("%s, edited: %+v", name, edited)
		}
	}
}

func TestFormulateKeepsTheRulesOfExtend(t *testing.T) {
	highs := requireSolver(t, "highs")
	built := casetest.Must(milp.Formulate(t.Context(), crossing(), milp.Options{Extend: release("chair", 50)}))
	solution := casetest.Must(backends.Solve(t.Context(), highs, built.Model(), backends.Options{}))
	schedule := casetest.Must(built.Decode(solution.Values))
	point := casetest.Must(built.Encode(schedule))
	if firstStart(schedule, "chair") != 50 || !problemtest.Near(built.Model().ObjectiveValue(point), 56) {
		t.Errorf("got %v, encoded at %v", schedule, built.Model().ObjectiveValue(point))
	}
	if _, err := built.Encode(oneAfterAnother()); err == nil {
		t.Error("a schedule that breaks the rules was encoded")
	}
}

// everyFormulation tests each formulation on the instance that gives it the smallest model.
func everyFormulation(t *testing.T, test func(t *testing.T, inst problems.Instance, formulation string)) {
	t.Helper()
	for _, problem := range milp.Problems() {
		paths, _ := filepath.Glob("testdata/cases/" + problem.Name + "-*.json")
		var instances []problems.Instance
		for _, path := range paths {
			instances = append(instances, mustLoad(t, path))
		}
		switch problem.Name { // the smallest cases of these have no time to spare, or have pins
		case "shop":
			instances = []problems.Instance{&shop.Instance{Operations: []shop.Operation{
				{Job: "table", Machine: "saw", Time: new(3.0), SetupTime: 1},
				{Job: "chair", Machine: "saw", Time: new(2.0), SetupTime: 1},
			}}}
		case "tou":
			attached := oven()
			attached.SetupMode = tou.Attached
			instances = []problems.Instance{oven(), attached}
		}
		for _, formulation := range problem.Formulations {
			var smallest problems.Instance
			least := math.Inf(1)
			for _, inst := range instances {
				if plan, err := formulation.Plan(inst, formulations.Options{Extended: true}); err == nil && plan.Variables < least {
					smallest, least = inst, plan.Variables
				}
			}
			if smallest != nil {
				t.Run(problem.Name+"/"+formulation.Name, func(t *testing.T) { test(t, smallest, formulation.Name) })
			} else if len(paths) > 0 {
				t.Errorf("%s %s takes rules of your own on no case", problem.Name, formulation.Name)
			}
		}
	}
}

func TestDecodeKeepsAChangeOrFails(t *testing.T) {
	highs := requireSolver(t, "highs")
	everyFormulation(t, func(t *testing.T, inst problems.Instance, formulation string) {
		formulate := func() formulations.Built {
			return casetest.Must(milp.Formulate(t.Context(), inst, milp.Options{Formulation: formulation}))
		}
		built := formulate()
		best := casetest.Must(backends.Solve(t.Context(), highs, built.Model(), backends.Options{Threads: 1}))
		// A row that makes the objective dearer is kept only by a dearer schedule.
		m, dearer := built.Model(), *best.Objective+0.01*math.Abs(*best.Objective)+0.01
		m.Add(m.Objective().Ge(dearer)).Named("dearer")
		options := backends.Options{Threads: 1, Gap: 0.5, TimeLimit: time.Minute}
		solution := casetest.Must(backends.Solve(t.Context(), highs, m, options))
		schedule, err := built.Decode(solution.Values)
		if cost := inst.Check(schedule).Objective; err == nil && cost < dearer && !problemtest.Near(cost, dearer) {
			t.Errorf("the schedule costs %v, below the added row's %v", cost, dearer)
		} else if err != nil && !strings.Contains(err.Error(), "dearer") {
			t.Errorf("error = %v, want one that names the row", err)
		}
		// A change that the schedule keeps is no error.
		built = formulate()
		built.Model().Add(built.Model().Objective().LeExpr(built.Model().Var("mine", model.Free())))
		if _, err := built.Decode(append(best.Values, *best.Objective+1)); err != nil {
			t.Error(err)
		}
	})
}

func TestDecodeKeepsTimesThatWereSetByHand(t *testing.T) {
	highs := requireSolver(t, "highs")
	for name, change := range map[string]func(m *model.Model, start model.Var){
		"a row":        func(m *model.Model, start model.Var) { m.Add(start.Eq(6)) },
		"a bound":      func(m *model.Model, start model.Var) { m.Fix(start, 6) },
		"an objective": func(m *model.Model, start model.Var) { m.Maximize(start) },
	} {
		built := casetest.Must(milp.Formulate(t.Context(), crossing(), milp.Options{}))
		start, _ := built.Model().VarNamed("start(0)")
		change(built.Model(), start)
		solution := casetest.Must(backends.Solve(t.Context(), highs, built.Model(), backends.Options{}))
		if schedule, err := built.Decode(solution.Values); err != nil || firstStart(schedule, "table") != 6 {
			t.Errorf("%s: got %v, %v; want the table to start at 6", name, schedule, err)
		}
	}
}

func TestTheGuideShowsTheRunningExamples(t *testing.T) {
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	source := words(string(casetest.Must(os.ReadFile("extend_example_test.go"))))
	blocks := strings.Split(string(casetest.Must(os.ReadFile("docs/own-rules.md"))), "```go\n")[1:]
	for _, block := range blocks {
		if snippet, _, _ := strings.Cut(block, "```"); !strings.Contains(source, words(snippet)) {
			t.Errorf("no example has the guide's code:\n%s", snippet)
		}
	}
	if len(blocks) != 3 {
		t.Errorf("the guide has %d worked rules, want 3", len(blocks))
	}
}

func TestEveryFormulationTakesRules(t *testing.T) {
	everyFormulation(t, func(t *testing.T, inst problems.Instance, formulation string) {
		plain := mustSolve(t, inst, milp.Options{Threads: 1})
		last := slices.MaxFunc(plain.Schedule, func(a, b problems.Task) int {
			return cmp.Compare(firstStart(plain.Schedule, a.Job), firstStart(plain.Schedule, b.Job))
		})
		date := math.Ceil(firstStart(plain.Schedule, last.Job)) + 2
		result := solveExtended(t, inst, milp.Options{
			Method: "exact", Formulation: formulation, Threads: 1, Extend: release(last.Job, date),
		})
		if result.Status != milp.Optimal || firstStart(result.Schedule, last.Job) < date ||
			*result.Objective < *plain.Objective && !problemtest.Near(*result.Objective, *plain.Objective) {
			t.Errorf("with %s released at %v: %+v", last.Job, date, result)
		}
	})
}

// The oven's grid has steps of 2 hours. The rows push its job into the dear hours, where re-timing would not leave it.
func TestDecodeKeepsAPeakRuleOnTheTariffsModels(t *testing.T) {
	highs := requireSolver(t, "highs")
	for formulation, idle := range map[string][]string{
		"timeindexed": {"run(0,0,0)", "run(0,0,1)"}, "pdsm1": {"processing(0,0,0)"},
	} {
		built := casetest.Must(milp.Formulate(t.Context(), oven(), milp.Options{Formulation: formulation}))
		for _, name := range idle {
			v, _ := built.Model().VarNamed(name)
			built.Model().Add(v.Le(0)).Named("no_power")
		}
		solution := casetest.Must(backends.Solve(t.Context(), highs, built.Model(), backends.Options{}))
		switch schedule, err := built.Decode(solution.Values); {
		case formulation == "timeindexed" && (err != nil || schedule[0].Start < 4):
			t.Errorf("timeindexed: got %v, %v; want a start from 4 on", schedule, err)
		case formulation == "pdsm1" && (err == nil || !strings.Contains(err.Error(), "Options.Extend")):
			t.Errorf("pdsm1, which has no starts: got %v, %v; want an error with the remedy", schedule, err)
		}
	}
}
