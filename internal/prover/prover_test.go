package prover

import (
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/milp/internal/base/calendar"
)

var draws = flag.Int("draws", 20_000, "the number of random models in the property tests")

func newTestProver(m *Model, seed, threads int) *Prover {
	return New(m, Settings{Seed: uint64(seed), Threads: threads, Repeatable: true, Stopped: func() bool { return false }})
}

// finish runs the kinds of round in a random order. It fails if a solution is invalid or a bound passes the optimum.
func finish(t *testing.T, seed int, p *Prover, optimum float64) {
	t.Helper()
	for rng := rand.New(rand.NewPCG(uint64(seed), 0)); !p.Done(); {
		before := p.best
		switch kind := rng.IntN(3); {
		case p.best == nil || kind == 0:
			p.CloseGap()
		case kind == 1:
			p.raise()
		default:
			p.improve()
		}
		if p.best != before && !(math.Abs(costOf(p.network.Model, p.best)-p.best.Cost) < 1e-6) {
			t.Fatalf("seed %d: a solution said to cost %v costs %v", seed, p.best.Cost, costOf(p.network.Model, p.best))
		}
		if p.Bound() > optimum+1e-6 {
			t.Fatalf("seed %d: the bound %v is above the optimum %v", seed, p.Bound(), optimum)
		}
	}
	if p.Bound() < optimum-1e-6 || p.best != nil && p.best.Cost != p.Bound() {
		t.Fatalf("seed %d: ended with %+v and the bound %v, but the optimum is %v", seed, p.best, p.Bound(), optimum)
	}
}

func TestABoundWithinAStepOfTheBestCostProvesIt(t *testing.T) {
	m := drawModel(rand.New(rand.NewPCG(1, 1)), 3)
	m.Granularity = 2
	for assumed, want := range map[float64]float64{2: 2, 2.000001: 2.000001, 3.3: 4, 3.9999: 4} {
		p := newTestProver(m, 1, 1)
		p.bound = 0
		p.Assume(assumed)
		p.Offer(&Solution{Cost: 4})
		if p.Bound() != want || p.Done() != (want == 4) {
			t.Errorf("from %v the bound is %v, and done is %v; want %v", assumed, p.Bound(), p.Done(), want)
		}
	}
}

func TestEqualsBruteForceFromNoSolutionAndFromAPoorOne(t *testing.T) {
	t.Parallel()
	for seed := range *draws {
		m := drawModel(rand.New(rand.NewPCG(uint64(seed), 1)), 6)
		optimum, threads := leastCost(m), 1+seed%8/7
		finish(t, seed, newTestProver(m, seed, threads), optimum)

		blind := newTestProver(m, seed+1, 1)
		for blind.best == nil && !blind.Done() {
			blind.CloseGap()
		}
		if blind.best != nil {
			p := newTestProver(m, seed, threads)
			p.Offer(blind.best)
			finish(t, seed, p, optimum)
		}
	}
}

// These are too large for a brute force, and large enough for restarts and shared clauses.
// A clause that cut off a solution would make two searches disagree.
func TestDifferentSearchesOfLargerModelsAgree(t *testing.T) {
	t.Parallel()
	for seed := range *draws / 100 {
		m := drawModel(rand.New(rand.NewPCG(uint64(seed), 3)), 12)
		first := newTestProver(m, seed, 1)
		for !first.Done() {
			first.CloseGap()
		}
		finish(t, seed, newTestProver(m, seed+1, 2), first.Bound())
	}
}

// jobShop draws jobs that each visit every machine once.
func jobShop(jobs, machines int) *Model {
	rng := rand.New(rand.NewPCG(1, 4))
	m := &Model{Choices: [][]float64{{0}}, Resources: make([]Resource, machines), MakespanWeight: 1, Granularity: 1}
	for range jobs {
		for step, machine := range rng.Perm(machines) {
			if step > 0 {
				m.Precedences = append(m.Precedences, Precedence{Before: len(m.Tasks) - 1, After: len(m.Tasks)})
			}
			m.Tasks = append(m.Tasks, Task{Modes: []Mode{{Duration: 1 + rng.Int64N(99), Resources: []int{machine}}}})
		}
	}
	return m
}

func TestRepeatableRoundsRepeatOnSeveralThreads(t *testing.T) {
	t.Parallel()
	run := func() []any {
		p := newTestProver(jobShop(12, 12), 1, 3)
		for round := range 60 {
			p.Step(float64(100 - round))
		}
		return []any{p.best, p.Bound(), p.work()}
	}
	if first, second := run(), run(); !reflect.DeepEqual(first, second) {
		t.Errorf("two equal runs gave\n%v\n%v", first, second)
	}
}

func TestNeighbourhoodsImproveAPoorSolution(t *testing.T) {
	t.Parallel()
	p := newTestProver(jobShop(15, 15), 1, 1)
	for p.best == nil {
		p.CloseGap()
	}
	poor := p.best.Cost
	for range 100 {
		p.improve()
	}
	if cost := costOf(p.network.Model, p.best); !(cost < 0.9*poor) {
		t.Errorf("from %v they reached %v", poor, cost)
	}
}

// The tables grow now and then, so the count is the whole number of allocations in an average conflict.
func TestSearchWithSlotsAndPoolsAllocatesNothing(t *testing.T) {
	m := jobShop(6, 6)
	m.Pools = make([]Pool, 1)
	for _, task := range m.Tasks {
		mode := &task.Modes[0]
		mode.Demands = []Demand{{Share: 0.25, Calendar: calendar.Always}}
		for from := Ticks(0); from < 5000; from += 200 {
			mode.Slots = append(mode.Slots, Slot{From: from, To: from + 180, Length: mode.Duration, Slope: 0.01})
		}
	}
	p := newTestProver(m, 1, 1)
	p.CloseGap()
	s := p.closing.solvers[0]
	s.lastWork = math.MaxInt
	step := func() {
		if result := s.search(1, nil); result == refuted || result == solved && !s.tighten(s.cost*0.99) {
			s.reset(math.Inf(1))
		}
	}
	for range 1000 {
		step()
	}
	if allocations := testing.AllocsPerRun(1000, step); allocations > 0 || s.conflicts < 1000 {
		t.Errorf("%d conflicts made %v allocations each", s.conflicts, allocations)
	}
}

// BenchmarkConflict also shows that search allocates nothing once its tables have grown.
func BenchmarkConflict(b *testing.B) {
	p := newTestProver(jobShop(20, 20), 1, 1)
	for range 1000 {
		p.Step(math.Inf(1))
	}
	p.CloseGap()
	s := p.closing.solvers[0]
	s.lastWork = math.MaxInt
	b.ReportAllocs()
	for b.Loop() {
		s.exported = s.exported[:0]
		if s.conflicts%firstRestart == 0 {
			s.restart()
		}
		if s.search(1, nil) != paused {
			s.reset(p.Bound() * 1.03)
		}
	}
}
