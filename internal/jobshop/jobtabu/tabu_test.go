package jobtabu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

func never() bool { return false }

func started(data *dualdata.Shop, rng *rand.Rand) *Tabu {
	shop := jobgraph.FromDual(data)
	tabu := NewTabu(shop, rng, never)
	tabu.Prices = Prices(shop, jobbound.New(shop).Tighten(never))
	tabu.Load(Greedy(shop, shop.FirstRoutes(), tabu.Prices, rng))
	return tabu
}

func TestASegmentGivesTheLongestPathThroughItsOperations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		ops := make([]blockOp, 1+rng.IntN(6))
		for i := range ops {
			ops[i] = blockOp{rng.Int64N(50), rng.Int64N(10), rng.Int64N(50)}
		}
		head, tail := rng.Int64N(50), rng.Int64N(50)
		end, want := head, ticks(0)
		for _, op := range ops {
			end = max(end, op.head) + op.time
			want = max(want, end+op.tail)
		}
		whole := ops[len(ops)-1].segment()
		for _, op := range slices.Backward(ops[:len(ops)-1]) {
			whole = op.segment().then(whole)
		}
		if got, want := whole.between(head, tail), max(want, end+tail); got != want {
			t.Fatalf("%v between %d and %d: got %d, want %d", ops, head, tail, got, want)
		}
	}
}

func TestSearchAndRelinkingKeepSchedulesValid(t *testing.T) {
	rng, improved := rand.New(rand.NewPCG(2, 2)), 0
	for range 100 {
		inst := jobtest.AwkwardDual(t, rng)
		data := dualdata.New(inst)
		tabu := started(data, rng)
		check := func() *member {
			verdict := inst.Check(data.Schedule(tabu.DualPlan()))
			makespan := tabu.Shop.Time(tabu.Makespan())
			if !verdict.Valid() || !problemtest.Near(makespan, verdict.Terms["makespan"]) {
				t.Fatalf("the makespan is %v, and the checker says %+v", makespan, verdict)
			}
			return newMember(tabu.Graph, Outcome{Cost: float64(tabu.Makespan())})
		}
		first := check()
		tabu.Improve(200, 200, 0)
		second := check()
		if second.outcome.Cost > first.outcome.Cost {
			t.Fatalf("the makespan rose from %v to %v", first.outcome.Cost, second.outcome.Cost)
		} else if second.outcome.Cost < first.outcome.Cost {
			improved++
		}
		tabu.Load(relink(tabu.Shop, first, second, rng))
		check()
	}
	if improved < 50 {
		t.Errorf("only %d of 100 greedy schedules improved", improved)
	}
}

func TestSurvivorsKeepTheirDistance(t *testing.T) {
	at := func(position int32, cost float64) *member {
		return &member{outcome: Outcome{Cost: cost}, machine: []int32{0}, position: []int32{position}}
	}
	best, twin, remote := at(1, 10), at(2, 11), at(9, 12)
	if got := survivors([]*member{remote, twin, best}, 2, 3); !slices.Equal(got, []*member{best, remote}) {
		t.Errorf("with spacing: %v", got)
	}
	if got := survivors([]*member{remote, twin, best}, 2, 0); !slices.Equal(got, []*member{best, twin}) {
		t.Errorf("without spacing: %v", got)
	}
}

func largeShop() *Tabu {
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 20, Machines: 10, Steps: 12})
	return started(dualdata.New(inst), rand.New(rand.NewPCG(3, 3)))
}

func TestMovesDoNotAllocate(t *testing.T) {
	tabu := largeShop()
	if allocations := testing.AllocsPerRun(5, func() { tabu.Improve(300, 300, 0) }); allocations > 0 {
		t.Errorf("%v allocations in 300 moves", allocations)
	}
}

func BenchmarkThousandMoves(b *testing.B) {
	tabu := largeShop()
	for b.Loop() {
		tabu.Improve(1000, 1000, 0)
	}
}
