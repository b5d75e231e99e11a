package timeofusesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/internal/tou/toubound"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toutest"
	"example.com/milp/problems/tou"
)

// finish runs the search and holds its schedule, if any, against the checker.
func finish(t problemtest.Fataler, inst *tou.Instance, run *heuristics.Run) *heuristics.Run {
	if err := heuristics.NewMethod("search", "", Solve).Solve(context.Background(), inst, run); err != nil {
		t.Fatalf("%v", err)
	}
	if best := run.Best(); best.Schedule != nil {
		if verdict := inst.Check(best.Schedule); !verdict.Valid() || !toutest.Near(inst, verdict.Objective, best.Cost) {
			t.Fatalf("the search claims %v; the checker finds %v and %v", best.Cost, verdict.Objective, verdict.Err())
		}
	}
	return run
}

func turns(iterations, threads int) *heuristics.Run {
	return heuristics.NewRun(heuristics.Settings{Seed: 1, Threads: threads, Iterations: iterations, Gap: 1e-9})
}

func TestSearchAgreesWithEnumeration(t *testing.T) {
	casetest.Seeded(t, 50, func(t *rapid.T) {
		inst := toutest.Draw(t, 6, 5)
		want, schedule := toutest.Optimum(inst)
		run := finish(t, inst, turns(3, 1))
		if schedule == nil && run.Best().Schedule == nil {
			return
		}
		if !toutest.Near(inst, run.Best().Cost, want) || run.Bound() > want+toutest.Slack(inst) || run.Obstacle() != "" {
			t.Fatalf("got %v with the bound %v and the obstacle %q, want %v", run.Best().Cost, run.Bound(), run.Obstacle(), want)
		}
	})
}

func TestProvesReferenceOptima(t *testing.T) {
	for _, c := range casetest.Cases(t, "tou", "tiny", "small", "medium") {
		run := finish(t, casetest.Load[tou.Instance](t, c.Path), turns(20, 2))
		if !casetest.Near(run.Best().Cost, c.Optimum) || !run.Closed() {
			t.Errorf("%s: got %v with the bound %v, want %v", c.Name, run.Best().Cost, run.Bound(), c.Optimum)
		}
	}
}

func TestProvesThatJobsDoNotPack(t *testing.T) {
	// The load of 18 is within the 20 of two machines, but each holds only one job.
	inst := &tou.Instance{Tariff: []tou.Period{{Length: 10, Price: 1}}}
	for _, job := range []string{"A", "B", "C"} {
		for _, machine := range []string{"mill", "lathe"} {
			inst.Operations = append(inst.Operations, tou.Operation{Job: job, Machine: machine, Time: 6, Power: 1})
		}
	}
	if run := finish(t, inst, turns(20, 1)); run.Obstacle() == "" {
		t.Error("found no proof")
	}
}

func TestRunsOnALockedThread(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if run := finish(t, casetest.Must(tou.Generate(tou.Config{Jobs: 40})), turns(1, 2)); run.Best().Schedule == nil {
		t.Error("found no schedule")
	}
}

func TestRepeats(t *testing.T) {
	for _, config := range []tou.Config{{Jobs: 50, Tariff: "quarter"}, {Jobs: 400, Machines: 8, SetupMode: tou.Attached}} {
		inst := casetest.Must(tou.Generate(config))
		first, second := finish(t, inst, turns(3, 3)), finish(t, inst, turns(3, 3))
		if first.Best().Schedule == nil || !slices.Equal(first.Best().Schedule, second.Best().Schedule) ||
			first.Bound() != second.Bound() {
			t.Errorf("%s: got %v and then %v", inst.Name, first.Best().Cost, second.Best().Cost)
		}
	}
}

func TestImprovesOnAWarmStart(t *testing.T) {
	inst := casetest.Must(tou.Generate(tou.Config{Jobs: 30, Machines: 3, Tariff: "tou2"}))
	start := finish(t, inst, turns(1, 1)).Best()
	early := inst.Earliest(start.Schedule)
	run := heuristics.NewRun(heuristics.Settings{Seed: 2, Threads: 1, Iterations: 1})
	run.Import(inst.Check(early).Objective, early)
	// Timing the warm start's own orders already gives back the first run's cost.
	if got := finish(t, inst, run).Best().Cost; got > start.Cost+1e-9 {
		t.Errorf("got %v, want at most %v", got, start.Cost)
	}
}

func TestTimesAFineTariffExactly(t *testing.T) {
	inst := casetest.Must(tou.Generate(tou.Config{Jobs: 12, Machines: 3}))
	inst.Tariff = nil
	for minute := range 24_000 {
		inst.Tariff = append(inst.Tariff, tou.Period{
			Length: 1, Price: math.Sin(float64(minute)/229) + float64(minute*7919%13)/50,
		})
	}
	best, shop := finish(t, inst, turns(1, 1)).Best(), toudata.New(inst)
	plan := casetest.Must(shop.Plan(best.Schedule))
	shop.NewTimer().TimePlan(plan)
	if !toutest.Near(inst, shop.Cost(plan), best.Cost) {
		t.Errorf("got %v, but the same orders can cost %v", best.Cost, shop.Cost(plan))
	}
}

func never() bool { return false }

// loaded is an annealer with the sections of a greedy plan.
func loaded(t problemtest.Fataler, config tou.Config) (*tou.Instance, *annealer, []section) {
	inst, random := casetest.Must(tou.Generate(config)), rand.New(rand.NewPCG(1, 2))
	shop := toudata.New(inst)
	packer := shop.NewPacker(shop.TypicalCost)
	if !packer.Repair(packerTrials, random) {
		t.Fatalf("found no packing")
	}
	a, sections := newAnnealer(shop, random), cut(shop, packer.Plan(), random)
	a.ranking = newRanking(shop, toubound.Preemptive(shop, never).Regret)
	a.load(sections, never)
	return inst, a, sections
}

func TestMovesKeepTheCheckersCost(t *testing.T) {
	for _, config := range []tou.Config{
		{Tariff: "quarter"}, {Jobs: 70, Machines: 2, SetupMode: tou.Attached}, {Jobs: 60, Machines: 2, Tariff: "tou2"},
	} {
		inst, a, sections := loaded(t, config)
		for range 100 {
			a.move(a.shop.Scale)
			plan := timed(a.timer, len(a.shop.Machines), sections, func(index int) []int { return a.sequences[index].jobs })
			if verdict := inst.Check(a.shop.Schedule(plan)); !verdict.Valid() || math.Abs(verdict.Objective-a.cost) > 1e-7 {
				t.Fatalf("%s: the annealer has %v; the checker finds %v and %v",
					inst.Name, a.cost, verdict.Objective, verdict.Err())
			}
		}
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	_, a, _ := loaded(t, tou.Config{})
	for range 3000 {
		a.move(a.shop.Scale)
	}
	if allocations := testing.AllocsPerRun(500, func() { a.move(a.shop.Scale) }); allocations > 0 {
		t.Errorf("a move allocates %v times", allocations)
	}
}

func BenchmarkMove(b *testing.B) {
	for _, tariff := range []string{"tou1", "tou2", "quarter"} {
		b.Run(tariff, func(b *testing.B) {
			_, a, _ := loaded(b, tou.Config{Jobs: 200, Machines: 20, Tariff: tariff})
			b.ReportAllocs()
			for b.Loop() {
				a.move(finalTemperature * a.shop.Scale)
			}
		})
	}
}
