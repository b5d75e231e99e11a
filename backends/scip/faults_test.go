package scip_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/scip"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

// roundedLoads assigns jobs to machines, and pays for each load in whole shifts. It returns the optimum too.
func roundedLoads(rng *rand.Rand) (*model.Model, float64) {
	const jobs, machines, assignments = 6, 3, 729
	m := model.New("rounded loads")
	runs := m.Family("runs", model.Binary(), jobs*machines).All()
	for job := range jobs {
		m.Add(model.Sum(runs[job*machines : (job+1)*machines]...).Eq(1))
	}
	var cost model.Expr
	var costs [assignments]float64 // an assignment has a digit for each job, its machine
	for machine := range machines {
		var work model.Expr
		var loads [assignments]float64
		for job, digit := 0, 1; job < jobs; job, digit = job+1, digit*machines {
			v, length, price := runs[job*machines+machine], float64(4+rng.IntN(22)), 3*rng.Float64()
			work, cost = work.PlusTimes(length, v), cost.PlusTimes(price, v)
			for choice := range assignments {
				if choice/digit%machines == machine {
					loads[choice], costs[choice] = loads[choice]+length, costs[choice]+price
				}
			}
		}
		load := m.Var("load", model.Continuous(0, 200), machine)
		m.Add(work.Minus(load).Eq(0))
		for crew := range 2 {
			length, price := float64(20+rng.IntN(90)), 6*rng.Float64()-1
			shifts := m.Var("shifts", model.Integer(0, 23), machine, crew)
			spare := shifts.Times(length).PlusTimes(-3, load)
			m.Add(spare.Ge(0))
			m.Add(spare.Le(length - 1))
			cost = cost.PlusTimes(price, shifts)
			for choice := range assignments {
				costs[choice] += price * math.Ceil(3*loads[choice]/length)
			}
		}
	}
	m.Minimize(cost)
	return m, slices.Min(costs[:])
}

// With its defaults, SCIP 10 proves false optima for some of these.
func TestCutsKeepTheOptimumOfRoundedLoads(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	for seed := range uint64(30) {
		m, want := roundedLoads(rand.New(rand.NewPCG(seed, 1)))
		s, err := backends.Solve(t.Context(), scip.Backend{}, m, backends.Options{})
		if err != nil || s.Status != backends.Optimal || math.Abs(*s.Objective-want) > 1e-6 {
			t.Errorf("seed %d: got %+v and %v, want %v", seed, s, err, want)
		}
	}
}

// Left to itself, SCIP proves 4.125 for the first and fails on the second.
func TestSetsWithNegativeMembers(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	for file, want := range map[string]float64{"sos1-negative.lp": 3.25, "sos2-substituted.lp": 3} {
		m, err := modelfile.Read("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		s, err := backends.Solve(t.Context(), scip.Backend{}, m, backends.Options{TimeLimit: time.Minute})
		if err != nil || s.Status != backends.Optimal || math.Abs(*s.Objective-want) > 1e-6 {
			t.Errorf("%s: got %+v and %v, want %v", file, s, err, want)
		}
	}
}
