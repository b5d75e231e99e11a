package backendtest

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/model"
)

func solveLive(t *testing.T, live *backends.Live, opts backends.Options) *backends.Solution {
	t.Helper()
	solution, err := live.Solve(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	if len(solution.Warnings) > 0 {
		t.Errorf("warnings: %q", solution.Warnings)
	}
	return solution
}

// liveChanges makes every kind of change at random, and compares each answer with that of a new solve.
func (s suite) liveChanges(t *testing.T) {
	seeds := uint64(1)
	if backends.AbilitiesOf(s.backend).Incremental {
		seeds = 6
	}
	for seed := range seeds {
		e := editor{rand.New(rand.NewPCG(seed, 0)), model.New("changing")}
		e.addColumn()
		live := backends.NewLive(s.backend, e.m)
		for step := range 25 {
			for range 1 + e.IntN(3) {
				e.change()
			}
			got, want := solveLive(t, live, backends.Options{}), s.solve(t, e.m, backends.Options{})
			unit := backends.CostUnit(e.m)
			if got.Status != want.Status || got.Status == backends.Optimal && !near(*got.Objective/unit, *want.Objective/unit) {
				t.Fatalf("seed %d, step %d: got %+v, want %+v", seed, step, got, want)
			}
			if got.Status == backends.Optimal && backends.AbilitiesOf(s.backend).Duals {
				if bound := dualBound(e.m, got); !near(bound/unit, *got.Objective/unit) {
					t.Fatalf("seed %d, step %d: the duals of %+v prove %v for %+v", seed, step, got, bound, e.m.Arrays())
				}
			}
		}
		live.Close()
	}
}

// dualBound returns the bound on the objective that the duals prove, or NaN if the reduced costs disagree with them.
func dualBound(m *model.Model, s *backends.Solution) float64 {
	a, unit := m.Arrays(), backends.CostUnit(m)
	worth := func(price, lower, upper float64) float64 {
		if near(price/unit, 0) {
			return 0
		}
		if price > 0 == (m.Sense() == model.Minimize) {
			return price * lower
		}
		return price * upper
	}
	bound, reduced := a.Constant, append([]float64(nil), a.Cost...)
	for row, dual := range s.Duals {
		bound += worth(dual, a.RowLower[row], a.RowUpper[row])
		columns, values := a.Row(row)
		for i, column := range columns {
			reduced[column] -= dual * values[i]
		}
	}
	for index, cost := range reduced {
		if !near(s.ReducedCosts[index]/unit, cost/unit) {
			return math.NaN()
		}
		bound += worth(cost, a.Lower[index], a.Upper[index])
	}
	return bound
}

// An editor changes a linear programme at random. Most of its models have an optimum.
type editor struct {
	*rand.Rand
	m *model.Model
}

func (e editor) number() float64 { return float64(e.IntN(19) - 9) }

func (e editor) variable() model.Var { return e.m.VarAt(e.IntN(e.m.NumVars())) }

func (e editor) bounds() (lower, upper float64) {
	lower, upper = -float64(e.IntN(9)), float64(e.IntN(9))
	switch e.IntN(12) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1, 2:
		return math.Inf(-1), upper
	case 3, 4:
		return lower, math.Inf(1)
	case 5:
		return upper / 4, upper / 4
	}
	return lower, upper
}

func (e editor) addColumn() {
	column := model.Column{Domain: model.Continuous(e.bounds()), Cost: e.number() * backends.CostUnit(e.m)}
	for row := range e.m.NumRows() {
		if e.IntN(2) == 0 {
			column.Entries = append(column.Entries, model.Entry{Row: e.m.RowAt(row), Coefficient: e.number()})
		}
	}
	e.m.AddColumn(column)
}

func (e editor) change() {
	m := e.m
	lower, upper := e.bounds()
	switch kind := e.IntN(12); {
	case kind < 3:
		e.addColumn()
	case kind < 6 || m.NumRows() == 0:
		m.Add(model.SumOver(4, func(int) model.Expr { return e.variable().Times(e.number()) }).Between(lower, upper))
	case kind < 8:
		m.SetBounds(e.variable(), lower, upper)
	case kind < 9:
		m.SetRowBounds(e.IntN(m.NumRows()), lower, upper)
	case kind < 11:
		m.SetCost(e.variable(), e.number()*backends.CostUnit(m))
	default: // another sense, constant and scale
		unit := math.Pow(1e4, float64(e.IntN(5)-2))
		m.SetObjective(model.Sense(e.IntN(2)), m.Objective().Times(unit/backends.CostUnit(m)).PlusConst(unit*e.number()))
	}
}

