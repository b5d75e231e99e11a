package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
)

func TestModelFileCommands(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("..", "..", "examples", "models"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	for name, text := range map[string]string{
		"mix.lp":  "max 3 x + 2 y + 1\nst\n hours: x + y <= 4\nbounds\n x <= 3\nend",
		"open.lp": "max x\nend",
		"bad.lp":  "min x\nst\n c: x y <= 1\nend",
		"big.lp":  "min x\nst\n link: x - 1e8 on <= 0\nbin\n on\nend",
		"logic.lp": "max 3 x + 2 y\nst\n cap: x + y <= 4\n idle: on = 0 -> x <= 1\n busy: on = 1 -> x >= 5\n" +
			"bin\n on\nsos\n one: S1:: x:1 y:2\nend",
		"loose.lp":  "min x\nst\n idle: on = 0 -> x <= 1\nbin\n on\nend",
		"both.csv":  "variable,value\nx,1\ny,2\non,0\n",
		"wrong.csv": "variable,value\nx,3\ny,2\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range []struct {
		command string
		status  int
		says    string
	}{
		{"solve lots.lp -o plan.json", 0, "objective  305"},
		{"check lots.lp plan.json", 0, "objective  305"},
		{"convert lots.lp lots.mps.gz", 0, "22 variables, 20 rows"},
		{"solve lots.mps.gz --warm-start plan.json --method frh --param pattern=_(\\d+)$ --json", 0, `"problem": "model"`},
		{"check lots.mps.gz plan.json --json", 0, `"valid": true`},
		{"solve shifts.lp --explain", exitInfeasible, "mostly_days"},
		{"solve shifts.lp --explain --json", exitInfeasible, `"irreducible": true`},
		{"solve open.lp", exitInfeasible, "unbounded"},
		{"solve mix.lp --json", 0, `"duals": {"hours": 2}`},
		{"solve mix.lp --json", 0, `"hours": {"current": 4, "lower": 3, "upper": null}`},
		{"solve mix.lp -o mix.xlsx -o mix.csv", 0, "hours  2     4    3          unlimited"},
		{"check mix.lp mix.xlsx", 0, "objective  12"},
		{"check mix.lp mix.csv", 0, "objective  12"},
		{"solve lots.lp --ranges", 0, "no sensitivity ranges: only a linear programme has ranges"},
		{"check mix.lp wrong.csv", exitFailure, "row hours is 5, above its upper bound 4"},
		{"check mix.lp mix.lp", exitBadInput, "columns variable and value"},
		{"convert mix.lp negated.mps --minimize", 0, "wrote"},
		{"solve negated.mps", 0, "objective  -12"},
		{"convert mix.lp own.lp --lpsolve", 0, "wrote"},
		{"solve own.lp", exitBadInput, "lp_solve's LP format"},
		{"convert mix.lp own.mps --lpsolve", exitBadInput, "needs a name that ends in .lp"},
		{"convert mix.lp mix.lp", exitBadInput, "it is the input"},
		{"convert mix.lp mix.json", exitBadInput, "converts only to"},
		{"solve bad.lp", exitBadInput, "bad.lp: line 3"},
		{"solve mix.lp -o plan.html", exitBadInput, "expected one of the extensions"},
		{"convert logic.lp logic.mps", 0, "wrote"},
		{"solve logic.mps --backend highs", 0, "objective  8"},
		{"info logic.mps", 0, "3: 2 indicator, 1 SOS1"},
		{"check logic.mps both.csv", exitFailure, "set one has a member at 1"},
		{"convert logic.lp own.lp --lpsolve", exitBadInput, "--reformulate"},
		{"convert logic.lp plain.lp --reformulate", 0, "5 variables"},
		{"solve plain.lp", 0, "objective  8"},
		{"solve loose.lp --backend highs", exitBadInput, "row idle: no big-M can be derived, because x has no upper bound"},
		{"convert loose.lp plain.mps --reformulate", exitBadInput, "x has no upper bound"},
		{"info lots.lp", 0, "22: 14 continuous, 8 binary"},
		{"info big.lp --json", 0, "row link: an integer variable has a coefficient of 1e6 or more"},
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), strings.Fields(step.command), &stdout, &stderr)
		if output := stdout.String() + stderr.String(); status != step.status || !strings.Contains(output, step.says) {
			t.Errorf("milp %s: status %d, want %d and %q in:\n%s", step.command, status, step.status, step.says, output)
		}
	}
}

func TestModelsOfOtherPrograms(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	solveIndex(t, filepath.Join("testdata", "models"))
}

func TestWhatIsGuessedOfAModelIsSaid(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	inFolderWith(t, map[string]string{
		"lots.lp":    "min 4 lot-1 + 6 lot-2\nst\n lot-1 + lot-2 >= 10\nend",
		"unclear.lp": "max set-up + z\nst\n set-up + z <= 1\nend",
		"latin.lp":   "min Fr\xe4se\rst\r Fr\xe4se >= 2\rend",
	})
	expect(t, "solve lots.lp --json -o plan.json", 0, `"notes": ["lots.lp: \"lot-1\" and any word like it`)
	expect(t, "check lots.lp plan.json", 0, "read as a name")
	expect(t, "solve lots.lp --strict", exitBadInput, "refused by --strict")
	expect(t, "solve lots.lp --strict --dialect gurobi", 0, "objective  40")
	expect(t, "solve unclear.lp", exitBadInput, "--dialect gurobi")
	expect(t, "solve unclear.lp --dialect gurobi", 0, "objective  1")
	expect(t, "solve unclear.lp --dialect cplex", 0, "objective  1")
	expect(t, "solve latin.lp --json", 0, `"Fräse": 2`)
	expect(t, "solve latin.lp --json --encoding windows-1251", 0, `"Frдse": 2`)
}
