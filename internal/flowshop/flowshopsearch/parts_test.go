package flowshopsearch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/flowshop"
)

func running() bool { return false }

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 0)) }

func menuOf(inst *flowshop.Instance) *flowdata.Menu {
	shop := flowdata.New(inst)
	return shop.Menu(shop.Weights)
}

func lineOf(inst *flowshop.Instance) *flowdata.Line {
	return menuOf(inst).FastestLine()
}

func TestSearchMatchesBruteForce(t *testing.T) {
	casetest.Seeded(t, 40, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 3, Machines: 3, Speeds: 2, Scales: []float64{1, 1e6, 1e-3}})
		search, settings := heuristics.NewMethod("search", "", Solve), heuristics.Settings{Seed: 1, Threads: 1, Iterations: 6}
		run := problemtest.Search(t.Context(), t, search, inst, settings, nil)
		got, want := run.Best().Cost, flowtest.Optimum(inst)
		if !casetest.Near(got, want) || !flowtest.AtMost(run.Bound(), want, 1e-9) {
			t.Fatalf("got %v with the bound %v, want %v", got, run.Bound(), want)
		}
	})
}

func TestBeamProvesTheBruteForceOptimum(t *testing.T) {
	casetest.Seeded(t, 100, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 6, Machines: 5})
		inst.MakespanWeight, inst.EnergyWeight = new(1.0), 0
		l, optimum := lineOf(inst), int32(flowtest.Optimum(inst))
		best := solution{makespan: noLimit}
		b := newBeam(l, &best, 0, 0.5, 1<<20)
		for width := 1; b.proven < best.makespan; width *= 2 {
			b.chooseWeight()
			b.pass(width, func(struct{}) bool { return true })
			if b.proven > optimum || l.Makespan(best.order) != best.makespan {
				t.Fatalf("width %d proves %d with %+v, and the optimum is %d", width, b.proven, best, optimum)
			}
		}
	})
}

func TestInserterFindsTheBestPlace(t *testing.T) {
	l, random := lineOf(flowtest.Generate(flowshop.Config{Jobs: 12, Machines: 4, Classic: true, TimeMax: 9})), seeded()
	s := newInserter(l)
	s.load(random.Perm(l.Jobs))
	for range 200 {
		job := s.remove(random.IntN(l.Jobs))
		want := int32(noLimit)
		for gap := range l.Jobs {
			want = min(want, l.Makespan(slices.Insert(slices.Clone(s.order), gap, job)))
		}
		if got := s.insert(job, noLimit); got != want || l.Makespan(s.order) != want {
			t.Fatalf("got %d for an order of %d, want %d", got, l.Makespan(s.order), want)
		}
	}
}

func TestBestChildrenAreTheLowest(t *testing.T) {
	random := seeded()
	for width := 1; width < 40; width++ {
		var list bestChildren
		list.reset(width)
		var offered, kept []int32
		for range 100 {
			offered = append(offered, random.Int32N(30))
			list.offer(child{priority: float32(offered[len(offered)-1]), bound: offered[len(offered)-1]})
		}
		for _, child := range list.take() {
			kept = append(kept, child.bound)
		}
		slices.Sort(offered)
		slices.Sort(kept)
		if !slices.Equal(kept, offered[:width]) || list.leastDropped != offered[width] {
			t.Fatalf("kept %v of %v, and dropped %d", kept, offered, list.leastDropped)
		}
	}
}

func startWalk(inst *flowshop.Instance, aim goal) (walk, *flowdata.Menu) {
	menu := flowdata.New(inst).FrontMenu()
	w := newWalk(NewSimulator(menu, 4096, 1), heuristics.NewRun(heuristics.Settings{}), seeded())
	for walker := range w.walkers() {
		w.start(walker, menu.NewPlan(), aim)
	}
	return w, menu
}

func TestVectorWalkAgreesWithTheChecker(t *testing.T) {
	casetest.Seeded(t, 40, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 12, Machines: 5, Speeds: 4, Scales: []float64{1, 1e6, 1e-3}})
		fastest := flowdata.New(inst).FrontMenu()
		deadline := 1.1 * fastest.Makespan(fastest.NewPlan())
		w, menu := startWalk(inst, goal{perMakespan: 0.5, deadline: deadline})
		plan, scale := menu.NewPlan(), meanDuration(menu)
		for range 10 {
			w.sweep([]float64{0, 0.01 * scale, 0.1 * scale, 0.3 * scale, scale, 3 * scale, 10 * scale, 100 * scale}, 0)
			for walker := range w.walkers() {
				w.read(walker, plan)
				makespan, rates := w.estimate(walker)
				want := inst.Check(menu.Schedule(plan))
				if !want.Valid() || math.Abs(makespan-want.Terms["makespan"]) > 1e-5*deadline || makespan > deadline*(1+1e-5) ||
					math.Abs(menu.IdleCost*makespan+rates-want.Terms["energy_cost"]) > 1e-3*scale {
					t.Fatalf("walker %d has makespan %v and rates %v under the deadline %v; the checker says %+v",
						walker, makespan, rates, deadline, want)
				}
			}
		}
	})
}

