package sensitivity_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/backends/sensitivity"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

var inf = math.Inf(1)

// randomLP has every kind of bound and row, and a feasible point. With small whole numbers it is mostly degenerate.
func randomLP(seed uint64, whole bool) *model.Model {
	rng, m := rand.New(rand.NewPCG(seed, 1)), model.New("random")
	number := func(size float64) float64 {
		if whole {
			return math.Floor(rng.Float64() * size / 3)
		}
		return size * rng.Float64()
	}
	around := func(value float64) (lower, upper float64) {
		bounds := [][2]float64{{number(6), inf}, {inf, number(6)}, {number(6), number(6)}, {number(6), number(6)},
			{number(6), inf}, {inf, number(6)}, {0, 0}, {inf, inf}}[rng.IntN(8)]
		return value - bounds[0], value + bounds[1]
	}
	point := make([]float64, 5+rng.IntN(4))
	x := make([]model.Var, len(point))
	for i := range x {
		point[i] = number(9)
		x[i] = m.Var("x", model.Continuous(around(point[i])), i)
	}
	term := func(i int) model.Expr { return x[i].Times(number(15) - number(15)) }
	for row := range 3 + rng.IntN(4) {
		sum := model.SumOver(len(x), func(i int) model.Expr { return term(i).Times(float64(min(1, rng.IntN(4)))) })
		m.Add(sum.Between(around(sum.Value(point)))).Named("r", row)
	}
	m.SetObjective(model.Sense(rng.IntN(2)), model.SumOver(len(x), term).PlusConst(number(9)))
	return m
}

