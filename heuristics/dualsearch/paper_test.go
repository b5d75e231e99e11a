package dualsearch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

func TestGAPricesTrulyImprovesAndRepeats(t *testing.T) {
	inst, _ := dualresource.Generate(dualresource.Config{})
	problemtest.TryMethod(t, Methods()[1], inst)
}

func TestEveryChromosomeIsValidAndTrulyPriced(t *testing.T) {
	for seed := range uint64(30) {
		inst, _ := dualresource.Generate(dualresource.Config{Jobs: 6, Workers: new(int(seed % 3)), Seed: seed})
		inst.Precedences = []dualresource.Precedence{
			{Before: "J4", After: "J2"}, {Before: "J2", After: "J1"}, {Before: "J5", After: "J1"},
		}
		inst.WindowWeight = new(float64(seed % 4))
		inst.Jobs[0].Earliest, inst.Jobs[0].Latest = 400, nil
		shop, random := dualdata.New(inst), rand.New(rand.NewPCG(seed, 0))
		vary, timer := operators{Shop: shop, wholeJobs: seed%2 == 0, reassign: seed%5 < 2}, newGeneTimer(shop)
		family := []chromosome{vary.shuffled(random), vary.mostWorkFirst(random)}
		family = append(family, vary.pox(family[0], family[1], random)...)
		for range 20 {
			family = append(family, vary.ipbm(family[len(family)-1], random))
		}
		for _, c := range family {
			cost := timer.cost(c)
			if got := inst.Check(shop.Schedule(timer.Plan)); !got.Valid() || !problemtest.Near(cost, got.Objective) {
				t.Fatalf("seed %d: %v costs %v, and the checker says %+v", seed, c, cost, got)
			}
			if !slices.Equal(vary.repair(c.order), c.order) {
				t.Fatalf("seed %d: %v breaks a precedence", seed, c.order)
			}
		}
	}
}

// threeJobs has the steps 0 and 1 in job A, 2 and 3 in B, and 4 in C.
func threeJobs(windows ...dualresource.Job) *dualdata.Shop {
	inst := &dualresource.Instance{Jobs: windows, WindowWeight: new(8.0)}
	for step, job := range []string{"A", "A", "B", "B", "C"} {
		for _, machine := range []string{"M", "N"} {
			inst.Operations = append(inst.Operations, dualresource.Operation{Job: job, Step: step, Machine: machine, Time: 2})
		}
	}
	return dualdata.New(inst)
}

func TestPOXTakesThePickedGenesFromTheDonor(t *testing.T) {
	donor := chromosome{[]int{4, 2, 3, 0, 1}, []int{1, 1, 1, 1, 1}}
	receiver := chromosome{[]int{0, 2, 1, 3, 4}, []int{0, 0, 0, 0, 0}}
	// C's gene and A's second trade places.
	child := operators{Shop: threeJobs()}.donate(donor, receiver, []bool{false, true, false, false, true})
	if !slices.Equal(child.order, []int{0, 2, 4, 3, 1}) || !slices.Equal(child.modes, []int{0, 1, 0, 0, 1}) {
		t.Errorf("got %v", child)
	}
}

func TestOnlyGeneLevelPOXSplitsAJobAndOnlyReassigningMakesAMode(t *testing.T) {
	order, random := []int{0, 1, 2, 3, 4}, rand.New(rand.NewPCG(1, 1))
	first, second := chromosome{order, []int{0, 0, 0, 0, 0}}, chromosome{order, []int{1, 1, 1, 1, 1}}
	for _, on := range []bool{false, true} {
		vary := operators{Shop: threeJobs(), wholeJobs: !on, reassign: on}
		split, reassigned := false, false
		for range 20 {
			child := vary.pox(first, second, random)[0]
			split = split || child.modes[0] != child.modes[1]
			reassigned = reassigned || slices.Contains(vary.ipbm(first, random).modes, 1)
		}
		if split != on || reassigned != on || slices.Contains(first.modes, 1) {
			t.Errorf("%v: split %v, reassigned %v, and the parent is now %v", on, split, reassigned, first)
		}
	}
}

func TestAnEarlyJobWaitsUntilAnotherWouldBeLate(t *testing.T) {
	timer := newGeneTimer(threeJobs(dualresource.Job{Job: "A", Earliest: 20},
		dualresource.Job{Job: "C", Latest: new(13.0)}))
	timer.cost(chromosome{[]int{0, 1, 2, 3, 4}, make([]int, 5)})
	// On one machine, B and C need 6 after A, so A may end at 7.
	if want := []float64{7, 11, 13}; !slices.Equal(timer.Ends, want) {
		t.Errorf("the jobs end at %v, want %v", timer.Ends, want)
	}
}

func BenchmarkGeneTimer(b *testing.B) {
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 50, Machines: 22, Scenarios: 120})
	shop := dualdata.New(inst)
	timer, c := newGeneTimer(shop), operators{Shop: shop}.shuffled(rand.New(rand.NewPCG(1, 1)))
	b.ReportAllocs()
	for b.Loop() {
		timer.cost(c)
	}
}
