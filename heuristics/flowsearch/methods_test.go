package flowsearch

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

var solve = problemtest.Solve

func turns(iterations int) heuristics.Settings {
	return heuristics.Settings{Seed: 1, Threads: 1, Iterations: iterations}
}

// checkedFront gives the figures of a method's front, once the checker has confirmed them.
func checkedFront(
	t problemtest.Fataler, method heuristics.Method, inst *flowshop.Instance, iterations int,
) (front []fronts.Point) {
	for _, point := range problemtest.Front(t, method, inst, turns(iterations)) {
		front = append(front, fronts.Point{point.First, point.Second})
	}
	return front
}

func TestFrontSearchMatchesBruteForce(t *testing.T) {
	casetest.Seeded(t, 20, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 3, Machines: 2, Speeds: 3})
		got := checkedFront(t, FrontMethods()[0], inst, 3)
		if want := flowtest.Front(inst); !flowtest.SameFront(got, want, 1e-9) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestSearchFindsTheReferenceOptima(t *testing.T) {
	problemtest.FindOptima[flowshop.Instance](t, Methods()[0], 40)
}

func TestSearchProvesAClassicShopAlone(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 14, Machines: 6, Classic: true})
	if run := solve(t.Context(), t, Methods()[0], inst, turns(100), nil); run.Bound() != run.Best().Cost {
		t.Errorf("the bound is %v, and the makespan %v", run.Bound(), run.Best().Cost)
	}
}

func TestSearchSavesEnergyThatHasNoWeight(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 8, Machines: 3, EnergyWeight: new(0.0)})
	best := solve(t.Context(), t, Methods()[0], inst, turns(20), nil).Best()
	slowed := slices.ContainsFunc(best.Schedule, func(task problems.Task) bool { return task.Speed == "slow" })
	if got := inst.Check(best.Schedule); !got.Valid() || math.Abs(got.Objective-best.Cost) > 1e-9 || !slowed {
		t.Errorf("search claims %v, the checker says %+v, and slowed is %v", best.Cost, got, slowed)
	}
}

func TestPapersMethods(t *testing.T) {
	for _, method := range Methods()[1:] {
		problemtest.TryMethod(t, method, flowtest.Generate(flowshop.Config{Jobs: 8, Machines: 2}))
	}
}

func shapes() []*flowshop.Instance {
	zero := flowtest.Generate(flowshop.Config{Jobs: 2, Machines: 2})
	for op := range zero.Operations {
		zero.Operations[op].Time = new(0.0)
	}
	instances := []*flowshop.Instance{zero}
	for _, config := range []flowshop.Config{
		{Jobs: 12, Machines: 3}, {Jobs: 12, Machines: 3, Uncertainty: 0.4}, {Jobs: 30, Machines: 8, Classic: true},
		{Jobs: 5, Machines: 2, Classic: true, Uncertainty: 1}, {Jobs: 1, Machines: 1, Uncertainty: 0.5},
	} {
		instances = append(instances, flowtest.Generate(config))
	}
	return instances
}

func TestEveryMethodRepeatsAndAnswersWithNoTime(t *testing.T) {
	answer := func(run *heuristics.Run) (schedules []problems.Schedule) {
		for _, point := range run.Front.Points() {
			schedules = append(schedules, point.Solution)
		}
		if run.Best().Schedule != nil {
			schedules = append(schedules, run.Best().Schedule)
		}
		return schedules
	}
	settings := heuristics.Settings{Seed: 5, Threads: 3, Iterations: 1}
	for _, inst := range shapes() {
		for _, method := range slices.Concat(Methods(), FrontMethods()) {
			immediate := answer(solve(casetest.Ended(), t, method, inst, settings, nil))
			if len(immediate) == 0 || !inst.Check(immediate[0]).Valid() {
				t.Errorf("%s on %s with no time gives %v", method.Name, inst.Name, immediate)
			}
			if !reflect.DeepEqual(answer(solve(t.Context(), t, method, inst, settings, nil)),
				answer(solve(t.Context(), t, method, inst, settings, nil))) {
				t.Errorf("%s does not repeat on %s", method.Name, inst.Name)
			}
		}
	}
}

func TestSearchBeatsThePapersMethods(t *testing.T) {
	for _, uncertainty := range []float64{0, 0.3} {
		inst := flowtest.Generate(flowshop.Config{Jobs: 15, Machines: 4, Uncertainty: uncertainty})
		ours := solve(t.Context(), t, Methods()[0], inst, turns(20), nil)
		got := inst.Check(ours.Best().Schedule)
		if math.Abs(got.Objective-ours.Best().Cost) > 1e-6+5*got.StandardError || ours.Bound() > got.Objective {
			t.Errorf("search claims %v with the bound %v, and the checker says %+v", ours.Best().Cost, ours.Bound(), got)
		}
		for _, method := range Methods()[1:] {
			theirs := inst.Check(solve(t.Context(), t, method, inst, turns(50), nil).Best().Schedule)
			if theirs.Objective < got.Objective {
				t.Errorf("%s gets %v, and search %v", method.Name, theirs.Objective, got.Objective)
			}
		}
	}
}

func TestFrontSearchBeatsThePapersMethods(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 12, Machines: 3})
	ours := checkedFront(t, FrontMethods()[0], inst, 10)
	for _, method := range FrontMethods()[1:] {
		theirs := checkedFront(t, method, inst, 15)
		reference := fronts.Reference(ours, theirs)
		if len(theirs) < 3 || fronts.Hypervolume(theirs, reference) >= fronts.Hypervolume(ours, reference) {
			t.Errorf("%s gets %v, and search %v", method.Name, theirs, ours)
		}
	}
}

func TestFrontSearchKeepsAWarmStart(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 30, Machines: 5})
	start := solve(t.Context(), t, Methods()[0], inst, turns(30), nil).Best().Schedule
	terms := inst.Check(start).Terms
	run := solve(t.Context(), t, FrontMethods()[0], inst, turns(1), start)
	if !run.Front.Dominates(terms["makespan"], terms["energy_cost"]) {
		t.Errorf("no point matches %v", terms)
	}
}

func TestSpliceRepairsTheOrderAndLeavesTheSpeeds(t *testing.T) {
	o := newOperators(paperMenu(flowtest.Generate(flowshop.Config{Jobs: 5, Machines: 1})), 1, heuristics.NewRun(turns(0)))
	got := o.splice(chromosome{[]int{4, 1, 0, 3, 2}, []uint8{0, 0, 0, 0, 0}},
		chromosome{[]int{1, 3, 2, 4, 0}, []uint8{2, 2, 2, 1, 2}}, 2)
	if !slices.Equal(got.order, []int{4, 1, 2, 3, 0}) || !slices.Equal(got.speeds, []uint8{0, 0, 2, 1, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestTheGAsFrontTakesThePapersHundredWeights(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: 6, Machines: 2})
	const perWeight = 80 + 56 + 40 // a population, and one generation's children
	if count := solve(t.Context(), t, FrontMethods()[1], inst, turns(1), nil).EvaluationCount(); count != 100*perWeight {
		t.Errorf("%d evaluations, want %d for each of 100 weights", count, perWeight)
	}
}
