package shopmip_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/formulations/shopmip"
	"example.com/milp/heuristics"
	"example.com/milp/heuristics/shopsearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first tiny shop to draw")
	seeds     = flag.Uint64("seeds", 60, "how many tiny shops to draw")
)

// mostVariables keeps the test quick.
var mostVariables = map[string]float64{"highs": 3000, "lpsolve": 300}

func TestFormulationsEqualBruteForce(t *testing.T) {
	trials := problemtest.Trials(t, shopmip.Formulations())
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			inst := shoptest.Tiny(seed)
			best, optimum := shoptest.Optimum(inst)
			for _, trial := range trials {
				plan, err := trial.Formulation.Plan(inst, formulations.Options{})
				switch {
				case err != nil && mayRefuse(trial.Formulation, seed, inst):
				case best == nil:
					proveInfeasible(t, trial, inst)
				case plan.Variables < mostVariables[trial.Backend.Name()]:
					trial.Prove(t, inst, nil, optimum)
					trial.Prove(t, inst, best, optimum)
				}
			}
		})
	}
}

// scramble gives a valid schedule: the optimum with other modes, another order and idle time.
func scramble(inst *shop.Instance, best problems.Schedule, random *rand.Rand) problems.Schedule {
	d := shopdata.New(inst)
	plan := d.ReadKnown(best)
	for range 60 {
		if len(plan) == 0 {
			break
		}
		moved := slices.Clone(plan)
		p := &moved[random.IntN(len(plan))]
		p.Mode, p.Start = random.IntN(len(d.Ops[p.Op].Modes)), p.Start+random.Int64N(13)-4
		mode := d.Mode(*p)
		p.Start, _ = mode.Calendar.Earliest(p.Start, mode.Duration, mode.Pausable)
		ends := d.End(*p)
		moved = d.ReadKnown(d.Schedule(moved))
		if ends <= d.Horizon && inst.Check(d.Schedule(moved)).Valid() {
			plan = moved
		}
	}
	return d.Schedule(plan)
}

func TestEveryValidScheduleEncodesAtItsCost(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+3**seeds; seed++ {
		inst := shoptest.Coarse(seed)
		best, _ := shoptest.Optimum(inst)
		for _, formulation := range shopmip.Formulations() {
			if _, err := formulation.Plan(inst, formulations.Options{}); best == nil || err != nil {
				continue
			}
			schedule := scramble(inst, best, rand.New(rand.NewPCG(seed, 0)))
			cost := inst.Check(schedule).Objective
			built := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{Incumbent: schedule, Cutoff: cost}))
			point, err := built.Encode(schedule)
			if err != nil || built.Model().Check(point, 1e-6) != nil ||
				!problemtest.Near(built.Model().ObjectiveValue(point), cost) {
				t.Fatalf("seed %d, %s: %v does not encode at %v: %v", seed, formulation.Name, schedule, cost, err)
			}
			if back := inst.Check(casetest.Must(built.Decode(point))); !back.Valid() || back.Objective > cost+1e-9 {
				t.Fatalf("seed %d, %s: %v at %v comes back as %+v", seed, formulation.Name, schedule, cost, back)
			}
		}
	}
}

// mayRefuse knows that the times of one tiny shop in five have no grid.
func mayRefuse(formulation formulations.Formulation, seed uint64, inst *shop.Instance) bool {
	if formulation.Name == "timeindexed" && seed%5 == 4 {
		return true
	}
	pauses := len(inst.Shifts)+len(inst.Closed) > 0
	return formulation.Name == "disjunctive" && inst.PowerCap != nil && pauses
}

