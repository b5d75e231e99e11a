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

func settings(seed uint64) prover.Settings {
	return prover.Settings{Seed: seed, Repeatable: true, Stopped: func() bool { return false }}
}

func newProver(model *cpmodel.Translation, seed uint64) *prover.Prover {
	return prover.New(&model.Model, settings(seed))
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

// Each window starts from the prover's first solution, which is seldom the best.
func TestWindowsKeepAScheduleValidAndMakeItNoWorse(t *testing.T) {
	t.Parallel()
	improved := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		inst := shoptest.Coarse(seed)
		model := New(inst)
		p := newProver(model, seed)
		for p.Best() == nil && !p.Done() {
			p.CloseGap()
		}
		if p.Best() == nil || inst.Obstacle() != "" {
			continue
		}
		parts, err := model.InParts(model.Write(p.Best()), settings(seed))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		cost := p.Best().Cost + model.Offset
		for step := range 6 {
			parts.(*windows).size = float64(1 + step/2)
			parts.Step()
			verdict := inst.Check(parts.Schedule())
			if !verdict.Valid() || verdict.Objective > cost && !near(verdict.Objective, cost) {
				t.Fatalf("seed %d: from %v a window led to %+v", seed, cost, verdict)
			}
			if !near(verdict.Objective, cost) {
				improved++
			}
			cost = verdict.Objective
		}
	}
	if improved < int(*seeds)/10 {
		t.Errorf("only %d windows gained", improved)
	}
}
