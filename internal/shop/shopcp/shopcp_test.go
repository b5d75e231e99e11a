package shopcp

import (
	"flag"
	"math"
	"slices"
	"testing"

	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems/shop"
)

var seeds = flag.Uint64("seeds", 600, "how many tiny shops each property is tried on")
var firstSeed = flag.Uint64("first", 0, "the first seed")

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-8*max(1, math.Abs(b)) }

func newProver(model *cpmodel.Translation, seed uint64) *prover.Prover {
	return prover.New(&model.Model, prover.Settings{Seed: seed, Repeatable: true, Stopped: func() bool { return false }})
}

// finish has the checker judge each solution, and gives the last bound on the objective.
func finish(t *testing.T, seed uint64, inst *shop.Instance, model *cpmodel.Translation, p *prover.Prover) float64 {
	t.Helper()
	for !p.Done() {
		known := p.Best()
		p.Step(float64(seed % 2 * 1000))
		if found := p.Best(); found != known {
			verdict := inst.Check(model.Write(found))
			if !verdict.Valid() || !near(verdict.Objective, found.Cost+model.Offset) {
				t.Fatalf("seed %d: a solution of %v gets %+v", seed, found.Cost+model.Offset, verdict)
			}
		}
	}
	return p.Bound() + model.Offset
}

func TestEqualsBruteForceFromNoScheduleAndFromTheBest(t *testing.T) {
	t.Parallel()
	infeasible := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		inst := shoptest.Coarse(seed)
		// A pin whose end no mode can keep is the instance's own check to find, before any method runs.
		if inst.Obstacle() != "" && slices.ContainsFunc(inst.Fixed, func(row shop.Fixed) bool { return row.End != nil }) {
			continue
		}
		best, optimum := shoptest.Optimum(inst)
		model := New(inst)
		if best == nil {
			optimum = math.Inf(1)
			infeasible++
		}
		if bound := finish(t, seed, inst, model, newProver(model, seed)); !near(bound, optimum) {
			t.Fatalf("seed %d: proved %v, want %v", seed, bound, optimum)
		}
		if best == nil {
			continue
		}
		guide, err := model.Read(best)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		guide.Cost = optimum - model.Offset + 3 // so that it is followed, and has to be found again
		p := newProver(model, seed)
		p.Offer(guide)
		if bound := finish(t, seed, inst, model, p); !near(bound, optimum) {
			t.Fatalf("seed %d: with a guide proved %v, want %v", seed, bound, optimum)
		}
	}
	if infeasible < int(*seeds)/50 {
		t.Errorf("only %d shops were infeasible", infeasible)
	}
}
