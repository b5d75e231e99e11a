package milp_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/multiroute"
)

// oneOven has the front (2, 12), (4, 11), (6, 3). The middle point lies above the
// line between the others, so no weighted sum finds it; "wasteful" is dominated.
func oneOven() *flowshop.Instance {
	return &flowshop.Instance{
		Speeds: []flowshop.Speed{
			{Machine: "oven", Speed: "hot", Factor: 6, Power: 6}, {Machine: "oven", Speed: "warm", Factor: 3, Power: 2.75},
			{Machine: "oven", Speed: "wasteful", Factor: 2.4, Power: 3}, {Machine: "oven", Speed: "cool", Factor: 2, Power: 0.5},
		},
		Operations: []flowshop.Operation{{Job: "loaf", Machine: "oven", Time: new(12.0)}},
	}
}

func frontOptions(method string) milp.FrontOptions {
	return milp.FrontOptions{Options: milp.Options{Method: method, Threads: 2, Iterations: 2, TimeLimit: time.Hour}}
}

// trace gives a front whose every point the checker confirms.
func trace(
	ctx context.Context, t interface{ Fatal(...any) }, inst problems.Instance, options milp.FrontOptions,
) *milp.Front {
	front, err := milp.Pareto(ctx, inst, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range front.Points {
		got := inst.Check(point.Schedule)
		if !got.Valid() || got.Objective != *point.Objective || !reflect.DeepEqual(got.Terms, point.Terms) {
			t.Fatal("the point ", point, " gets ", got)
		}
	}
	return front
}

func TestParetoFindsANonConvexFront(t *testing.T) {
	requireSolver(t, "highs")
	want := [][2]float64{{2, 12}, {4, 11}, {6, 3}}
	for method, status := range map[string]milp.Status{
		"exact": milp.Optimal, "auto": milp.Optimal, "search": milp.Feasible, "spga": milp.Feasible,
	} {
		options := frontOptions(method)
		options.Reference = &[2]float64{7, 13}
		front := trace(t.Context(), t, oneOven(), options)
		if !flowtest.SameFront(front.Objectives(), want, 1e-9) || front.Status != status ||
			math.Abs(front.Metrics.Hypervolume-(5+3+8)) > 1e-9 {
			t.Errorf("%s: got %v, %s, %+v", method, front.Objectives(), front.Status, front.Metrics)
		}
		options.Points = 2
		ends := trace(t.Context(), t, oneOven(), options).Objectives()
		if !flowtest.SameFront(ends, [][2]float64{want[0], want[2]}, 1e-9) {
			t.Errorf("%s: the two ends are %v", method, ends)
		}
	}
}

func TestExactFrontMatchesBruteForce(t *testing.T) {
	for _, backend := range []string{"highs", "lpsolve"} {
		requireSolver(t, backend)
		casetest.Seeded(t, 10, func(t *rapid.T) {
			shape := flowtest.Shape{Jobs: 3, Machines: 2, Speeds: 2, Scales: []float64{1, 1e6, 1e-3}}
			inst, options := flowtest.Instance(t, shape), frontOptions("exact")
			options.Backend, options.Threads = backend, 1
			options.Formulation = rapid.SampledFrom([]string{"sequence", "position"}).Draw(t, "formulation")
			front := trace(t.Context(), t, inst, options)
			want := flowtest.Front(inst)
			if front.Status != milp.Optimal || !flowtest.SameFront(front.Objectives(), want, 1e-6) {
				t.Fatalf("%s: got %v (%s, %v), want %v",
					backend, front.Objectives(), front.Status, front.Conflicts, want)
			}
		})
	}
}

func TestBranchAndBoundGivesTheWholeFrontOrAsManyPointsAsAskedFor(t *testing.T) {
	casetest.Seeded(t, 40, func(t *rapid.T) {
		shape := flowtest.Shape{Jobs: 3, Machines: 3, Speeds: 2, Scales: []float64{1, 1e6, 1e-3}}
		inst, options := flowtest.Instance(t, shape), frontOptions("exact")
		want, whole := flowtest.Front(inst), trace(t.Context(), t, inst, options)
		if whole.ProvenBy != "branch-and-bound" || !flowtest.SameFront(whole.Objectives(), want, 1e-6) {
			t.Fatalf("got %v (%s, %v), want %v", whole.Objectives(), whole.Status, whole.Conflicts, want)
		}
		options.Points = 6
		some := trace(t.Context(), t, inst, options)
		if some.Status != milp.Optimal || len(some.Points) != min(options.Points, len(want)) {
			t.Fatalf("got %v (%s) of %v", some.Objectives(), some.Status, want)
		}
	})
}

func TestTenPointsOfThePapersExampleAreProven(t *testing.T) {
	options := frontOptions("exact")
	options.Points = 10
	front := trace(t.Context(), t, mustLoad(t, casetest.Path(t, "cases", "flowshop-paper.json")), options)
	got := front.Objectives()
	if front.Status != milp.Optimal || len(got) != 10 || !casetest.Near(got[0][0], 231.985) ||
		!casetest.Near(got[9][1], 591.95675) {
		t.Errorf("got %v (%s)", got, front.Status)
	}
}

func TestParetoServesMultiroute(t *testing.T) {
	requireSolver(t, "highs")
	inst := &multiroute.Instance{Operations: []multiroute.Operation{
		{Job: "shaft", Route: "quick", Step: 1, Machine: "centre", Time: 2, EnergyRate: new(5.0)},
		{Job: "shaft", Route: "thrifty", Step: 1, Machine: "lathe", Time: 6, EnergyRate: new(1.0)},
	}}
	for _, method := range []string{"exact", "auto", "search"} {
		got := trace(t.Context(), t, inst, frontOptions(method)).Objectives()
		if !slices.Equal(got, [][2]float64{{2, 10}, {6, 6}}) {
			t.Errorf("%s: got %v", method, got)
		}
	}
}

func TestUncertainFrontIsNeverProven(t *testing.T) {
	requireSolver(t, "highs")
	inst := oneOven()
	inst.Operations[0] = flowshop.Operation{Job: "loaf", Machine: "oven", TimeMin: new(10.0), TimeMax: new(14.0)}
	for _, scenarios := range []int{1, 4} {
		options := frontOptions("exact")
		options.Scenarios = scenarios
		front := trace(t.Context(), t, inst, options)
		if front.Status != milp.Feasible || len(front.Points) != 3 || front.Points[0].StandardError == 0 {
			t.Errorf("%d scenarios: %+v", scenarios, front)
		}
	}
}

// blindSolver solves a model in which the two fastest speeds are forbidden, and claims the result as the true optimum.
type blindSolver struct{ backends.Backend }

func (b blindSolver) Solve(ctx context.Context, m *model.Model, options backends.Options) (*backends.Solution, error) {
	m = m.Clone()
	for index := range m.NumVars() {
		if m.VarName(m.VarAt(index)) == "runs(0,0,0,1)" || m.VarName(m.VarAt(index)) == "runs(0,0,0,0)" {
			m.Fix(m.VarAt(index), 0)
		}
	}
	options.Start = nil
	return b.Backend.Solve(ctx, m, options)
}

func TestACheckedScheduleRefutesASolversFront(t *testing.T) {
	options := frontOptions("exact")
	options.Solver, options.Formulation = blindSolver{requireSolver(t, "highs")}, "position"
	options.WarmStart = problems.Schedule{{Job: "loaf", Machine: "oven", Speed: "warm", End: 4}}
	front := trace(t.Context(), t, oneOven(), options)
	if front.Status != milp.Feasible || !slices.Equal(front.Objectives(), [][2]float64{{4, 11}, {6, 3}}) {
		t.Errorf("got %v: %+v", front.Objectives(), front)
	}
}

func TestParetoRejectsAHeuristicsFalsePoint(t *testing.T) {
	options := frontOptions("")
	options.Heuristic = new(heuristics.NewMethod("cheat", "",
		func(_ context.Context, _ *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
			run.Front.Offer(1, 1, func() problems.Schedule {
				return problems.Schedule{{Job: "loaf", Machine: "oven", Speed: "cool", End: 1}}
			})
			return nil
		}))
	if _, err := milp.Pareto(t.Context(), oneOven(), options); !errors.Is(err, milp.ErrInvalidSchedule) {
		t.Errorf("got %v", err)
	}
}

func TestInterruptedParetoKeepsItsPoints(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	front := trace(ended, t, oneOven(), frontOptions("search"))
	if front.StopReason != milp.Interrupted || len(front.Points) == 0 {
		t.Errorf("got %+v", front)
	}
}

func TestParetoRefusesBadOptions(t *testing.T) {
	for want, options := range map[string]milp.FrontOptions{
		"points is 1":    {Points: 1},
		"resolution":     {Resolution: math.NaN()},
		"reference":      {Reference: &[2]float64{math.Inf(1), 1}},
		"front method":   frontOptions("sa"),
		"no valid sched": {Options: milp.Options{Method: "search", WarmStart: problems.Schedule{{}}}},
	} {
		_, err := milp.Pareto(t.Context(), oneOven(), options)
		wantBadOption(t, err, want)
	}
	_, err := milp.Pareto(t.Context(), mustLoad(t, "examples/tou.json"), milp.FrontOptions{})
	wantBadOption(t, err, "one objective")
}

func TestFrontSurvivesItsFile(t *testing.T) {
	front, path := trace(t.Context(), t, oneOven(), frontOptions("search")), filepath.Join(t.TempDir(), "front.json")
	if err := milp.SaveFront(path, oneOven(), front); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	var read milp.Front
	if err := errors.Join(err, json.Unmarshal(text, &read)); err != nil || !reflect.DeepEqual(&read, front) {
		t.Errorf("%v: read %+v, want %+v", err, read, front)
	}
	for _, key := range []string{"format", "front", "metrics", "mid", "sns", "ras", "hypervolume", "reference"} {
		if !strings.Contains(string(text), `"`+key+`":`) {
			t.Errorf("the file has no %q", key)
		}
	}
}