// liveBasis makes all vertices equally good. Only a solver that keeps its basis stays at each one that it was led to.
func (s suite) liveBasis(t *testing.T) {
	if !backends.AbilitiesOf(s.backend).Incremental {
		t.Log("the back end solves afresh")
		return
	}
	m := model.New("ties")
	x := m.Family("x", model.NonNegative(), 3).All()
	one := m.Add(model.Sum(x...).Eq(1))
	live := backends.NewLive(s.backend, m)
	defer live.Close()
	for _, favourite := range x {
		m.Minimize(model.Sum(x...).Times(2).Minus(favourite))
		wantOptimum(t, solveLive(t, live, backends.Options{}), 1)
		m.SetCost(favourite, 2)
		dear := m.AddColumn(model.Column{Domain: model.Continuous(0, 1), Cost: 3,
			Entries: []model.Entry{{Row: one, Coefficient: 1}}})
		m.Add(model.Sum(x...).Plus(dear).Le(5))
		if got := solveLive(t, live, backends.Options{}); !near(favourite.Value(got.Values), 1) {
			t.Errorf("got %v, want %s to stay at 1", got.Values, m.VarName(favourite))
		}
		m.Fix(dear, 0)
	}
}

// liveStops checks that a solve that is cut short claims nothing false and does not spoil the next.
func (s suite) liveStops(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(1, 0)), model.New("packing")
	x := m.Family("x", model.NonNegative(), 80).All()
	for range x {
		m.Add(model.SumOver(len(x), func(i int) model.Expr { return x[i].Times(rng.Float64()) }).Le(1))
	}
	m.Maximize(model.Sum(x...))
	want := *s.solve(t, m, backends.Options{}).Objective
	live := backends.NewLive(s.backend, m)
	defer live.Close()
	for _, delay := range []time.Duration{0, time.Millisecond / 2, time.Millisecond, 2 * time.Millisecond} {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(delay, cancel)
		cancelled, cancelErr := live.Solve(ctx, backends.Options{})
		limited, limitErr := live.Solve(t.Context(), backends.Options{TimeLimit: delay + 1})
		if err := errors.Join(cancelErr, limitErr); err != nil {
			t.Fatal(err)
		}
		for stop, got := range map[backends.StopReason]*backends.Solution{
			backends.Interrupted: cancelled, backends.TimeLimit: limited,
		} {
			if got.Status == backends.Optimal {
				wantOptimum(t, got, want)
			} else if got.Stop != stop || got.Status != backends.Unknown && got.Status != backends.Feasible {
				t.Fatalf("got %s and %s, want no proof and %s", got.Status, got.Stop, stop)
			}
		}
	}
	wantOptimum(t, solveLive(t, live, backends.Options{}), want)
}

// liveOptions changes the options, and the kind of model, from one solve to the next.
func (s suite) liveOptions(t *testing.T) {
	m := knapsack()
	for index := range m.NumVars() {
		m.Relax(m.VarAt(index))
	}
	want := *s.solve(t, m, backends.Options{}).Objective
	live := backends.NewLive(s.backend, m)
	defer live.Close()
	wantOptimum(t, solveLive(t, live, backends.Options{}), want)
	var log bytes.Buffer
	wantOptimum(t, solveLive(t, live, backends.Options{Log: &log}), want)
	if log.Len() == 0 {
		t.Error("the log is empty")
	}
	_, err := live.Solve(t.Context(), backends.Options{Params: map[string]string{"no_such_option": "1"}})
	if !errors.Is(err, backends.ErrBadOption) {
		t.Errorf("got %v, want ErrBadOption", err)
	}
	wantOptimum(t, solveLive(t, live, backends.Options{Params: s.params, Threads: 2}), want)
	m.SetDomain(m.VarAt(0), model.Binary())
	wantOptimum(t, solveLive(t, live, backends.Options{}), *s.solve(t, m, backends.Options{}).Objective)
	m.Relax(m.VarAt(0))
	wantOptimum(t, solveLive(t, live, backends.Options{}), want)
}
