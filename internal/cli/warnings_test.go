package cli

import (
	"os"
	"strings"
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/internal/files/grid"
)

const (
	ignoredDue = "ignoring unknown column"
	quickly    = " --method search --iterations 1 --threads 1 -q"
)

func inFolderWithIgnoredColumn(t *testing.T) {
	t.Helper()
	inFolderWith(t, map[string]string{
		"shop/operations.csv": "job,step,machine,time,energy_rate,due\nA,1,Saw,3,1,1\nB,1,Saw,2,1,1\n",
		"shop/settings.csv":   "problem,multiroute\n",
	})
}

// content gives a file's text, or that of a workbook's last sheet.
func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if !grid.IsWorkbook(data) {
		return string(data)
	}
	var text strings.Builder
	sheets, err := grid.ParseWorkbook(data)
	if err == nil {
		err = grid.WriteCSV(&text, sheets[len(sheets)-1])
	}
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAWarningReachesEveryOutput(t *testing.T) {
	inFolderWithIgnoredColumn(t)
	const outputs = " -o out.json -o out.html -o out.xlsx -o out.svg"
	expect(t, "convert shop clean.json", 0, ignoredDue)
	expect(t, "solve clean.json -o clean-plan.json -o clean.html"+quickly, 0, "nothing is better\n")
	expect(t, "pareto clean.json -o clean-front.json"+quickly, 0, "wrote")
	expect(t, "solve shop -o plan.json"+quickly, 0, "for the data as read")
	if page := content(t, "clean.html"); !strings.Contains(page, "keeps every rule") || strings.Contains(page, "as read") {
		t.Error("a clean file's verdict is qualified")
	}
	for _, line := range []string{
		"solve shop" + quickly, "pareto shop" + quickly,
		"report shop clean-plan.json", "report shop clean-front.json", "report shop plan.json", "report clean.json plan.json",
	} {
		expect(t, line+outputs, 0, "wrote")
		for path, count := range map[string]int{"out.json": 2, "out.html": 1, "out.xlsx": 1} {
			if got := strings.Count(content(t, path), ignoredDue); got != count {
				t.Errorf("milp %s: %s has the warning %d times, want %d", line, path, got, count)
			}
		}
		if strings.Contains(content(t, "out.html"), "keeps every rule") ||
			!strings.Contains(content(t, "out.svg"), ignoredDue) {
			t.Errorf("milp %s: the verdict of the page or the picture is not qualified", line)
		}
	}
	expect(t, "check shop plan.json", 0, "keeps every rule (for the data as read")
	expect(t, "check shop plan.json --json", 0, `"warnings": [`)
}

func TestAWarningReachesExperiments(t *testing.T) {
	inFolderWithIgnoredColumn(t)
	plan := `{"instances": ["shop"], "methods": ["search"], "iterations": 1, "threads": 1}`
	if err := os.WriteFile("plan.json", []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"bench plan.json", "sweep shop --vary energy_weight=0,1" + quickly} {
		expect(t, line, 0, "Warning: shop")
	}
	for _, line := range []string{"solve shop", "pareto shop", "check shop x.json", "validate shop", "bench plan.json"} {
		expect(t, line+" --strict", exitBadInput, "refused by --strict")
	}
}

func TestAModelsWarningReachesItsWorkbook(t *testing.T) {
	inFolderWith(t, map[string]string{"latin.lp": "Minimize\n Fr\xe4se\nSubject To\n c: Fr\xe4se >= 2\nEnd\n"})
	backendtest.Require(t, highs.Backend{})
	expect(t, "solve latin.lp -o plan.xlsx", 0, "for the data as read")
	if notes := content(t, "plan.xlsx"); !strings.Contains(notes, "warning,") || !strings.Contains(notes, "not UTF-8") {
		t.Errorf("the last sheet holds %s", notes)
	}
	expect(t, "solve latin.lp --strict", exitBadInput, "refused by --strict")
}
