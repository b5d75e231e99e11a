package experiment_test

import (
	"context"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/experiment"
	"example.com/milp/heuristics"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/tou"
)

func TestTuningFindsLevelsThatNoTrialCombined(t *testing.T) {
	type params struct {
		A float64 `json:"a" levels:"0,1,2"`
		B float64 `json:"b" levels:"0,1,2"`
		C float64 `json:"c" levels:"0,1,2"`
	}
	// The later the kiln is fired, the cheaper: best with a = 1, b = 2 and c = 2.
	method := heuristics.NewMethod("mine", "",
		func(_ context.Context, _ *tou.Instance, run *heuristics.Run, p params) error {
			at := 4 - (math.Abs(p.A-1)+math.Abs(p.B-2)+math.Abs(p.C-2))/2
			run.Offer(0, func() problems.Schedule {
				return problems.Schedule{{Job: "fire", Machine: "kiln", SetupStart: at, Start: at, End: at + 3}}
			})
			return nil
		})
	tuning, err := experiment.Tune(t.Context(), kiln(0.1), experiment.TuneOptions{
		Options: milp.Options{Heuristic: &method}, Runs: 1,
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(tuning.Trials) != 9 || tuning.Flags() != "--param a=1 --param b=2 --param c=2" ||
		tuning.Confirmation[1].RPD <= tuning.Confirmation[0].RPD {
		t.Errorf("got %+v", tuning)
	}
	path := filepath.Join(t.TempDir(), "effects.svg")
	err = tuning.Report().Save(path)
	data, _ := os.ReadFile(path)
	if err != nil || xml.Unmarshal(data, new(any)) != nil || !strings.Contains(string(data), "mean S/N") {
		t.Errorf("the plot is no SVG of the main effects: %v", err)
	}
}

// fragile has a quick machine, which on a bad day loses 20 to a repair, and a sound one that takes 2 longer.
func fragile() *dualresource.Instance {
	return &dualresource.Instance{
		Machines: []dualresource.Machine{{Machine: "quick", RepairTime: 20}},
		Jobs:     []dualresource.Job{{Job: "J", Earliest: 8, Latest: new(14.0)}},
		Operations: []dualresource.Operation{
			{Job: "J", Step: 1, Machine: "quick", Time: 10}, {Job: "J", Step: 1, Machine: "sound", Time: 12},
		},
		Scenarios:  []dualresource.Scenario{{Scenario: "good", Probability: 0.75}, {Scenario: "bad", Probability: 0.25}},
		Breakdowns: []dualresource.Breakdown{{Scenario: "bad", Machine: "quick", Rate: 0.1}},
	}
}

func sweep(t *testing.T, variation experiment.Variation, values ...string) []experiment.SweepPoint {
	t.Helper()
	options := experiment.SweepOptions{
		Options: milp.Options{Method: "search", Iterations: 3, Threads: 1}, Robustness: true,
	}
	sensitivity, err := experiment.Sweep(t.Context(), variation, values, options)
	if err != nil {
		t.Fatal(err)
	}
	return sensitivity.Points
}

func TestRobustAgainstNominal(t *testing.T) {
	shop := fragile()
	points := sweep(t, experiment.ScaleColumns(shop, "machines.repair_time"), "1", "0.2")
	// The robust plan loses 2 on a good day, and the nominal one 30 − 12 on a bad day.
	if r := points[0].Robustness; !near(points[0].Result.Objective, 12) || !near(&r.Cr1, 1.5) ||
		!near(&r.NominalCr1, 4.5) || !near(&r.NominalCr2, 4.5) {
		t.Errorf("got %+v", r)
	}
	// With a repair of 4, the quick machine wins: 10 + 4/4.
	if !near(points[1].Result.Objective, 11) || shop.Machines[0].RepairTime != 20 {
		t.Errorf("got %v, and the instance now has %+v", *points[1].Result.Objective, shop.Machines)
	}
}

func TestNarrowingAWindowLeavesTheJobOutside(t *testing.T) {
	points := sweep(t, experiment.SpreadColumns(fragile(), "jobs.earliest", "jobs.latest"), "1", "0.25")
	// The window [10.25, 11.75] is missed by 0.25.
	if !near(points[0].InWindow, 1) || !near(points[1].InWindow, 0) || !near(points[1].Result.Objective, 12.25) {
		t.Errorf("got %+v", points[1])
	}
}

func TestASweepRefusesABadValueBeforeItSolves(t *testing.T) {
	for want, variation := range map[string]experiment.Variation{
		"window_weight = -1":             experiment.VarySetting(fragile(), "window_weight"),
		`did you mean "window_weight"`:   experiment.VarySetting(fragile(), "windowweight"),
		`did you mean "operations.time"`: experiment.ScaleColumns(fragile(), "operation.time"),
	} {
		sensitivity, err := experiment.Sweep(t.Context(), variation, []string{"1", "-1"}, experiment.SweepOptions{})
		if err == nil || !strings.Contains(err.Error(), want) || len(sensitivity.Points) > 0 {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestNamesStayTextInEveryTableFormat(t *testing.T) {
	report := experiment.Report{
		Tables: []experiment.Table{
			{Title: "T", Header: []string{"name", "RPD %"}, Rows: [][]any{{"=a|<b>_1", -0.5}, {"c", nil}}},
		},
	}
	for format, want := range map[string]string{
		"text":     "name      RPD %\n=a|<b>_1   -0.5\nc             -\n",
		"csv":      "'=a|<b>_1,-0.5\nc,\n",
		"markdown": `| =a\|&lt;b>\_1 | -0.5 |`,
		"latex":    `=a\textbar{}\textless{}b\textgreater{}\_1 & -0.5 \\`,
	} {
		var out strings.Builder
		if err := report.Write(&out, format); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%s: got %s, %v", format, &out, err)
		}
	}
}
