package solvers_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

// cover picks items of the least cost that weigh at least half of all.
func cover(weights, costs []float64) *model.Model {
	m, total := model.New("cover"), 0.0
	for _, weight := range weights {
		total += weight
	}
	take := m.Family("take", model.Binary(), len(weights)).All()
	m.Add(model.Dot(weights, take).Ge(total / 2))
	m.Minimize(model.Dot(costs, take))
	return m
}

// The optimum takes the first two items for 9e-6, so a cutoff on either side of that decides whether there is one.
func TestCutoffsAreInTheModelsUnits(t *testing.T) {
	m := cover([]float64{4, 5, 3, 5}, []float64{4e-6, 5e-6, 6e-6, 7e-6})
	for name, param := range map[string]string{"highs": "objective_bound", "lpsolve": "obj_bound", "cbc": "cutoff"} {
		b, err := solvers.Named(name)
		if err != nil {
			t.Fatal(err)
		}
		backendtest.Require(t, b)
		configured := backends.WithSettings(b, func(opts *backends.Options) { opts.Params[param] = "9.5e-6" })
		s, err := backends.Solve(t.Context(), configured, m, backends.Options{})
		if err != nil || s.Objective == nil || math.Abs(*s.Objective-9e-6) > 1e-15 {
			t.Errorf("%s with a cutoff above the optimum: %+v, %v", name, s, err)
		}
		s, err = backends.Solve(t.Context(), b, m, backends.Options{Params: map[string]string{param: "1e-6"}})
		if s == nil || name != "highs" && s.Objective != nil { // HiGHS keeps a point that its presolve finds
			t.Errorf("%s with a cutoff below the optimum: %+v, %v", name, s, err)
		}
	}
}

// Scaling cannot help where costs are about 1 and differ by millionths; CBC's cutoff increment has to.
func TestNearlyEqualCosts(t *testing.T) {
	for _, b := range solvers.All() {
		backendtest.Require(t, b)
		rng := rand.New(rand.NewPCG(4, 4))
		for trial := range 12 {
			weights, costs := make([]float64, 10), make([]float64, 10)
			for i := range weights {
				weights[i], costs[i] = 20+10*rng.Float64(), 1+9e-6*rng.Float64()
			}
			m, want := cover(weights, costs), math.Inf(1)
			for _, point := range backendtest.Points(m) {
				want = min(want, m.ObjectiveValue(point))
			}
			s, err := backends.Solve(t.Context(), b, m, backends.Options{})
			if err != nil || s.Status != backends.Optimal || *s.Objective > want+5e-7 {
				t.Errorf("%s, trial %d: %v, %v, want %v", b.Name(), trial, *s.Objective, err, want)
			}
		}
	}
}
