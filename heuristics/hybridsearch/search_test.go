package hybridsearch

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/hybridflow"
)

func never() bool { return false }

func generate(t testing.TB, config hybridflow.Config) *hybridflow.Instance {
	t.Helper()
	inst, err := hybridflow.Generate(config)
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

// solve fails unless the checker agrees with the method.
func solve(ctx context.Context, t problemtest.Fataler, method heuristics.Method, inst *hybridflow.Instance, run *heuristics.Run) heuristics.Incumbent {
	t.Helper()
	if err := method.Solve(ctx, inst, run); err != nil {
		t.Fatalf("%v", err)
	}
	best := run.Best()
	if got := inst.Check(best.Schedule); !got.Valid() || !problemtest.Near(best.Cost, got.Objective) {
		t.Fatalf("%s claims %v, and the checker says %+v", method.Name, best.Cost, got)
	}
	return best
}

func turns(iterations int) *heuristics.Run {
	return heuristics.NewRun(heuristics.Settings{Seed: 1, Threads: 2, Iterations: iterations})
}

func startedSearcher(inst *hybridflow.Instance) *searcher {
	s := newSearcher(newProfile(hybriddata.New(inst)), 1, never)
	s.plan.load(s.buildByBeam(1e5))
	return s
}

func TestMovesArePricedAsTheCheckerDoes(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 8, 4)
		s := startedSearcher(inst)
		p, timer, draft := s.plan, s.shop.NewTimer(), s.shop.NewSequences()
		for range 150 {
			p.propose(&s.dice, s.beam.forecast.order)
			draft.Set(p.sequences)
			moved, want := len(p.edited) > 0, inst.Check(timer.Schedule(draft))
			if err := want.Err(); err != nil {
				t.Fatal(err)
			}
			limit := p.cost + float64(s.dice.below(12)) - 1.5
			if kept := p.settle(limit); kept != (moved && want.Objective <= limit) {
				t.Fatalf("kept is %v for a move that costs %v under a limit of %v", kept, want.Objective, limit)
			}
			if cost := timer.Time(p.sequences); cost != p.cost {
				t.Fatalf("the plan says %v, and costs %v", p.cost, cost)
			}
		}
	})
}

func TestDroppingAMoveEarlyLosesNothingUnderPressure(t *testing.T) {
	casetest.Seeded(t, 30, func(t *rapid.T) {
		s := startedSearcher(hybridtest.Draw(t, 8, 4))
		p, whole := s.plan, newPlan(s.shop, newPricer(s.shop))
		by := pressure{onEnds: 0.25, onBusy: 0.5}
		p.press(by)
		whole.press(by)
		for range 200 {
			whole.load(p.sequences)
			p.propose(&s.dice, s.beam.forecast.order)
			whole.load(p.sequences)
			moved, limit := len(p.edited) > 0, p.cost+float64(s.dice.below(12))
			if kept := p.settle(limit); kept != (moved && whole.cost+whole.surcharge <= limit) {
				t.Fatalf("kept is %v for a cost of %v and a surcharge of %v under a limit of %v", kept, whole.cost, whole.surcharge, limit)
			}
		}
	})
}

func TestAnnealingAloneFindsTheOptimumOfTinyInstances(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 3, 2)
		s := startedSearcher(inst)
		if got, want := s.anneal(s.buildByBeam(1e4), cooling{10, frozen, 1e6}).cost, hybridtest.Optimum(inst); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestEnumerationEqualsBruteForce(t *testing.T) {
	casetest.Seeded(t, 400, func(t *rapid.T) {
		jobs := rapid.IntRange(3, 4).Draw(t, "jobs")
		inst := hybridtest.Draw(t, jobs, 6-jobs)
		e := newEnumeration(hybriddata.New(inst))
		defer e.close()
		var best sequences
		for !e.done {
			if better := e.advance(math.Inf(1), 1000); better != nil {
				best = better
			}
		}
		if got, want := inst.Check(e.pricer.timer.Schedule(best)), hybridtest.Optimum(inst); !got.Valid() || got.Objective != want || e.cutoff != want {
			t.Fatalf("got %+v under a cutoff of %v, want %v", got, e.cutoff, want)
		}
	})
}

