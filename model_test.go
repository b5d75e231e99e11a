package milp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/modelfile"
)

func modelFromLP(text string) *model.Model {
	m, err := lpfile.Read(strings.NewReader(text))
	if err != nil {
		panic(err)
	}
	return m
}

func ExampleSolveModel() {
	m := modelFromLP("Maximize 3 x + 2 y\nSubject To\n hours: x + y <= 4\nBounds\n x <= 3\nEnd")
	result, err := milp.SolveModel(context.Background(), m, milp.ModelOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, *result.Objective, result.Values, result.Duals, result.ReducedCosts)
	// Output: optimal 11 map[x:3 y:1] map[hours:2] map[x:1 y:0]
}

func TestAModelFilesWarningsReachTheResult(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cbc.lp")
	if err := os.WriteFile(path, []byte("max x\nst\n c: x <= 9\nbounds\n x <= 8\n x free\nend"), 0o600); err != nil {
		t.Fatal(err)
	}
	m, err := modelfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	result, err := milp.SolveModel(t.Context(), m.Clone(), milp.ModelOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Warnings) != 1 || !strings.HasPrefix(result.Warnings[0], "cbc.lp: ") ||
		result.Notes[0] != result.Warnings[0] {
		t.Errorf("notes %q, warnings %q", result.Notes, result.Warnings)
	}
}

const knapsackLP = "max 10 a1 + 13 a2 + 7 b1 + 8 b2\nst\n 5 a1 + 7 a2 + 4 b1 + 3 b2 <= 12\nbin\n a1 a2 b1 b2\nend"

// stalledSolver runs out of time without finding anything.
type stalledSolver struct{ backends.Backend }

func (stalledSolver) Name() string                 { return "stalled" }
func (stalledSolver) Info() (backends.Info, error) { return backends.Info{}, nil }
func (stalledSolver) Solve(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
	return &backends.Solution{Status: backends.Unknown, Stop: backends.TimeLimit}, nil
}

func TestModelTimeOutIsNeitherOptimalNorZero(t *testing.T) {
	m, options := modelFromLP(knapsackLP), milp.ModelOptions{Options: milp.Options{Solver: stalledSolver{}}}
	result, err := milp.SolveModel(t.Context(), m, options)
	if err != nil || result.Status != milp.Unknown || result.StopReason != milp.TimeLimit || result.Values != nil ||
		result.Objective != nil {
		t.Errorf("without a start: %+v, %v", result, err)
	}
	options.Start = map[string]float64{"a1": 0, "a2": 1, "b1": 0, "b2": 1}
	result, err = milp.SolveModel(t.Context(), m, options)
	if err != nil || result.Status != milp.Feasible || result.StopReason != milp.TimeLimit ||
		!maps.Equal(result.Values, options.Start) {
		t.Errorf("with a start: %+v, %v", result, err)
	}
}

func TestModelFixAndRelax(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := modelFromLP(knapsackLP)
	for _, params := range []map[string]string{
		nil, {"blocks": "2", "window": "1"}, {"pattern": `\d$`, "overlap": "0", "presolve": "off"},
	} {
		given := maps.Clone(params)
		result, err := milp.SolveModel(t.Context(), m,
			milp.ModelOptions{Options: milp.Options{Method: "frh", Params: params}})
		if err != nil {
			t.Fatal(err)
		}
		evaluation, err := milp.CheckModel(m, result.Values)
		if err != nil || !evaluation.Valid() || evaluation.Objective != *result.Objective || *result.Bound < 25 ||
			!maps.Equal(params, given) {
			t.Errorf("%v: %+v, %+v, %v", given, result, evaluation, err)
		}
	}
}

func TestModelOptionsAreChecked(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	frh := func(params map[string]string) milp.ModelOptions {
		return milp.ModelOptions{Options: milp.Options{Method: "frh", Params: params}}
	}
	for want, options := range map[string]milp.ModelOptions{
		"unknown model method":       {Options: milp.Options{Method: "ga"}},
		"apply to scheduling":        {Options: milp.Options{Formulation: "pdsm1"}},
		`"z", which is no variable`:  {Start: map[string]float64{"z": 1}},
		"expected a whole number":    frh(map[string]string{"blocks": "0"}),
		"not both":                   frh(map[string]string{"blocks": "2", "pattern": "a"}),
		"matches no integer":         frh(map[string]string{"pattern": "z"}),
		"less than the window":       frh(map[string]string{"window": "2", "overlap": "2"}),
		`has no option "nonexisting`: frh(map[string]string{"nonexisting": "1"}),
	} {
		_, err := milp.SolveModel(t.Context(), modelFromLP(knapsackLP), options)
		wantBadOption(t, err, want)
	}
}

