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

// These are too large for the brute force. A clause that cut off a plan would make two searches disagree.
func TestDifferentSearchesOfGeneratedShopsAgree(t *testing.T) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+*seeds/100; seed++ {
		inst := generate(t, 3, seed)
		model := New(inst)
		first := finish(t, 2*seed, inst, model, newProver(model, 2*seed))
		if second := finish(t, 2*seed+1, inst, model, newProver(model, 2*seed+1)); !near(first, second) {
			t.Fatalf("seed %d: one search proved %v and another %v", seed, first, second)
		}
	}
}

func TestWindowsKeepAGeneratedShopValid(t *testing.T) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+*seeds/300; seed++ {
		inst := generate(t, 12, seed)
		model := New(inst)
		p := newProver(model, seed)
		for p.Best() == nil {
			p.CloseGap()
		}
		parts, err := model.InParts(model.Write(p.Best()), settings(seed))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for range 20 {
			parts.Step()
		}
		if verdict := inst.Check(parts.Schedule()); !verdict.Valid() || verdict.Objective >= p.Best().Cost+model.Offset {
			t.Fatalf("seed %d: from %v windows led to %+v", seed, p.Best().Cost+model.Offset, verdict)
		}
	}
}

func generate(t *testing.T, jobs int, seed uint64) *shop.Instance {
	t.Helper()
	inst, err := shop.Generate(shop.Config{Jobs: jobs, Seed: seed + 1})
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func TestALargeShopIsTurnedDownUnbuilt(t *testing.T) {
	if model := New(generate(t, 1000, 1)); model.Size() <= prover.MaxSize || model.Tasks != nil {
		t.Errorf("it has %d tasks and the size %d", len(model.Tasks), model.Size())
	}
}

func TestTimesWithoutACommonStepAreRefused(t *testing.T) {
	inst := &shop.Instance{Operations: []shop.Operation{{Job: "A", Time: new(math.Pi)}, {Job: "B", Time: new(1.0)}}}
	if model := New(inst); model.Refusal == "" || model.Size() <= prover.MaxSize {
		t.Errorf("got the refusal %q and the size %d", model.Refusal, model.Size())
	}
}

// One hour a week gets through only part of the work within the years for which shifts are written out.
func TestPlansBeyondTheHorizonAreNotRuledOut(t *testing.T) {
	inst := &shop.Instance{
		Start:      "2026-03-02T00:00:00Z",
		Operations: []shop.Operation{{Job: "A", Machine: "M", Time: new(40.0)}, {Job: "B", Machine: "M", Time: new(40.0)}},
		Shifts:     []shop.Shift{{Days: "Mon", From: "08:00", To: "09:00"}},
	}
	model := New(inst)
	p := newProver(model, 0)
	finish(t, 0, inst, model, p)
	const year, optimum = 365 * 24, 79*7*24 + 9
	if bound := model.Bound(p.Bound()); bound < year || bound > optimum {
		t.Errorf("the bound is %v, and the optimum %v", bound, optimum)
	}
}
