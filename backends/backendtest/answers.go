package backendtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// A knownAnswer builds a model around x and y, which are in the domain given.
type knownAnswer struct {
	name      string
	domain    model.Domain
	build     func(m *model.Model, x, y model.Var)
	status    backends.Status
	objective float64
}

func knownAnswers() []knownAnswer {
	inf := math.Inf(1)
	return []knownAnswer{
		{"no rows", model.Continuous(-2, 3), func(m *model.Model, x, y model.Var) { m.Minimize(x.Minus(y)) },
			backends.Optimal, -5},
		{"no objective", model.Binary(), func(m *model.Model, x, y model.Var) { m.Add(x.Plus(y).Eq(1)) }, backends.Optimal,
			0},
		{"free variables and ranges", model.Free(), func(m *model.Model, x, y model.Var) {
			m.Add(x.Plus(y).Between(-7, -3))
			m.Add(x.Minus(y).Between(-inf, inf))
			m.Add(y.Between(1, 2))
			m.Minimize(x.PlusConst(-1)) // at x = -7 - 2
		}, backends.Optimal, -10},
		{"free integers", model.Integer(-inf, inf), func(m *model.Model, x, y model.Var) {
			m.Add(x.Times(2).Le(2001))
			m.Add(y.Times(2).Ge(-7))
			m.Maximize(x.Minus(y).PlusConst(-3)) // at 1000 and -3
		}, backends.Optimal, 1000},
		{"integers without a lower bound", model.Integer(-inf, -3), func(m *model.Model, x, y model.Var) {
			m.Add(x.Times(2).Ge(-11))
			m.Minimize(x.Minus(y)) // at -5 and -3
		}, backends.Optimal, -2},
		{"very low bounds beside an integer", model.Continuous(-2e6, 5), func(m *model.Model, x, y model.Var) {
			z, n := m.Var("z", model.Free()), m.Var("n", model.Integer(0, 9))
			m.Add(n.Times(2).Le(7))
			m.Add(z.Plus(n).Ge(0))
			m.Minimize(x.Minus(y).Plus(z))
		}, backends.Optimal, -2e6 - 5 - 3},
		{"fractional bounds on integers", model.Integer(0.5, 2.5),
			func(m *model.Model, x, y model.Var) { m.Maximize(x.Minus(y)) }, backends.Optimal, 1},
		{"semi-continuous", model.SemiContinuous(2.5, 10), func(m *model.Model, x, y model.Var) {
			m.Add(x.Plus(y).Ge(1))
			m.Minimize(x.PlusTimes(2, y)) // x jumps to 2.5 and y stays 0
		}, backends.Optimal, 2.5},
		{"semi-continuous without an upper bound", model.SemiContinuous(3, inf), func(m *model.Model, x, y model.Var) {
			m.Add(x.Le(250000.5))
			m.Add(y.Le(2))
			m.Maximize(x.Plus(y))
		}, backends.Optimal, 250000.5},
		{"fixed charge", model.Continuous(0, 1e4), func(m *model.Model, x, y model.Var) {
			open := m.Family("open", model.Binary(), 2).All()
			m.AddIf(x.Le(0), open[0].Not())
			m.AddIf(y.Le(0), open[1].Not())
			m.Add(x.Plus(y).Ge(1))
			m.Minimize(x.PlusTimes(5, y).Plus(model.Dot([]float64{80000, 70000}, open))) // y alone
		}, backends.Optimal, 70005},
		{"fixed charge with a careless big-M", model.NonNegative(), func(m *model.Model, x, y model.Var) {
			open := m.Family("open", model.Binary(), 2).All()
			m.Add(x.LeExpr(open[0].Times(1e8)))
			m.Add(y.LeExpr(open[1].Times(1e8)))
			m.Add(x.Plus(y).Ge(1))
			m.Minimize(x.PlusTimes(5, y).Plus(model.Dot([]float64{80000, 70000}, open)))
		}, backends.Optimal, 70005},
		{"durations near a million", model.Continuous(0, 3e6), func(m *model.Model, x, y model.Var) {
			m.AddEither(m.Var("first", model.Binary()), y.Minus(x).Ge(1e6+1), x.Minus(y).Ge(1e6-1))
			m.Minimize(x.Plus(y))
		}, backends.Optimal, 1e6 - 1},
		{"empty row that holds", model.Binary(), func(m *model.Model, x, _ model.Var) {
			m.Add(x.Minus(x).Ge(0))
			m.Maximize(x)
		}, backends.Optimal, 1},
		{"empty row that fails", model.Binary(), func(m *model.Model, x, _ model.Var) { m.Add(x.Minus(x).Ge(1)) },
			backends.Infeasible, 0},
		{"crossed bounds", model.Continuous(1, 0), func(*model.Model, model.Var, model.Var) {}, backends.Infeasible, 0},
		{"infeasible LP", model.Continuous(0, 1), func(m *model.Model, x, y model.Var) { m.Add(x.Plus(y).Ge(3)) },
			backends.Infeasible, 0},
		{"infeasible by parity", model.Integer(0, 5),
			func(m *model.Model, x, y model.Var) { m.Add(x.Plus(y).Times(2).Eq(7)) }, backends.Infeasible, 0},
		{"infeasible with an unbounded relaxation", model.Binary(), func(m *model.Model, x, y model.Var) {
			m.Add(x.Plus(y).Times(2).Eq(1))
			m.Maximize(m.Var("z", model.NonNegative()))
		}, backends.Infeasible, 0},
		{"unbounded LP", model.NonNegative(), unboundedRay, backends.Unbounded, 0},
		{"unbounded MIP", model.Integer(0, inf), unboundedRay, backends.Unbounded, 0},
		{"unbounded outside the rows", model.NonNegative(), func(m *model.Model, x, y model.Var) {
			m.Add(y.Le(1))
			m.Maximize(x)
		}, backends.Unbounded, 0},
	}
}

