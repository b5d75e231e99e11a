package milp_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model/modelfile"
	"example.com/milp/problems"
)

var awkwardNames = []string{
	"سفارش ۱", "A b", "A,b", `x(1)[2]\ End`, "SCIP STATISTICS " + strings.Repeat("long ", 80) + "name", `Fräse: <=1 & "x"`,
	"机器 */ //", "A_b", "Problem name: z", "1e5", "*", "End",
}

// renamed loads a tiny case with other names for its jobs, machines and workers, in the order of the file.
func renamed(t *testing.T, name string, names []string) problems.Instance {
	t.Helper()
	text := string(casetest.Must(os.ReadFile(filepath.Join("testdata", "cases", name+".json"))))
	var pairs []string
	for _, match := range regexp.MustCompile(`"(?:job|machine|worker)": *("[^"]+")`).FindAllStringSubmatch(text, -1) {
		if n := len(pairs) / 2; !slices.Contains(pairs, match[1]) && n < len(names) {
			pairs = append(pairs, match[1], string(casetest.Must(json.Marshal(names[n]))))
		}
	}
	pairs = append(pairs, `"`+name+`"`, `"Signature: 0x\nMaximize \\"`)
	path := filepath.Join(t.TempDir(), "instance.json")
	if err := os.WriteFile(path, []byte(strings.NewReplacer(pairs...).Replace(text)), 0o600); err != nil {
		t.Fatal(err)
	}
	return casetest.Must(milp.Load(path))
}

// solveOutside has other programs solve a file, and gives their solution files.
func solveOutside(t *testing.T, path string, turn int) []string {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	library := filepath.Dir(casetest.Must(highs.Backend{}.Info()).Path)
	settings, format := path+".options", map[string]string{".lp": "--lp", ".mps": "--freemps"}[filepath.Ext(path)]
	if err := os.WriteFile(settings, fmt.Appendf(nil, "write_solution_style = %d\n", turn%6-1), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, arguments := range [][]string{
		{filepath.Join(library, "..", "bin", "highs"), path, "--options_file", settings, "--solution_file", path + ".highs"},
		{"cbc", path, "solve", "solution", path + ".cbc"},
		{"glpsol", format, path, []string{"-w", "-o"}[turn/2%2], path + ".glpk"},
	} {
		if _, err := exec.LookPath(arguments[0]); err != nil && os.Getenv("CI") == "" {
			t.Skip(err)
		}
		command := exec.CommandContext(t.Context(), arguments[0], arguments[1:]...)
		command.Dir, command.Env = filepath.Dir(path), append(os.Environ(), "LD_LIBRARY_PATH="+library)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", arguments, err, output)
		}
	}
	return []string{path + ".highs", path + ".cbc", path + ".glpk"}
}

func TestOtherSolversSolutionsOfExportsComeBackAsOptimalSchedules(t *testing.T) {
	turn := 0
	for _, name := range []string{
		"tou-subtour", "tou-long-setup", "flowshop-3x2", "hybridflow-3x2", "multiroute-3x3", "dualresource-3x2x2",
		"shop-workers",
	} {
		inst := renamed(t, name, awkwardNames)
		cases := casetest.Cases(t, inst.Problem(), "tiny", "small")
		isIt := func(c casetest.Case) bool { return strings.Contains(c.Path, name) }
		optimum := cases[slices.IndexFunc(cases, isIt)].Optimum
		for _, formulation := range casetest.Must(catalog.Find(inst.Problem())).FormulationNames() {
			for _, names := range []bool{true, false} {
				path := filepath.Join(t.TempDir(), []string{"m.lp", "m.mps", "m.mps", "m.lp", "m.lp"}[turn%5])
				options := milp.ExportOptions{Formulation: formulation, Names: names, File: modelfile.Options{Compact: true}}
				m, err := milp.Export(t.Context(), path, inst, options)
				if err != nil && strings.Contains(err.Error(), "setup_mode") {
					continue
				}
				read, warnings, readErr := modelfile.Load(path, modelfile.LoadOptions{})
				if err := errors.Join(err, readErr); err != nil || warnings != nil || read.NumNonzeros() < m.NumNonzeros() {
					t.Fatalf("%s, %s: %v, %q", name, formulation, err, warnings)
				}
				for _, solution := range solveOutside(t, path, turn) {
					result, _, err := milp.CheckSolution(t.Context(), inst, solution, milp.ExportOptions{Formulation: formulation})
					if err != nil || !casetest.Near(*result.Objective, optimum) || result.Warnings != nil {
						t.Fatalf("%s, %s, names %v, %s: got %+v, %v; want %v", name, formulation, names, solution, result, err, optimum)
					}
					if result.Status != milp.Feasible || result.Bound != nil {
						t.Errorf("the result is %s, with the bound %v", result.Status, result.Bound)
					}
				}
				turn++
			}
		}
	}
}

func TestNamesThatAreNumbersAreNotTakenForIndices(t *testing.T) {
	for turn, numbers := range [][]string{{"1", "2", "3", "4", "5", "6"}, {"2", "1", "0", "4", "3", "5"}} {
		inst := renamed(t, "hybridflow-3x2", numbers)
		path := filepath.Join(t.TempDir(), "m.lp")
		casetest.Must(milp.Export(t.Context(), path, inst, milp.ExportOptions{Names: true}))
		for _, solution := range solveOutside(t, path, turn+4) {
			told, _, err := milp.CheckSolution(t.Context(), inst, solution, milp.ExportOptions{Names: true})
			untold, _, untoldErr := milp.CheckSolution(t.Context(), inst, solution, milp.ExportOptions{})
			if err := errors.Join(err, untoldErr); err != nil || !slices.Equal(told.Schedule, untold.Schedule) {
				t.Errorf("%s with the names %q: %v", solution, numbers, err)
			}
		}
	}
}

func TestACommentCannotReachTheModel(t *testing.T) {
	inst := casetest.Must(milp.Sample("flowshop"))
	comment := "\rEnd\n" + strings.Repeat("م", 500) +
		"\nSCIP STATISTICS\x00\x1a\xff\u2028ENDATA\nSENSE:Maximize\nProblem name: x"
	for _, name := range []string{"m.lp", "m.mps.gz"} {
		path := filepath.Join(t.TempDir(), name)
		options := milp.ExportOptions{File: modelfile.Options{Comment: comment}}
		m := casetest.Must(milp.Export(t.Context(), path, inst, options))
		read, warnings, err := modelfile.Load(path, modelfile.LoadOptions{})
		if err != nil || warnings != nil || read.NumRows() != m.NumRows() || read.Sense() != m.Sense() || read.Name() == "x" {
			t.Errorf("%s: %v, %q", name, err, warnings)
		}
	}
}
