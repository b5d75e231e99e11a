package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// expect runs a command line, and wants its status and a text in what it prints.
func expect(t *testing.T, line string, status int, want string) {
	t.Helper()
	var output strings.Builder
	got := run(t.Context(), strings.Fields(line), &output, &output)
	if got != status || !strings.Contains(output.String(), want) {
		t.Errorf("milp %s: status %d, want %d and %q in:\n%s", line, got, status, want, output.String())
	}
}

func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTemplateNeverReplacesAPlannersData(t *testing.T) {
	inFolderWith(t, nil)
	expect(t, "template tou -o shop.xlsx", 0, "milp solve shop.xlsx")
	expect(t, "template multiroute -o shop.xlsx", 0, "Wrote")
	expect(t, "convert shop.xlsx shop.xlsx --set energy_weight=7", 0, "wrote")
	expect(t, "template tou -o shop.xlsx", exitBadInput, "--force")
	expect(t, "convert shop.xlsx -", 0, `"energy_weight": 7`)
	expect(t, "template tou -o shop.xlsx --force", 0, "Wrote")
	expect(t, "template tuo", exitBadInput, `did you mean "tou"`)
	expect(t, "schema tou", 0, `"setup_power"`)
	expect(t, "convert shop.xlsx - --set oops", exitBadInput, "NAME=VALUE")
}

// One hour at 10 kW costs 1 at night and 3 by day.
func TestCheckSaysWhatAnEditBreaksOrCosts(t *testing.T) {
	const header = "job,machine,setup_start_clock,start_clock,end_clock\n"
	inFolderWith(t, map[string]string{
		"jobs.csv":   "job,machine,time,power\n007,Oven,1,10\n",
		"prices.csv": "from,to,price\n22:00,06:00,0.1\n06:00,22:00,0.3\n",
		"noon.csv":   header + "7,Oven,2026-03-02 12:00,2026-03-02 12:00,2026-03-02 13:00\n",
		"short.csv":  header + "7,Oven,2026-03-02 12:00,2026-03-02 12:00,2026-03-02 12:30\n",
		"stale.json": `{"objective": 2, "schedule": [{"job": "007", "machine": "Oven", "setup_start": 0, "start": 0, ` +
			`"end": 1}]}`,
	})
	const flags = " --problem tou --tariff prices.csv --from 2026-03-02 --to 1d --timezone Asia/Tehran"
	expect(t, "solve jobs.csv --method search --iterations 1 --threads 1 -q -o plan.xlsx -o plan.csv"+flags, 0,
		"energy_cost 1,")
	expect(t, "check jobs.csv plan.xlsx"+flags, 0, "keeps every rule")
	expect(t, "check jobs.csv noon.csv --against plan.csv"+flags, 0, "more than the 1 of plan.csv")
	expect(t, "check jobs.csv short.csv"+flags, exitFailure, "duration")
	expect(t, "check jobs.csv stale.json"+flags, 0, "less than the 2 that the file claims")
}

func TestExampleFolderAndPatternLoad(t *testing.T) {
	t.Chdir(filepath.Join("..", "..", "examples"))
	expect(t, "convert foundry - --tariff tariffs/daily.csv --from 2026-03-28 --to 2d", 0, "(47 hours)")
	expect(t, "convert factory - --strict", 0, `"text: Customer": "Aquavia"`)
	expect(t, "convert export.csv - --problem shop", exitBadInput, "--column 'Work Order=job' --column 'Op No=step'")
	expect(t, "convert export.csv - --problem shop --column WorkOrder=job --column OpNo=step --column Run=unit_time "+
		"--set time_unit=minute", 0, `"step": 20, "unit_time": 4.5`)
}
