package modelfile_test

import (
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

// solvedCase is a model and its optimum, which is NaN if it is infeasible.
type solvedCase struct {
	model   *model.Model
	optimum float64
}

func solvedCases() []solvedCase {
	names, optimum := awkwardNames()
	cases := []solvedCase{{names, optimum}, everyBound(), emptyRows(0, 2), emptyRows(1, math.NaN())}
	for _, constant := range []float64{10, -10} {
		for sense, best := range map[model.Sense]float64{model.Minimize: 2, model.Maximize: 6} {
			m := model.New(sense.String())
			x := m.Var("x", model.NonNegative())
			m.Add(x.Between(1, 3))
			m.SetObjective(sense, x.Times(2).PlusConst(constant))
			cases = append(cases, solvedCase{m, best + constant})
		}
	}
	return cases
}

// everyBound pushes each variable against the bound that a reader is likely to get wrong.
func everyBound() solvedCase {
	m, inf := model.New("bounds"), math.Inf(1)
	var objective model.Builder
	optimum := 0.0
	for _, c := range []struct {
		domain        model.Domain
		cost, reaches float64
	}{
		{model.Integer(0, inf), -1, 20}, {model.Integer(2, inf), -2, 20}, {model.Integer(-inf, inf), 3, -20},
		{model.Integer(-inf, -3), -4, -3},
		{model.Continuous(-inf, -3), 5, -20.5}, {model.Continuous(-7, -3), 6, -7}, {model.Free(), 7, -20.5},
		{model.Continuous(-inf, 4), -8, 4},
		{model.Binary(), -9, 1}, {model.Integer(0, 0), -10, 0}, {model.Integer(1, 1), 11, 1},
		{model.Continuous(0.125, 0.125), 12, 0.125},
	} {
		v := m.Var("v", c.domain, m.NumVars())
		m.Add(v.Between(-20.5, 20.5))
		objective.Add(c.cost, v)
		optimum += c.cost * c.reaches
	}
	m.Add(model.Sum(m.VarAt(0), m.VarAt(1)).Le(inf)).Named("free_row")
	m.Var("unused", model.NonNegative())
	m.Minimize(&objective)
	return solvedCase{m, optimum}
}

func emptyRows(atLeast, optimum float64) solvedCase {
	m := model.New("empty")
	x := m.Var("x", model.Integer(2, 5))
	m.Add(x.Minus(x).Ge(0))
	m.Add(model.Sum[model.Var]().Ge(atLeast))
	m.Add(x.Le(4))
	m.Minimize(x)
	return solvedCase{m, optimum}
}

func agrees(got, want float64) bool {
	return casetest.Near(got, want) || math.IsNaN(got) && math.IsNaN(want)
}

func requireOutcome(t *testing.T, what string, solver backends.Backend, m *model.Model, optimum float64) {
	t.Helper()
	solution, err := backends.Solve(t.Context(), solver, m, backends.Options{})
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	got := math.NaN()
	if solution.Status == backends.Optimal {
		got = *solution.Objective
	} else if solution.Status != backends.Infeasible {
		t.Fatalf("%s is %s on %s", what, solution.Status, solver.Name())
	}
	if !agrees(got, optimum) {
		t.Errorf("%s gives %v on %s, want %v", what, got, solver.Name(), optimum)
	}
}

func TestFormatsAndBackEndsAgree(t *testing.T) {
	for _, solver := range []backends.Backend{highs.Backend{}, lpsolve.Backend{}} {
		backendtest.Require(t, solver)
		for _, c := range solvedCases() {
			for _, m := range []*model.Model{c.model, viaLP(c.model), viaMPS(c.model)} {
				requireOutcome(t, m.Name(), solver, m, c.optimum)
			}
		}
	}
}

// program is another solver's command, which reads a file by itself.
type program struct {
	file                string
	options             modelfile.Options
	command             []string // FILE stands for the model
	optimum, infeasible string   // patterns in the output
}

func (p program) solve(t *testing.T, m *model.Model) float64 {
	t.Helper()
	if _, err := exec.LookPath(p.command[0]); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	arguments := slices.Clone(p.command[1:])
	arguments[slices.Index(arguments, "FILE")] = write(t, p.file, m, p.options)
	output, err := exec.CommandContext(t.Context(), p.command[0], arguments...).CombinedOutput()
	if regexp.MustCompile(p.infeasible).Match(output) {
		return math.NaN()
	}
	found := regexp.MustCompile(p.optimum).FindSubmatch(output)
	if found == nil {
		t.Fatalf("%s: %v\n%s", m.Name(), err, output)
	}
	value := must(strconv.ParseFloat(string(found[1]), 64))
	if p.options.Minimize && m.Sense() == model.Maximize {
		return -value
	}
	return value
}

func lpSolveProgram(file string, flags ...string) program {
	command := slices.Concat([]string{"lp_solve", "-S1"}, flags, []string{"FILE"})
	return program{file, modelfile.Options{LPSolve: len(flags) == 0}, command, `objective function: (\S+)`,
		"is infeasible"}
}

func otherProgramsAgree(t *testing.T, cases []solvedCase) {
	const glpsolOptimum, cbcOptimum = `Objective: +\S+ = (\S+)`, `(?:Objective value:|Optimal objective) +(\S+)`
	const glpsolInfeasible, cbcInfeasible = "HAS NO .*FEASIBLE", "Problem is infeasible|Result - .*infeasible"
	negated, compact := modelfile.Options{Minimize: true}, modelfile.Options{Compact: true}
	for _, p := range []program{
		{"m.lp", modelfile.Options{}, []string{"glpsol", "--lp", "FILE", "-o", "/dev/stdout"}, glpsolOptimum,
			glpsolInfeasible},
		{"m.mps", negated, []string{"glpsol", "--freemps", "FILE", "-o", "/dev/stdout"}, glpsolOptimum, glpsolInfeasible},
		{"compact.lp", compact, []string{"glpsol", "--lp", "FILE", "-o", "/dev/stdout"}, glpsolOptimum, glpsolInfeasible},
		{"compact.lp", compact, []string{"cbc", "FILE", "solve"}, cbcOptimum, cbcInfeasible},
		{"m.lp", modelfile.Options{}, []string{"cbc", "FILE", "solve"}, cbcOptimum, cbcInfeasible},
		{"m.mps", negated, []string{"cbc", "FILE", "solve"}, cbcOptimum, cbcInfeasible},
		lpSolveProgram("m.lp"),
		lpSolveProgram("m.mps", "-fmps"),
	} {
		t.Run(p.command[0]+" "+p.file, func(t *testing.T) {
			for _, c := range cases {
				if got := p.solve(t, c.model); !agrees(got, c.optimum) {
					t.Errorf("%s gives %v, want %v", c.model.Name(), got, c.optimum)
				}
			}
		})
	}
}

func TestOtherProgramsReachTheSameOptimum(t *testing.T) { otherProgramsAgree(t, solvedCases()) }

// exportedCases are the paper's formulations of two tiny shops under a tariff.
func exportedCases(t *testing.T) (cases []solvedCase) {
	t.Helper()
	formulations := map[string][]string{"tou-2x4-attached.json": {"pjsm1", "pjsm2"},
		"tou-2x4-detached.json": {"pdsm1", "pdsm2"}}
	for _, c := range casetest.Cases(t, "tou", "tiny") {
		for _, formulation := range formulations[c.Name] {
			built := must(milp.Formulate(t.Context(), must(milp.Load(c.Path)), milp.Options{Formulation: formulation}))
			cases = append(cases, solvedCase{built.Model(), c.Optimum})
		}
	}
	if len(cases) != 4 {
		t.Fatalf("found %d formulations", len(cases))
	}
	return cases
}

func TestOtherProgramsSolveExportedFormulations(t *testing.T) {
	otherProgramsAgree(t, exportedCases(t))
}

func TestLPSolveReadsSemiContinuousVariables(t *testing.T) {
	m := model.New("semi")
	off, on := m.Var("off", model.SemiContinuous(2, 9)), m.Var("on", model.SemiContinuous(2, 9))
	whole := m.Var("whole", model.SemiInteger(2, 9))
	m.Add(on.Ge(0.5))
	m.Add(whole.Ge(2.5))
	m.Minimize(model.Sum(off, on, whole))
	if got := lpSolveProgram("m.lp").solve(t, m); got != 0+2+3 {
		t.Errorf("got %v", got)
	}
}

func TestPublicFilesGiveTheirReferenceValues(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for _, folder := range []string{"data/mps", "data/lp"} {
		for _, row := range casetest.Reference(t, folder) {
			t.Run(row[0], func(t *testing.T) {
				m := must(modelfile.Read(casetest.Path(t, folder, row[0])))
				travelled := viaLP(viaMPS(viaLP(m)))
				if row[0] == "gen-ip054.mps" { // too hard to solve here
					requireSame(t, "the round trip", m, travelled)
					return
				}
				for _, m := range []*model.Model{m, travelled} {
					solution := must(backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{Gap: 1e-6}))
					if string(solution.Status) != row[1] ||
						row[2] != "" && !casetest.Near(*solution.Objective, casetest.Number(row[2])) {
						t.Errorf("got %s and %v, want %s %s", solution.Status, m.ObjectiveValue(solution.Values), row[1], row[2])
					}
				}
			})
		}
	}
}