func solve(t *testing.T, b backends.Backend, m *model.Model) *backends.Solution {
	t.Helper()
	backendtest.Require(t, b)
	s, err := backends.Solve(t.Context(), b, m, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// analyze returns no ranges if m has no optimum.
func analyze(t *testing.T, b backends.Backend, m *model.Model) (*backends.Solution, *sensitivity.Ranges) {
	t.Helper()
	s := solve(t, b, m)
	if s.Status != backends.Optimal {
		return s, nil
	}
	ranges, err := sensitivity.Analyze(t.Context(), m, s)
	if err != nil {
		t.Fatal(err)
	}
	return s, ranges
}

func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(1, min(math.Abs(a), math.Abs(b)))
}

// probe calls holds with each end of r, or far along an endless one. If tight, it must fail past each end.
func probe(r sensitivity.Range, tight bool, holds func(value float64) bool) error {
	if r.Lower > r.Current || r.Upper < r.Current {
		return fmt.Errorf("%+v lacks its own value", r)
	}
	for direction, end := range map[float64]float64{-1: r.Lower, 1: r.Upper} {
		within := r.Current + direction*min(math.Abs(end-r.Current)*(1-1e-4), 1000)
		if !holds(within) {
			return fmt.Errorf("%+v does not hold at %v", r, within)
		}
		if past := end + direction*0.1; tight && math.Abs(end) < 1000 && holds(past) {
			return fmt.Errorf("%+v still holds at %v", r, past)
		}
	}
	return nil
}

// checkByMoving moves every so-manieth cost and right-hand side, and solves again.
func checkByMoving(t *testing.T, b backends.Backend, m *model.Model, tight bool, every int) {
	t.Helper()
	s, ranges := analyze(t, b, m)
	if ranges == nil {
		return
	}
	changed := m.Clone()
	live := backends.NewLive(b, changed)
	defer live.Close()
	gives := func(objective float64) bool {
		again, err := live.Solve(t.Context(), backends.Options{})
		return err == nil && again.Status == backends.Optimal && near(*again.Objective, objective, 1e-8)
	}
	for index := 0; index < m.NumVars(); index += every {
		r, v := ranges.Costs[index], m.VarAt(index)
		err := probe(r, tight, func(cost float64) bool {
			changed.SetCost(v, cost)
			defer changed.SetCost(v, r.Current)
			return gives(changed.ObjectiveValue(s.Values))
		})
		if err != nil {
			t.Errorf("the cost of %s: %v", m.VarName(v), err)
		}
	}
	for row := 0; row < m.NumRows(); row += every {
		r := ranges.RHS[row]
		lower, upper := m.RowBounds(row)
		if math.IsInf(lower, 0) && math.IsInf(upper, 0) {
			if r != (sensitivity.Range{Current: inf, Lower: -inf, Upper: inf}) {
				t.Errorf("row %s has no side, and the range %+v", m.RowName(row), r)
			}
			continue
		}
		err := probe(r, tight, func(side float64) bool {
			moved := map[float64]float64{lower: lower, upper: upper, r.Current: side}
			changed.SetRowBounds(row, moved[lower], moved[upper])
			defer changed.SetRowBounds(row, lower, upper)
			return gives(*s.Objective + s.Duals[row]*(side-r.Current))
		})
		if err != nil {
			t.Errorf("row %s: %v", m.RowName(row), err)
		}
	}
}

func TestRangesHoldWithinAndFailPastTheirEnds(t *testing.T) {
	for _, b := range []backends.Backend{highs.Backend{}, lpsolve.Backend{}} {
		for seed := range uint64(25) {
			t.Run(fmt.Sprint(b.Name(), "/", seed), func(t *testing.T) { checkByMoving(t, b, randomLP(seed, false), true, 1) })
			t.Run(fmt.Sprint(b.Name(), "/degenerate/", seed), func(t *testing.T) {
				checkByMoving(t, b, randomLP(seed, true), false, 1)
			})
		}
	}
}

func sameRanges(t *testing.T, got, want []sensitivity.Range, unit func(index int) float64) {
	t.Helper()
	for index, w := range want {
		if g := got[index]; !near(g.Lower/unit(index), w.Lower, 1e-6) || !near(g.Upper/unit(index), w.Upper, 1e-6) {
			t.Errorf("at %d: got %+v, want %+v times %v", index, g, w, unit(index))
		}
	}
}

func TestEveryBackEndGivesTheSameRangesInAnyUnits(t *testing.T) {
	for seed := range uint64(8) {
		m := randomLP(seed, false)
		_, want := analyze(t, highs.Backend{}, m)
		for _, b := range solvers.All() {
			if _, err := b.Info(); want == nil || err != nil || !backends.AbilitiesOf(b).Duals {
				continue
			}
			costUnit := math.Pow(1e9, float64(seed%3)-1)
			rowUnit := func(row int) float64 { return math.Pow(300, float64(row%3)-1) }
			scaled := m.Clone()
			scaled.SetObjective(m.Sense(), m.Objective().Times(costUnit))
			for row := range m.NumRows() {
				lower, upper := m.RowBounds(row)
				scaled.SetRowBounds(row, -inf, inf)
				scaled.Add(m.RowExpr(row).Times(rowUnit(row)).Between(lower*rowUnit(row), upper*rowUnit(row)))
			}
			t.Run(fmt.Sprint(b.Name(), "/", seed), func(t *testing.T) {
				_, got := analyze(t, b, scaled)
				sameRanges(t, got.Costs, want.Costs, func(int) float64 { return costUnit })
				sameRanges(t, got.RHS[m.NumRows():], want.RHS, rowUnit)
			})
		}
	}
}

func TestSolutionsThatAreNotBasicOptima(t *testing.T) {
	m := model.New("two ties")
	x := m.Var("x", model.NonNegative())
	m.Add(x.Le(1))
	m.Add(x.Le(1))
	m.Maximize(x)
	whole := m.Clone()
	whole.SetDomain(x, model.Binary())
	solution := func(duals ...float64) *backends.Solution {
		return &backends.Solution{Status: backends.Optimal, Values: []float64{1}, ReducedCosts: []float64{0}, Duals: duals}
	}
	for want, c := range map[string]struct {
		m *model.Model
		s *backends.Solution
	}{
		"only a linear programme": {whole, solution(1, 0)},
		"only an optimal":         {m, &backends.Solution{Status: backends.Feasible}},
		"no duals":                {m, solution()},
		"not of the model's size": {m, solution(1)},
	} {
		if _, err := sensitivity.Analyze(t.Context(), c.m, c.s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	// Duals that belong to no basis are optimal only while the two rows tie.
	ranges, err := sensitivity.Analyze(t.Context(), m, solution(0.5, 0.5))
	tie := sensitivity.Range{Current: 1, Lower: 1, Upper: 1}
	if err != nil || ranges.RHS[0] != tie || ranges.RHS[1] != tie {
		t.Errorf("got %+v and %v", ranges, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sensitivity.Analyze(ctx, m, solution(1, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestInfiniteEndsSurviveJSON(t *testing.T) {
	for text, want := range map[string]sensitivity.Range{
		`{"current":1,"lower":null,"upper":0}`:       {Current: 1, Lower: -inf},
		`{"current":0,"lower":-2,"upper":null}`:      {Lower: -2, Upper: inf},
		`{"current":null,"lower":null,"upper":null}`: {Current: inf, Lower: -inf, Upper: inf},
	} {
		var got sensitivity.Range
		written, err := json.Marshal(want)
		if err := errors.Join(err, json.Unmarshal(written, &got)); err != nil || string(written) != text || got != want {
			t.Errorf("%+v became %s and then %+v: %v", want, written, got, err)
		}
	}
}

func TestRangesHoldOnNetlib(t *testing.T) {
	for _, name := range []string{"afiro", "adlittle", "boeing2"} {
		m, _, err := modelfile.Load(casetest.Path(t, "data", "mps", name+".mps"), modelfile.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { checkByMoving(t, highs.Backend{}, m, false, 5) })
	}
}
