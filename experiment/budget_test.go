package experiment_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/experiment"
)

func recordsOf(t *testing.T, plan string) []experiment.Record {
	t.Helper()
	folder := t.TempDir()
	campaign := loadPlan(t, folder, plan)
	tablesOf(t, campaign, folder)
	records, err := campaign.Records(folder)
	if err != nil {
		t.Fatal(err)
	}
	return records
}

const papersMethods = `"generate": [{"problem": "multiroute", "jobs": 4}, {"problem": "flowshop", "jobs": 4}%s],
	"methods": [{"method": "woa", "params": {"iterations": 1}}, "pso", {"method": "ga", "params": {"generations": 1}},
		"spga"%s]`

var (
	solvingPlan = fmt.Sprintf(papersMethods, `, {"problem": "hybridflow"}, {"problem": "dualresource"}`, `, "sa"`)
	frontPlan   = fmt.Sprintf(papersMethods, "", "") + `, "pareto": true`
)

// The budget is above some methods' own counts and below others'.
func TestEveryPapersMethodUsesUpItsEvaluationsAndRepeats(t *testing.T) {
	const budget = 9001
	for _, plan := range []string{solvingPlan, frontPlan} {
		plan = fmt.Sprintf(`{%s, "evaluations": %d, "threads": 2}`, plan, budget)
		again := recordsOf(t, plan)
		for i, run := range recordsOf(t, plan) {
			// HPSO finishes pricing a particle and its child.
			if run.Evaluations < budget || run.Evaluations > budget+1 || run.StopReason != milp.Iterations {
				t.Errorf("%s on %s: %d evaluations, then %s", run.Contender, run.Instance, run.Evaluations, run.StopReason)
			}
			if !slices.Equal(run.Front, again[i].Front) || run.Front == nil && *run.Objective != *again[i].Objective {
				t.Errorf("%s on %s does not repeat", run.Contender, run.Instance)
			}
		}
	}
}

func TestEveryPapersMethodUsesTheFullTime(t *testing.T) {
	for _, run := range recordsOf(t, "{"+solvingPlan+`, "full_time": true, "time_limit": 0.1}`) {
		if run.Seconds < 0.1 || run.StopReason != milp.TimeLimit || !run.Settings.FullTime {
			t.Errorf("%s on %s: %v s, then %s", run.Contender, run.Instance, run.Seconds, run.StopReason)
		}
	}
}

func TestABudgetThatWouldNotBeUsedIsRefused(t *testing.T) {
	inst, err := milp.Generate("tou", nil)
	if err != nil {
		t.Fatal(err)
	}
	for want, options := range map[string]milp.Options{
		"auto does not count":   {Evaluations: 5},
		"search does not count": {Method: "search", Evaluations: 5},
		"give only one":         {Iterations: 5, FullTime: true},
		"expected at least 1":   {Evaluations: -1},
	} {
		_, err := milp.Solve(t.Context(), inst, options)
		if !errors.Is(err, milp.ErrBadOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
	plan := writeFile(t, t.TempDir(), "plan.json",
		`{"generate": [{"problem": "tou"}], "methods": ["frh"], "full_time": true}`)
	if _, err := experiment.LoadPlan(plan, false); err == nil || !strings.Contains(err.Error(), "frh ends by itself") {
		t.Errorf("error = %v", err)
	}
}

func TestARunThatTheClockCutsShortOfItsEvaluationsSaysSo(t *testing.T) {
	folder := t.TempDir()
	tables := tablesOf(t, loadPlan(t, folder, `{"generate": [{"problem": "hybridflow"}], "methods": ["sa"],
		"evaluations": 1000000000, "time_limit": 0.05}`), folder)
	if last := tables[len(tables)-1]; last.Name != "notes" || !strings.Contains(fmt.Sprint(last.Rows), "time limit came") {
		t.Errorf("got %v", last)
	}
}

func tableNamed(t *testing.T, tables []experiment.Table, name string) experiment.Table {
	t.Helper()
	at := slices.IndexFunc(tables, func(table experiment.Table) bool { return table.Name == name })
	if at < 0 {
		t.Fatalf("no table %s", name)
	}
	return tables[at]
}

func cell(table experiment.Table, row int, header string) any {
	return table.Rows[row][slices.Index(table.Header, header)]
}

func TestSizesTakeInstancesTogetherAndCountProvenReferences(t *testing.T) {
	for size, want := range map[string]string{``: "multiroute jobs=4", `"size": "{jobs} jobs",`: "4 jobs"} {
		folder := t.TempDir()
		sizes := tableNamed(t, tablesOf(t, loadPlan(t, folder, `{"methods": ["woa"], "evaluations": 1, "proof_time_limit": 60,
			"generate": [{"problem": "multiroute", `+size+` "jobs": [3, 4], "seed": [1, 2]}]}`), folder), "sizes")
		for header, want := range map[string]any{
			"size": want, "instances": 2, "proven references": 2, "RPD among methods %": 0.0, "evaluations": 1.0,
		} {
			if got := cell(sizes, 1, header); got != want || len(sizes.Rows) != 2 {
				t.Errorf("%s is %v in %v, want %v", header, got, sizes.Rows, want)
			}
		}
		if cell(sizes, 1, "mean RPD %").(float64) <= 0 {
			t.Errorf("a random schedule is at the optimum: %v", sizes.Rows)
		}
	}
}

func TestFrontsAreComparedByEveryMeasure(t *testing.T) {
	folder := t.TempDir()
	const plan = `{"generate": [{"problem": "flowshop", "jobs": [4, 5]}], "methods": ["ga", "spga"],
		"iterations": 1, "measure": "%s"}`
	all := tablesOf(t, loadPlan(t, folder, fmt.Sprintf(plan, "hypervolume")), folder)
	for i, measure := range []string{"mid", "sns", "ras"} {
		one := tablesOf(t, loadPlan(t, folder, fmt.Sprintf(plan, measure)), folder)
		mean, test := cell(one[0], 0, "mean").(float64), tableNamed(t, one, "tests").Rows[0]
		if got := cell(tableNamed(t, all, "fronts"), 0, strings.ToUpper(measure)).(float64); max(got-mean, mean-got) > 1e-3 {
			t.Errorf("%s is %v, want %v", measure, got, mean)
		}
		if got := tableNamed(t, all, "front-tests").Rows[i][1:]; !slices.Equal(got, test) {
			t.Errorf("the test of %s is %v, want %v", measure, got, test)
		}
	}
}

func TestALogFromBeforeEvaluationsWereCountedStillServes(t *testing.T) {
	folder := t.TempDir()
	campaign := loadPlan(t, folder, `{"generate": [{"problem": "multiroute", "jobs": 4}], "methods": ["pso"],
		"iterations": 2}`)
	log, err := os.ReadFile("testdata/runs.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, folder, "runs.jsonl", string(log))
	report, err := campaign.Report(folder)
	if err != nil || cell(report.Tables[1], 0, "evaluations") != nil || cell(report.Tables[1], 0, "solved") != 1 {
		t.Errorf("got %v, %v", report.Tables, err)
	}
}

func TestATinyPIsNotPrintedAsZero(t *testing.T) {
	var text strings.Builder
	report := experiment.Report{Tables: []experiment.Table{{Header: []string{"p"}, Rows: [][]any{{2.5e-22}}}}}
	if err := report.Write(&text, "markdown"); err != nil || !strings.Contains(text.String(), "2.5e-22") {
		t.Errorf("got %q, %v", text.String(), err)
	}
}
