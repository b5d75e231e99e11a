package hybridflowsearch

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems/hybridflow"
)

func never() bool { return false }

func startedSearcher(inst *hybridflow.Instance) *searcher {
	s := newSearcher(newProfile(hybriddata.New(inst)), 1, never)
	s.plan.load(s.buildByBeam(1e5))
	return s
}

func TestMovesAreEvaluatedAsTheCheckerDoes(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 8, 4)
		s := startedSearcher(inst)
		p, timer, draft := s.plan, s.shop.NewTimer(), s.shop.NewSequences()
		for range 150 {
			p.propose(&s.random, s.beam.forecast.order)
			draft.Set(p.sequences)
			moved, want := len(p.edited) > 0, inst.Check(timer.Schedule(draft))
			if err := want.Err(); err != nil {
				t.Fatal(err)
			}
			limit := p.cost + float64(s.random.IntN(12)) - 1.5
			if kept := p.acceptWithin(limit); kept != (moved && want.Objective <= limit) {
				t.Fatalf("kept is %v for a move that costs %v under a limit of %v", kept, want.Objective, limit)
			}
			if cost := timer.Time(p.sequences); cost != p.cost {
				t.Fatalf("the plan says %v, and costs %v", p.cost, cost)
			}
		}
	})
}

func TestDroppingAMoveEarlyLosesNothingUnderAPenalty(t *testing.T) {
	casetest.Seeded(t, 30, func(t *rapid.T) {
		s := startedSearcher(hybridtest.Draw(t, 8, 4))
		p, whole := s.plan, newPlan(s.shop, newEvaluator(s.shop))
		by := penalty{onEnds: 0.25, onBusy: 0.5}
		p.setPenalty(by)
		whole.setPenalty(by)
		for range 200 {
			whole.load(p.sequences)
			p.propose(&s.random, s.beam.forecast.order)
			whole.load(p.sequences)
			moved, limit := len(p.edited) > 0, p.cost+float64(s.random.IntN(12))
			if kept := p.acceptWithin(limit); kept != (moved && whole.cost+whole.penaltyChange <= limit) {
				t.Fatalf("kept is %v for a cost of %v + %v under a limit of %v", kept, whole.cost, whole.penaltyChange, limit)
			}
		}
	})
}

func TestAnnealingAloneFindsTheOptimumOfTinyInstances(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 3, 2)
		s := startedSearcher(inst)
		got, want := s.anneal(s.buildByBeam(1e4), annealing{10, finalTemperature, 1e6}).cost, hybridtest.Optimum(inst)
		if got != want {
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
		got, want := inst.Check(e.evaluator.timer.Schedule(best)), hybridtest.Optimum(inst)
		if !got.Valid() || got.Objective != want || e.cutoff != want {
			t.Fatalf("got %+v under a cutoff of %v, want %v", got, e.cutoff, want)
		}
	})
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	s := startedSearcher(hybridtest.Generate(hybridflow.Config{Jobs: 20, Skip: 0.3}))
	order := s.shop.ByDueDate()
	allocations := testing.AllocsPerRun(5, func() {
		for range 500 {
			s.plan.propose(&s.random, s.beam.forecast.order)
			s.plan.acceptWithin(s.plan.cost + s.random.Threshold(s.unit))
		}
		s.dispatcher.Decode(order)
		s.evaluator.cost(s.dispatcher.Sequences, s.dispatcher.Ends, math.Inf(1))
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkMove(b *testing.B) {
	s := startedSearcher(hybridtest.Generate(hybridflow.Config{Jobs: 20, Stages: 20}))
	for b.Loop() {
		s.plan.propose(&s.random, s.beam.forecast.order)
		s.plan.acceptWithin(s.plan.cost + s.random.Threshold(0.1*s.unit))
	}
}

func BenchmarkDecode(b *testing.B) {
	s := startedSearcher(hybridtest.Generate(hybridflow.Config{Jobs: 20, Stages: 20}))
	order := s.shop.ByDueDate()
	for b.Loop() {
		hybriddata.Shift(order, s.random.IntN(len(order)), s.random.IntN(len(order)))
		s.dispatcher.Decode(order)
	}
}

func BenchmarkExactTiming(b *testing.B) {
	s := startedSearcher(hybridtest.Generate(hybridflow.Config{Jobs: 50, Machines: 3, Skip: 0.3}))
	for b.Loop() {
		s.evaluator.timer.Time(s.plan.sequences)
	}
}