func unboundedRay(m *model.Model, x, y model.Var) {
	m.Add(x.Minus(y).Le(1))
	m.Maximize(x.Plus(y))
}

func (s suite) knownAnswers(t *testing.T) {
	for _, known := range knownAnswers() {
		t.Run(known.name, func(t *testing.T) {
			m := model.New(known.name)
			known.build(m, m.Var("x", known.domain), m.Var("y", known.domain))
			if solution := s.solve(t, m, backends.Options{}); known.status == backends.Optimal {
				wantOptimum(t, solution, known.objective)
			} else {
				wantNoPoint(t, solution, known.status, backends.Finished)
			}
		})
	}
}

func (s suite) enumeration(t *testing.T) { s.enumerate(t, Random) }

// enumerate solves random models, half of them from a random feasible start.
func (s suite) enumerate(t *testing.T, random func(*rand.Rand) *model.Model) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 0))
			m := random(rng)
			points := Points(m)
			if len(points) == 0 {
				wantNoPoint(t, s.solve(t, m, backends.Options{}), backends.Infeasible, backends.Finished)
				return
			}
			var opts backends.Options
			if seed%2 == 0 {
				opts.Start = points[rng.IntN(len(points))]
			}
			wantOptimum(t, s.solve(t, m, opts), bestOf(m, points))
		})
	}
}

// duals uses a product mix whose optimum is x = 2, y = 6, z = 0. One more unit of
// the last two rows is worth 1.5 and 1; a unit of z earns 1 and uses 2.5.
func (s suite) duals(t *testing.T) {
	if !backends.AbilitiesOf(s.backend).Duals {
		m := model.New("no duals")
		m.Minimize(m.Var("x", model.NonNegative()))
		if solution := s.solve(t, m, backends.Options{}); solution.Duals != nil || solution.ReducedCosts != nil {
			t.Error("the back end gives duals, but its abilities deny it")
		}
		return
	}
	for sense, sign := range map[model.Sense]float64{model.Maximize: 1, model.Minimize: -1} {
		m := model.New("product mix")
		v := m.Family("v", model.NonNegative(), 3).All()
		m.Add(model.Sum(v...).Le(math.Inf(1)))
		m.Add(v[0].Le(4))
		m.Add(model.Dot([]float64{0, -2, -1}, v).Ge(-12))
		m.Add(model.Dot([]float64{3, 2, 1}, v).Between(1, 18))
		m.SetObjective(sense, model.Dot([]float64{3, 5, 1}, v).PlusConst(4).Times(sign))
		solution := s.solve(t, m, backends.Options{})
		wantOptimum(t, solution, sign*40)
		if !slices.EqualFunc(solution.Duals, []float64{0, 0, -1.5 * sign, sign}, near) ||
			!slices.EqualFunc(solution.ReducedCosts, []float64{0, 0, -1.5 * sign}, near) {
			t.Errorf("%v: got duals %v and reduced costs %v", sense, solution.Duals, solution.ReducedCosts)
		}
	}
	if solution := s.solve(t, knapsack(), backends.Options{}); solution.Duals != nil || solution.ReducedCosts != nil {
		t.Error("a mixed-integer model has duals")
	}
}