func TestSampledWalkTracksItsBatch(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 9, Machines: 4, Uncertainty: 0.5})
	w, menu := startWalk(inst, weighted(3))
	sampled := w.(*sampledWalk)
	for sweep := range 40 {
		w.sweep([]float64{30}, float64(sweep%10)/9)
		batch := &Simulator{
			scenarios: sampled.scenarios, total: sampled.count, free: make([]float32, menu.Machines*sampled.count),
		}
		if want := batch.Makespan(sampled.plan); math.Abs(sampled.makespan-want) > 1e-5*want {
			t.Fatalf("sweep %d: the walk has %v, and its batch gives %v", sweep, sampled.makespan, want)
		}
	}
}

func TestSimulatorAgreesWithTheChecker(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 15, Machines: 4, Uncertainty: 0.9})
	inst.EnergyWeight = 0
	menu := menuOf(inst)
	plan, s := menu.NewPlan(), NewSimulator(menu, 20_000, 1)
	got, want := s.Makespan(plan), inst.Check(menu.Schedule(plan))
	if math.Abs(got-want.Objective) > 4*want.StandardError || got < 1.02*menu.Makespan(plan) || got != s.Makespan(plan) {
		t.Errorf("got %v, the checker %+v, and mean times %v", got, want, menu.Makespan(plan))
	}
}

func TestCyclesEndColdWithTheBudget(t *testing.T) {
	for _, budget := range []int{1, 5, 13, 100, 1000, 50_000} {
		var c cycles
		var progress float64
		for turn := range budget {
			progress, _ = c.at(turn, heuristics.Round{Now: float64(turn) / float64(budget), Ends: 1})
			if !(progress >= 0 && progress <= 1) {
				t.Fatalf("turn %d of %d has progress %v", turn, budget, progress)
			}
		}
		if budget >= 100 && (progress < 0.99 || c.first > budget/2) {
			t.Errorf("the last of %d turns has progress %v, in a cycle from turn %d", budget, progress, c.first)
		}
	}
}

func TestEachLaterRoundIsOneCooling(t *testing.T) {
	var c cycles
	c.at(0, heuristics.Round{Ends: 1})
	if progress, fresh := c.at(1, heuristics.Round{Began: 1, Now: 1, Ends: 4}); progress != 0 || !fresh {
		t.Errorf("a round begins with progress %v, in a new cycle: %v", progress, fresh)
	}
	if progress, fresh := c.at(firstCycleTurns, heuristics.Round{Began: 1, Now: 4, Ends: 4}); progress != 1 || fresh {
		t.Errorf("a round ends with progress %v, in a new cycle: %v", progress, fresh)
	}
}

// innerLoops gives each hot loop on a shop of 100 jobs and 10 machines.
func innerLoops() map[string]func() {
	config := flowshop.Config{Jobs: 100, Machines: 10}
	certain, _ := startWalk(flowtest.Generate(config), weighted(6))
	l := lineOf(flowtest.Generate(config))
	config.Uncertainty = 0.3
	uncertain, menu := startWalk(flowtest.Generate(config), weighted(6))
	simulator, plan := NewSimulator(menu, 100, 1), menu.NewPlan()
	temperatures := slices.Repeat([]float64{3}, certain.walkers())

	g, best := newGreedy(l, seeded(), running), solution{makespan: noLimit}
	g.current.set(plan.Order, l.Makespan(plan.Order))
	b := newBeam(l, &solution{makespan: noLimit}, 0, 0.5, 1<<20)
	b.startAtRoot()
	b.children.reset(8)
	return map[string]func(){
		"vector":     func() { certain.sweep(temperatures, 0.5) },
		"sampled":    func() { uncertain.sweep(temperatures, 0.5) },
		"simulation": func() { simulator.Makespan(plan) },
		"greedy":     func() { g.iterate(&best) },
		"beam":       func() { b.expand(0, 0); b.children.take() },
	}
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	for name, loop := range innerLoops() {
		if allocations := testing.AllocsPerRun(3, loop); allocations > 0 {
			t.Errorf("%s allocates %v times", name, allocations)
		}
	}
}

func BenchmarkInnerLoops(b *testing.B) {
	for name, loop := range innerLoops() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				loop()
			}
		})
	}
}
