package experiment_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/experiment"
)

const smallPlan = `{
 "generate": [{"problem": "multiroute", "jobs": [6, 8], "seed": [1, 2]}],
 "methods": ["woa", {"name": "small swarm", "method": "pso", "params": {"particles": 5}}],
 "seeds": [1, 2, 3], "iterations": 5
}`

const smallPlanRuns = 4 * 2 * 3

func writeFile(t testing.TB, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadPlan(t *testing.T, folder, plan string) *experiment.Campaign {
	t.Helper()
	campaign, err := experiment.LoadPlan(writeFile(t, folder, "plan.json", plan), false)
	if err != nil {
		t.Fatal(err)
	}
	return campaign
}

// tablesOf finishes a campaign and gives its tables, times aside.
func tablesOf(t *testing.T, campaign *experiment.Campaign, folder string) []experiment.Table {
	t.Helper()
	err := campaign.Run(t.Context(), folder, experiment.RunOptions{})
	report, reportErr := campaign.Report(folder)
	if err := errors.Join(err, reportErr); err != nil {
		t.Fatal(err)
	}
	tables := slices.DeleteFunc(report.Tables, func(table experiment.Table) bool { return table.Name == "time-tests" })
	for _, table := range tables {
		for _, row := range table.Rows {
			if at := slices.Index(table.Header, "seconds"); at >= 0 {
				row[at] = nil
			}
		}
	}
	return tables
}

func TestACampaignStoppedMidLineResumesWithNothingLostOrRepeated(t *testing.T) {
	campaign, folder := loadPlan(t, t.TempDir(), smallPlan), t.TempDir()
	log := filepath.Join(folder, "runs.jsonl")
	for _, stopAt := range []int{3, 9, 15} {
		ctx, cancel := context.WithCancel(t.Context())
		err := campaign.Run(ctx, folder, experiment.RunOptions{OnRun: func(_ experiment.Record, done, _ int) {
			if done == stopAt {
				cancel()
			}
		}})
		cancel()
		info, statErr := os.Stat(log)
		if !errors.Is(err, experiment.ErrInterrupted) || statErr != nil {
			t.Fatal(err, statErr)
		}
		if err := os.Truncate(log, info.Size()-20); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(tablesOf(t, campaign, t.TempDir()), tablesOf(t, campaign, folder)); diff != "" {
		t.Error(diff)
	}
	if records, err := experiment.ReadLog(log); err != nil || len(records) != smallPlanRuns {
		t.Errorf("the log has %d runs, %v; want %d", len(records), err, smallPlanRuns)
	}
}

func TestShardsMergeToTheSameTablesAndAMissingOneIsNamed(t *testing.T) {
	campaign, folder := loadPlan(t, t.TempDir(), smallPlan), t.TempDir()
	for _, shard := range []int{3, 1, 2} {
		_, err := campaign.Report(folder)
		if shard == 2 && (!errors.Is(err, experiment.ErrIncomplete) || !strings.HasSuffix(err.Error(), "in shard 2/3")) {
			t.Errorf("error = %v, want the missing shard", err)
		}
		if err := campaign.Run(t.Context(), folder, experiment.RunOptions{Shard: shard, Shards: 3}); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(tablesOf(t, campaign, t.TempDir()), tablesOf(t, campaign, folder)); diff != "" {
		t.Error(diff)
	}
	if again, err := experiment.ReadLog(filepath.Join(folder, "runs.jsonl")); err != nil || len(again) > 0 {
		t.Errorf("%d runs were repeated, %v", len(again), err)
	}
}

func TestChangedSettingsAreRunAgain(t *testing.T) {
	folder := t.TempDir()
	tablesOf(t, loadPlan(t, t.TempDir(), smallPlan), folder)
	changed := loadPlan(t, t.TempDir(), strings.Replace(smallPlan, `"particles": 5`, `"particles": 6`, 1))
	if _, err := changed.Records(folder); err == nil || !strings.Contains(err.Error(), "12 of 24") {
		t.Errorf("error = %v, want the swarm's runs to be missing", err)
	}
}

func TestABestKnownValueIsTheReference(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, folder, "best.csv", "file;best known\nkiln.json;9,6\n")
	writeFile(t, folder, "kiln.json", `{"problem": "tou", "tariff": [{"length": 3, "price": 0.1}],
		"operations": [{"job": "fire", "machine": "kiln", "time": 3, "power": 40}]}`)
	campaign := loadPlan(t, folder,
		`{"instances": ["k*.json"], "methods": ["search"], "best_known": "best.csv", "iterations": 1}`)
	row := tablesOf(t, campaign, folder)[0].Rows[0]
	if !slices.Equal(row[5:11], []any{12.0, 12.0, 9.6, 25.0, "best known", nil}) {
		t.Errorf("best, mean, reference, RPD, kind and prover are %v", row[5:11])
	}
}

func TestCPRunsWhereItAppliesAndProvesTheReference(t *testing.T) {
	for pareto, kind := range map[bool]string{false: "optimum", true: "exact"} {
		folder := t.TempDir()
		campaign := loadPlan(t, folder, fmt.Sprintf(`{"methods": ["cp"], "pareto": %v,
			"generate": [{"problem": "multiroute", "jobs": 3}, {"problem": "flowshop", "jobs": 3}]}`, pareto))
		rows := tablesOf(t, campaign, folder)[0].Rows
		if len(rows) != 1 || !slices.Equal(rows[0][9:11], []any{kind, "cp"}) {
			t.Errorf("front %v: got %v", pareto, rows)
		}
	}
}

func TestAProofIsTheReferenceButNoContender(t *testing.T) {
	const plan = `{"generate": [{"problem": "multiroute", "jobs": 6}], "iterations": 1,
		"methods": [{"name": "proof", "method": "woa", "params": {"whales": 2}}]`
	folder := t.TempDir()
	if row := tablesOf(t, loadPlan(t, folder, plan+"}"), folder)[0].Rows[0]; row[9] != "best found" || row[10] != nil {
		t.Errorf("without a proof: got %v", row)
	}
	campaign := loadPlan(t, folder, plan+`, "proof_time_limit": "1m"}`)
	tablesOf(t, campaign, folder)
	tables := tablesOf(t, campaign, folder)
	records, err := experiment.ReadLog(filepath.Join(folder, "runs.jsonl"))
	if err != nil || len(records) != 2 || !records[1].Settings.Proof || records[1].ProvenBy == "" {
		t.Fatalf("the log holds %+v, %v; want the contender's run and one proof", records, err)
	}
	row, proof := tables[0].Rows[0], records[1]
	if !near(proof.Objective, row[7].(float64)) || row[2] != 1 || row[9] != "optimum" || row[10] != proof.ProvenBy {
		t.Errorf("got %v for the proof %+v", row, proof)
	}
	if len(tables) != 2 || len(tables[0].Rows) != 1 || len(tables[1].Rows) != 1 {
		t.Errorf("the proof is ranked: %v", tables)
	}
}

func TestARunThatStopsAtALooseGapProvesNoReference(t *testing.T) {
	folder := t.TempDir()
	campaign := loadPlan(t, folder, `{"generate": [{"problem": "multiroute", "jobs": 30}], "methods": ["search"],
		"gap": 0.9, "iterations": 1}`)
	if row := tablesOf(t, campaign, folder)[0].Rows[0]; row[4] != 1 || row[9] != "best found" {
		t.Errorf("got %v", row)
	}
}

func TestBadPlansAreExplained(t *testing.T) {
	for want, edit := range map[string][2]string{
		`did you mean "seeds"`:        {`"seeds"`, `"seed"`},
		"seeds: found a JSON number":  {`[1, 2, 3]`, `3`},
		"seed 2 occurs twice":         {`[1, 2, 3]`, `[2, 2]`},
		"line 4":                      {`"iterations": 5`, `"iterations": 5,,`},
		"ga applies to none":          {`"woa"`, `"ga"`},
		`did you mean "params"`:       {`"params"`, `"param"`},
		`unknown parameter "jobz"`:    {`"jobs"`, `"jobz"`},
		`unknown parameter "partcls"`: {`"particles"`, `"partcls"`},
		"proof_time_limit: found":     {`"iterations": 5`, `"proof_time_limit": "soon"`},
		"need not have the best mid":  {`"iterations": 5`, `"proof_time_limit": 1, "measure": "mid"`},
		"cp has no parameters":        {`"pso"`, `"cp"`},
		"give only one":               {`"iterations": 5`, `"iterations": 5, "evaluations": 9`},
		"search does not count":       {`"woa"`, `{"method": "search", "evaluations": 9}`},
		"cannot be counted":           {`"woa"`, `{"external": "mine", "evaluations": 9}`},
		"parameters in braces":        {`"jobs"`, `"size": "{job}", "jobs"`},
		"no such file":                {`"iterations": 5`, `"instances": ["absent.json"]`},
	} {
		path := writeFile(t, t.TempDir(), "plan.json", strings.Replace(smallPlan, edit[0], edit[1], 1))
		if _, err := experiment.LoadPlan(path, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestEveryExamplePlanLoads(t *testing.T) {
	plans, _ := filepath.Glob("../examples/plans/*.json")
	if len(plans) < 5 {
		t.Fatalf("found %d plans, want one for each paper", len(plans))
	}
	for _, path := range plans {
		for _, quick := range []bool{true, false} {
			if _, err := experiment.LoadPlan(path, quick); err != nil {
				t.Error(err)
			}
		}
	}
}

func FuzzReadLog(f *testing.F) {
	f.Add(`{"format":1,"instance":"a","seed":1,"status":"feasible","objective":3}` + "\n{\"torn")
	f.Add("\n{\"format\":2}\n")
	f.Fuzz(func(t *testing.T, content string) {
		records, err := experiment.ReadLog(writeFile(t, t.TempDir(), "runs.jsonl", content))
		if err == nil && len(records) > strings.Count(content, "\n") {
			t.Errorf("%d records from %q", len(records), content)
		}
	})
}

func TestAStartIsPartOfAContenderAndSkipsOtherProblems(t *testing.T) {
	records := recordsOf(t, `{"generate": [{"problem": "multiroute", "jobs": 3}, {"problem": "hybridflow", "jobs": 3}],
		"methods": [{"method": "cp", "start_with": "woa"}]}`)
	if len(records) != 1 || records[0].Contender != "woa+cp" || records[0].Settings.StartWith != "woa" ||
		!strings.Contains(strings.Join(records[0].Notes, ""), "woa gave a start") {
		t.Errorf("got %+v, want one run of cp after woa", records)
	}
}