func TestMethodsSolveOddInstances(t *testing.T) {
	ctx := t.Context()
	casetest.Seeded(t, 40, func(t *rapid.T) {
		inst := hybridtest.Draw(t, rapid.IntRange(1, 7).Draw(t, "jobs"), 3)
		hybridtest.Scale(inst, rapid.SampledFrom([]float64{1, 0, 1e-3, 1e6, 1.0 / 3}).Draw(t, "factor"))
		for _, method := range Methods() {
			run := turns(4)
			if best := solve(ctx, t, method, inst, run); run.Bound() > best.Cost*(1+1e-9) {
				t.Fatalf("the bound %v is above the cost %v", run.Bound(), best.Cost)
			}
		}
	})
}

func TestSearchRepeatsAndBeatsThePapersMethods(t *testing.T) {
	inst := generate(t, hybridflow.Config{Jobs: 14, Stages: 4})
	best := solve(t.Context(), t, Methods()[0], inst, turns(12))
	if again := solve(t.Context(), t, Methods()[0], inst, turns(12)); !slices.Equal(best.Schedule, again.Schedule) {
		t.Error("search does not repeat")
	}
	for _, method := range Methods()[1:] {
		if paper := solve(t.Context(), t, method, inst, turns(0)); paper.Cost <= best.Cost {
			t.Errorf("%s gets %v, and search %v", method.Name, paper.Cost, best.Cost)
		}
	}
}

func TestSearchGoesOnFromAWarmStart(t *testing.T) {
	inst := generate(t, hybridflow.Config{Jobs: 14, Stages: 4})
	start := solve(t.Context(), t, Methods()[0], inst, turns(12))
	run := turns(1)
	run.Import(start.Cost, start.Schedule)
	if best := solve(t.Context(), t, Methods()[0], inst, run); best.Cost > start.Cost {
		t.Errorf("got %v from a start of %v", best.Cost, start.Cost)
	}
}

func TestSearchGivesALargeScheduleWithNoTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	run := turns(0)
	best := solve(ended, t, Methods()[0], generate(t, hybridflow.Config{Jobs: 500, MaxSetup: new(0), Skip: 0.1}), run)
	if bound := run.Bound(); bound <= 0 || bound > best.Cost {
		t.Errorf("the bound is %v for a cost of %v", bound, best.Cost)
	}
}

func TestSearchProvesTheReferenceOptima(t *testing.T) {
	for _, c := range casetest.Cases(t, "hybridflow", "tiny", "small", "medium") {
		run := turns(300)
		best := solve(t.Context(), t, Methods()[0], casetest.Load[hybridflow.Instance](t, c.Path), run)
		if !casetest.Near(best.Cost, c.Optimum) || !casetest.Near(run.Bound(), c.Optimum) {
			t.Errorf("%s: got %v with a bound of %v, want %v", c.Name, best.Cost, run.Bound(), c.Optimum)
		}
	}
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	s := startedSearcher(generate(t, hybridflow.Config{Jobs: 20, Skip: 0.3}))
	order := byDueDate(s.shop)
	allocations := testing.AllocsPerRun(5, func() {
		for range 500 {
			s.plan.propose(&s.dice, s.beam.forecast.order)
			s.plan.settle(s.plan.cost + s.dice.tolerance(s.unit))
		}
		s.dispatcher.decode(order)
		s.pricer.price(s.dispatcher.sequences, s.dispatcher.ends, math.Inf(1))
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkMove(b *testing.B) {
	s := startedSearcher(generate(b, hybridflow.Config{Jobs: 20, Stages: 20}))
	for b.Loop() {
		s.plan.propose(&s.dice, s.beam.forecast.order)
		s.plan.settle(s.plan.cost + s.dice.tolerance(0.1*s.unit))
	}
}

func BenchmarkDecode(b *testing.B) {
	s := startedSearcher(generate(b, hybridflow.Config{Jobs: 20, Stages: 20}))
	order := byDueDate(s.shop)
	for b.Loop() {
		shift(order, s.dice.below(len(order)), s.dice.below(len(order)))
		s.dispatcher.decode(order)
	}
}

func BenchmarkExactTiming(b *testing.B) {
	s := startedSearcher(generate(b, hybridflow.Config{Jobs: 50, Machines: 3, Skip: 0.3}))
	for b.Loop() {
		s.pricer.timer.Time(s.plan.sequences)
	}
}