func proveInfeasible(t *testing.T, trial problemtest.Trial, inst *shop.Instance) {
	t.Helper()
	built, err := trial.Formulation.Build(t.Context(), inst, formulations.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solution, err := backends.Solve(t.Context(), trial.Backend, built.Model(), backends.Options{Threads: 1})
	if err != nil || solution.Status != backends.Infeasible {
		t.Fatalf("%s on %s: got %+v, %v", trial.Formulation.Name, trial.Backend.Name(), solution, err)
	}
}

func TestSearchsPlanOfAGeneratedShopIsAStart(t *testing.T) {
	for seed := range uint64(6) {
		features := "shifts,setups,workers,pools,routes,precedences,earliness,deadlines,tariff,fixed"
		inst := casetest.Must(shop.Generate(shop.Config{Jobs: 8, Features: features, Seed: seed + 1}))
		settings := heuristics.Settings{Threads: 1, Iterations: 2}
		best := problemtest.Search(t.Context(), t, shopsearch.Methods()[0], inst, settings, nil).Best()
		options := formulations.Options{Incumbent: best.Schedule, Cutoff: best.Cost}
		built := casetest.Must(shopmip.Formulations()[0].Build(t.Context(), inst, options))
		point, err := built.Encode(best.Schedule)
		if err != nil || !problemtest.Near(built.Model().ObjectiveValue(point), best.Cost) {
			t.Errorf("seed %d: a plan of %v does not encode at that: %v", seed+1, best.Cost, err)
		}
	}
}

func TestAPinThatCannotBeKeptLeavesNoSolution(t *testing.T) {
	inst := ovens()
	inst.Fixed = []shop.Fixed{{Job: "A", Start: 0, End: new(2.0)}} // which the closure puts at 4
	for _, trial := range problemtest.Trials(t, shopmip.Formulations()) {
		proveInfeasible(t, trial, inst)
	}
}

func TestATariffWithShortPeriodsGetsTheTimeIndexedModel(t *testing.T) {
	for length, outdone := range map[float64]bool{3: true, 300: false} {
		inst := ovens()
		inst.PowerCap, inst.MakespanWeight = nil, new(0.0)
		inst.Tariff = []tou.Period{{Length: length, Price: 2}, {Length: length, Price: 1}}
		if plan := casetest.Must(shopmip.Formulations()[0].Plan(inst, formulations.Options{})); plan.Outdone != outdone {
			t.Errorf("periods of %v: got %+v", length, plan)
		}
	}
}

func TestStepsOfNoTimeCannotHideTheirSetupsInACircle(t *testing.T) {
	inst := &shop.Instance{Operations: []shop.Operation{
		{Job: "A", Machine: "M", Time: new(0.0), Family: "red", SetupTime: 5},
		{Job: "B", Machine: "M", Time: new(0.0), Family: "red", SetupTime: 5},
		{Job: "C", Machine: "M", Time: new(0.0), Family: "red", SetupTime: 5},
		{Job: "D", Machine: "M", Time: new(1.0), Family: "blue"},
	}}
	for _, trial := range problemtest.Trials(t, shopmip.Formulations()) {
		trial.Prove(t, inst, nil, 5+1) // one setup for red, and the time of D
	}
}

// ovens draw too much power together. The small one is closed from 1 to 3, which leaves room for the large one.
func ovens() *shop.Instance {
	return &shop.Instance{
		PowerCap: new(10.0), Closed: []shop.Closure{{Resource: "small", From: 1, To: 3}},
		Operations: []shop.Operation{
			{Job: "A", Machine: "small", Time: new(2.0), Power: 6}, {Job: "B", Machine: "large", Time: new(2.0), Power: 8},
		},
	}
}

func TestARefusalSaysWhy(t *testing.T) {
	irrational := ovens()
	irrational.Operations[0].Time = new(math.Pi)
	endless := ovens()
	endless.PowerCap, endless.Closed[0].To = nil, 1e9
	disjunctive, timeIndexed := shopmip.Formulations()[0], shopmip.Formulations()[1]
	for want, test := range map[string]struct {
		formulations.Formulation
		inst *shop.Instance
	}{
		`job "A" may pause`: {disjunctive, ovens()}, "whole multiples": {timeIndexed, irrational},
		"a million times": {disjunctive, endless},
	} {
		_, planErr := test.Plan(test.inst, formulations.Options{})
		_, buildErr := test.Build(t.Context(), test.inst, formulations.Options{})
		for _, err := range []error{planErr, buildErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", test.Name, err, want)
			}
		}
	}
	for _, trial := range problemtest.Trials(t, []formulations.Formulation{timeIndexed}) {
		trial.Prove(t, ovens(), nil, 4)
	}
}

func TestAFarClosureDoesNotStretchTheModel(t *testing.T) {
	inst := ovens()
	inst.PowerCap, inst.Closed = nil, append(inst.Closed, shop.Closure{Resource: "large", From: 50, To: 1e9})
	late := problems.Schedule{
		{Job: "A", Machine: "small", End: 4}, {Job: "B", Machine: "large", SetupStart: 40, Start: 40, End: 42},
	}
	for _, trial := range problemtest.Trials(t, shopmip.Formulations()) {
		trial.Prove(t, inst, nil, 4)
		trial.Prove(t, inst, late, 4)
		built := casetest.Must(trial.Formulation.Build(t.Context(), inst, formulations.Options{}))
		if cost := built.Model().ObjectiveValue(casetest.Must(built.Encode(late))); cost > 42 {
			t.Errorf("%s: a schedule beyond the windows encodes at %v", trial.Formulation.Name, cost)
		}
	}
}

func TestTheLargestModelsAreSizedAndNotBuilt(t *testing.T) {
	inst := casetest.Must(shop.Generate(shop.Config{Jobs: 2000, Features: "shifts,setups"}))
	for _, formulation := range shopmip.Formulations() {
		plan, err := formulation.Plan(inst, formulations.Options{})
		if _, refusal := formulation.Build(t.Context(), inst, formulations.Options{}); refusal == nil ||
			err == nil && plan.Nonzeros < 2e7 {
			t.Errorf("%s: got %+v and %v", formulation.Name, plan, refusal)
		}
	}
}

func TestPlansAreRightInMagnitude(t *testing.T) {
	for _, c := range casetest.Cases(t, "shop", "tiny", "small") {
		inst := casetest.Load[shop.Instance](t, c.Path)
		for _, formulation := range shopmip.Formulations() {
			if plan, err := formulation.Plan(inst, formulations.Options{}); err == nil {
				m := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{})).Model()
				if ratio := plan.Nonzeros / float64(m.NumNonzeros()); ratio < 0.5 || ratio > 5 {
					t.Errorf("%s, %s: planned %v nonzeros, built %d", c.Name, formulation.Name, plan.Nonzeros, m.NumNonzeros())
				}
			}
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	inst := ovens()
	inst.PowerCap = nil
	for _, formulation := range shopmip.Formulations() {
		if _, err := formulation.Build(casetest.Ended(), inst, formulations.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("building after the end gives %v", err)
		}
		built := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{}))
		for _, values := range [][]float64{{1}, make([]float64, built.Model().NumVars())} {
			if _, err := built.Decode(values); err == nil {
				t.Errorf("%v was decoded", values)
			}
		}
		for _, schedule := range []problems.Schedule{{{Job: "stranger"}}, {{Job: "A", Machine: "small", End: 4}}} {
			if _, err := built.Encode(schedule); err == nil {
				t.Errorf("%v was encoded", schedule)
			}
		}
	}
}
