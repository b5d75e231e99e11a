package multiobj_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/backends/multiobj"
	"example.com/milp/model"
)

func approximately() cmp.Options {
	return cmp.Options{cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateEmpty()}
}

func objectivesOf(front *multiobj.Front) [][2]float64 {
	var all [][2]float64
	for _, point := range front.Points {
		all = append(all, point.Objectives)
	}
	return all
}

func randomObjective(rng *rand.Rand, m *model.Model) multiobj.Objective {
	unit := []float64{1, 0.125}[rng.IntN(2)]
	sum := model.SumOver(m.NumVars(), func(i int) model.Expr { return m.VarAt(i).Times(unit * float64(rng.IntN(19)-9)) })
	return multiobj.Objective{Expr: sum.PlusConst(0.5), Maximize: rng.IntN(2) == 0}
}

// trueFront sorts every feasible point and keeps those that improve the second objective.
func trueFront(m *model.Model, first, second multiobj.Objective) [][2]float64 {
	sign := map[bool]float64{false: 1, true: -1}
	var costs [][]float64
	for _, point := range backendtest.Points(m) {
		costs = append(costs, []float64{sign[first.Maximize] * first.Expr.Value(point),
			sign[second.Maximize] * second.Expr.Value(point)})
	}
	slices.SortFunc(costs, slices.Compare)
	var front [][2]float64
	least := math.Inf(1)
	for _, cost := range costs {
		if cost[1] < least {
			front, least = append(front, [2]float64{sign[first.Maximize] * cost[0], sign[second.Maximize] * cost[1]}), cost[1]
		}
	}
	return front
}

func TestTheCompleteFrontEqualsEnumeration(t *testing.T) {
	for _, b := range []backends.Backend{highs.Backend{}, lpsolve.Backend{}} {
		backendtest.Require(t, b)
		for seed := range uint64(48) {
			rng, random := rand.New(rand.NewPCG(seed, 4)), backendtest.Random
			if seed >= 40 {
				random = backendtest.RandomLogic
			}
			m := random(rng)
			first, second := randomObjective(rng, m), randomObjective(rng, m)
			var opts multiobj.Options
			if points := backendtest.Points(m); seed%2 == 0 {
				opts.Starts = points[:min(3, len(points))]
			}
			want := trueFront(m, first, second)
			front, err := multiobj.Pareto(t.Context(), b, m, first, second, opts)
			if err != nil || front.Proven != (want != nil) || (front.Status == backends.Infeasible) != (want == nil) {
				t.Fatalf("%s, seed %d: got %+v and %v", b.Name(), seed, front, err)
			}
			if diff := cmp.Diff(want, objectivesOf(front), approximately()); diff != "" {
				t.Errorf("%s, seed %d: %s", b.Name(), seed, diff)
			}
		}
	}
}

// line trades x against y along x + y = 12.
func line() (m *model.Model, x, y multiobj.Objective) {
	m = model.New("")
	v := m.Family("v", model.Continuous(0, 12), 2).All()
	m.Add(model.Sum(v...).Ge(12))
	return m, multiobj.Objective{Expr: v[0].Expr()}, multiobj.Objective{Expr: v[1].Expr()}
}

func TestAContinuousFrontIsSampled(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, x, y := line()
	for _, test := range []struct {
		opts multiobj.Options
		want [][2]float64
	}{
		{multiobj.Options{Points: 2}, [][2]float64{{0, 12}, {12, 0}}},
		{multiobj.Options{Points: 4}, [][2]float64{{0, 12}, {4, 8}, {8, 4}, {12, 0}}},
		{multiobj.Options{Resolution: 5}, [][2]float64{{0, 12}, {5, 7}, {10, 2}, {12, 0}}},
	} {
		front, err := multiobj.Pareto(t.Context(), highs.Backend{}, m, x, y, test.opts)
		if err != nil || !front.Proven {
			t.Fatalf("got %+v and %v", front, err)
		}
		if diff := cmp.Diff(test.want, objectivesOf(front), approximately()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestAnInterruptedFrontKeepsItsPointsAndStarts(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, x, y := line()
	ctx, cancel := context.WithCancel(t.Context())
	front, err := multiobj.Pareto(ctx, highs.Backend{}, m, x, y, multiobj.Options{
		Starts:  [][]float64{{7, 7}, {8, 8}, {1, 1}},
		OnPoint: func(multiobj.Point) { cancel() },
	})
	if err != nil || front.Proven || front.Status != backends.Feasible || front.Stop != backends.Interrupted ||
		len(front.Warnings) != 1 {
		t.Fatalf("got %+v and %v", front, err)
	}
	want := []multiobj.Point{{Values: []float64{0, 12}, Objectives: [2]float64{0, 12}, Proven: true},
		{Values: []float64{7, 7}, Objectives: [2]float64{7, 7}}}
	if diff := cmp.Diff(want, front.Points, approximately()); diff != "" {
		t.Error(diff)
	}
}

func TestSlackIsSpentOnLaterObjectives(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, hours, litres := routes()
	hours.Slack = 1 // up to 4 hours
	s, err := multiobj.Lexicographic(t.Context(), highs.Backend{}, m, []multiobj.Objective{hours, litres},
		backends.Options{})
	if err != nil || s.Status != backends.Optimal || *s.Objective != 4 || *s.Bound != 2 ||
		litres.Expr.Value(s.Values) != 45 {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestNoStageLosesTheStart(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, hours, litres := routes()
	start := []float64{0, 0, 1, 0}
	s, err := multiobj.Lexicographic(t.Context(), highs.Backend{}, m, []multiobj.Objective{hours, litres},
		backends.Options{Start: start, TimeLimit: time.Nanosecond})
	if err != nil || s.Status != backends.Feasible || s.Stop != backends.TimeLimit || !slices.Equal(s.Values, start) {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestAnUnboundedObjective(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, x, _ := line()
	free := multiobj.Objective{Expr: m.Var("free", model.Free()).Expr()}
	front, err := multiobj.Pareto(t.Context(), highs.Backend{}, m, x, free, multiobj.Options{})
	if err != nil || front.Status != backends.Unbounded || front.Points != nil || front.Proven {
		t.Errorf("got %+v and %v", front, err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	m, x, y := line()
	for _, opts := range []multiobj.Options{{Points: 1}, {Points: -1}, {Resolution: math.NaN()},
		{Solver: backends.Options{Gap: -1}}} {
		if _, err := multiobj.Pareto(t.Context(), highs.Backend{}, m, x, y, opts); !errors.Is(err, backends.ErrBadOption) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
	_, foreign, _ := line()
	for _, objectives := range [][]multiobj.Objective{nil, {x, foreign}, {{Slack: -1}}} {
		if s, err := multiobj.Lexicographic(t.Context(), highs.Backend{}, m, objectives, backends.Options{}); s != nil ||
			err == nil {
			t.Errorf("%+v: got %+v and %v", objectives, s, err)
		}
	}
}