func TestModelValuesSurviveEveryFileUnderAnyName(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := model.New("names")
	for i, name := range []string{"x", "x", "x~1", "=1+1", "007", "کار", "\xff", "a,b"} {
		m.Var(name, model.Continuous(float64(i)/3, float64(i)/3))
	}
	result, err := milp.SolveModel(t.Context(), m, milp.ModelOptions{})
	if err != nil || len(result.Values) != m.NumVars() {
		t.Fatalf("%+v, %v", result, err)
	}
	for _, name := range []string{"r.json", "r.csv", "r.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		if err := milp.SaveModelResult(path, m, result); err != nil {
			t.Fatal(err)
		}
		if values, err := milp.LoadValues(path); err != nil || !maps.EqualFunc(values, result.Values, casetest.Near) {
			t.Errorf("%s: %v, %v", name, values, err)
		}
	}
}

func TestCheckModelListsEveryFault(t *testing.T) {
	for want, values := range map[string]map[string]float64{
		"bounds integer row": {"a1": 2, "a2": 0.5, "b1": 0, "b2": 0},
		"unknown missing":    {"a1": 0, "a2": 0, "b1": 0, "b3": 0},
	} {
		evaluation, err := milp.CheckModel(modelFromLP(knapsackLP), values)
		var rules []string
		for _, violation := range evaluation.Violations {
			rules = append(rules, violation.Rule)
		}
		got := strings.Join(rules, " ")
		if err != nil || got != want || (evaluation.Terms == nil) != strings.Contains(want, "missing") {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
	}
}

func FuzzLoadValues(f *testing.F) {
	for _, seed := range []string{
		`{"values": {"x": null}}`, `{"format": 2, "values": {}}`, `{"values": [1]}`, "variable,value\nx,1\nx,2",
		"variable;value\nx;NaN", "x 1", "",
	} {
		f.Add(seed)
	}
	f.Add("Variable;Value\nx;1,5")
	path := filepath.Join(f.TempDir(), "values")
	f.Fuzz(func(t *testing.T, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		values, err := milp.LoadValues(path)
		if (err == nil) == (values == nil) {
			t.Errorf("got %v and %v", values, err)
		}
		for name, value := range values {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				t.Errorf("%s is %v", name, value)
			}
		}
	})
}

func TestRangesAreStoredAndALargeModelMustAskForThem(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := modelFromLP("Maximize 3 x + 2 y\nSubject To\n hours: x + y <= 4\nBounds\n x <= 3\nEnd")
	large := m.Clone()
	for range 15_000 {
		large.Add(model.Const(0).Le(1))
	}
	result := casetest.Must(milp.SolveModel(t.Context(), large, milp.ModelOptions{}))
	if result.CostRanges != nil || !strings.Contains(strings.Join(result.Notes, ""), "--ranges") {
		t.Errorf("got the notes %q and %d ranges unasked", result.Notes, len(result.CostRanges))
	}
	result = casetest.Must(milp.SolveModel(t.Context(), m, milp.ModelOptions{Ranges: true}))
	path := filepath.Join(t.TempDir(), "result")
	for _, extension := range []string{".json", ".csv"} {
		if err := milp.SaveModelResult(path+extension, m, result); err != nil {
			t.Fatal(err)
		}
	}
	var stored milp.Result
	if err := json.Unmarshal(casetest.Must(os.ReadFile(path+".json")), &stored); err != nil ||
		!maps.Equal(stored.CostRanges, result.CostRanges) || !math.IsInf(stored.RHSRanges["hours"].Upper, 1) {
		t.Errorf("got %+v and %v", stored, err)
	}
	const want = "variable,value,reduced_cost,cost,cost_lower,cost_upper\nx,3,1,3,2,unlimited\ny,1,0,2,0,3\n"
	got := strings.ReplaceAll(string(casetest.Must(os.ReadFile(path+".csv"))), "\r", "")
	if !strings.HasSuffix(got, want) {
		t.Errorf("got %q", got)
	}
}
