package dualresourcesearch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

func never() bool { return false }

func started(inst *dualresource.Instance, rng *rand.Rand) *chain {
	c := newChain(New(dualdata.New(inst)), rng)
	c.load(c.greedy(rng))
	return c
}

func TestTheChainPricesEveryMoveAsTheCheckerDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		inst := jobtest.AwkwardDual(t, rng)
		c := started(inst, rng)
		check := func(what string, most float64) {
			t.Helper()
			verdict := inst.Check(c.write(c.Graph))
			if !verdict.Valid() || !problemtest.Near(c.cost(), verdict.Objective) || c.cost() > most+1e-6 {
				t.Fatalf("after %s the cost is %v, at most %v was allowed, and the checker says %+v", what, c.cost(), most, verdict)
			}
		}
		for range 30 {
			allowed := 50 * rng.Float64()
			most := c.cost() + allowed
			c.tryMove(allowed)
			check("a move", most)
			most = c.cost() + allowed
			if len(c.waiting) > 0 {
				c.tryHold(allowed)
				check("a wait", most)
			}
		}
		c.load(c.reduceLateness(&c.best, c.relax(make([]float64, c.shop.Resources), never), rng, never))
		check("reducing lateness", math.Inf(1))
		most := c.cost()
		c.justify(never)
		check("justifying", most)
		most = c.cost()
		c.optimizeWaits(math.MaxInt, never)
		check("timing", most)
		most = c.cost()
		again := casetest.Must(c.read(c.write(c.Graph)))
		c.load(again)
		check("reading", most)
	}
}

func TestTheTimerFindsTheBestWaits(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 150 {
		inst, _ := dualresource.Generate(dualresource.Config{Jobs: 4, Machines: 3, Steps: 2, Seed: 1 + rng.Uint64N(1e9)})
		inst.WindowWeight = new([]float64{0.5, 0.9, 1.4, 8}[rng.IntN(4)])
		for i := range inst.Operations {
			inst.Operations[i].Time = float64(rng.IntN(3))
		}
		var waits []int
		for j := range inst.Jobs {
			earliest := rng.IntN(9)
			inst.Jobs[j].Earliest, inst.Jobs[j].Latest = float64(earliest), new(float64(earliest+rng.IntN(3)))
			waits = append(waits, earliest+1)
		}
		c := started(inst, rng)
		for range 20 {
			c.tryMove(100)
		}
		c.optimizeWaits(math.MaxInt, never)
		for _, holds := range combin.Cartesian(waits) {
			for j, hold := range holds {
				c.Hold[c.windows[j].last] = ticks(hold)
			}
			c.UpdateEnds(0)
			if other := measure(c.End, c.windows); other.cost(c.prices) < c.now.cost(c.prices)-1e-9 {
				t.Fatalf("the timer gives %+v, but the holds %v give %+v", c.now, holds, other)
			}
		}
	}
}

func TestReducingLatenessMeetsWindowsThatCanBeMet(t *testing.T) {
	// A window closes where its job ends in a greedy schedule, and the search starts from a poor one.
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 12})
	known := started(inst, rand.New(rand.NewPCG(4, 4)))
	for j, job := range known.windows {
		inst.Jobs[j].Earliest, inst.Jobs[j].Latest = 0, new(known.shop.Time(known.End[job.last]))
	}
	c := started(inst, known.rng)
	poor := c.shop.AnyOrder(c.shop.FirstRoutes())
	c.load(poor)
	if c.now.miss == 0 {
		t.Fatal("the poor schedule meets every window")
	}
	c.load(c.reduceLateness(poor, c.relax(make([]float64, c.shop.Resources), never), c.rng, never))
	if c.now.miss > 0 {
		t.Errorf("the windows are still missed by %d", c.now.miss)
	}
}

func largeShop() *chain {
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 50, Machines: 22, Scenarios: 119})
	return started(inst, rand.New(rand.NewPCG(3, 3)))
}

func TestVectorAndPlainScenariosAgree(t *testing.T) {
	c := largeShop()
	before := c.repairs.delays
	vector, plain := slices.Clone(before), slices.Clone(before)
	for m, rates := range c.data.Rates {
		// Loads of 100 and 1000 put many counts exactly on a step.
		shiftDelays(vector, before, rates, c.data.RepairTimes[m], 100, 1000)
		shiftDelaysPlain(plain, before, rates, c.data.RepairTimes[m], 100, 1000)
		got, want := priceDelays(c.data, vector), c.data.RepairCost(plain)
		if !slices.Equal(vector, plain) || math.Abs(got-want) > 1e-9 {
			t.Fatalf("machine %d: got %v at %v, want %v at %v", m, vector, got, plain, want)
		}
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	c := largeShop()
	moves := func() {
		for range 2000 {
			c.tryMove(5)
			c.tryHold(5)
		}
	}
	if allocations := testing.AllocsPerRun(5, moves); allocations > 0 {
		t.Errorf("%v allocations in 2000 moves", allocations)
	}
}

func BenchmarkMove(b *testing.B) {
	c := largeShop()
	for b.Loop() {
		c.tryMove(c.rng.ExpFloat64())
	}
}
