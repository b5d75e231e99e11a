package toumip_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/formulations"
	"example.com/milp/formulations/toumip"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/internal/tou/toutest"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func Example() {
	inst := &tou.Instance{
		Tariff:     []tou.Period{{Length: 2, Price: 0.30}, {Length: 6, Price: 0.10}},
		Operations: []tou.Operation{{Job: "casing", Machine: "mill", Time: 3, Power: 40}},
	}
	for _, formulation := range toumip.Formulations() {
		if _, err := formulation.Plan(inst, formulations.Options{}); err == nil {
			fmt.Println(formulation.Name)
		}
	}
	// Output:
	// timeindexed
	// pdsm1
	// pdsm2
}

// built builds every formulation that applies.
func built(inst *tou.Instance) map[string]formulations.Built {
	all := map[string]formulations.Built{}
	for _, formulation := range toumip.Formulations() {
		if _, err := formulation.Plan(inst, formulations.Options{}); err == nil {
			all[formulation.Name] = casetest.Must(formulation.Build(context.Background(), inst, formulations.Options{}))
		}
	}
	return all
}

// solve returns the solver's and the checker's costs, or false for an infeasible model.
func solve(
	t problemtest.Fataler, solver backends.Backend, inst *tou.Instance, b formulations.Built,
) (claimed, checked float64, feasible bool) {
	solution, err := backends.Solve(context.Background(), solver, b.Model(), backends.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%s: %v", b.Model().Name(), err)
	}
	if solution.Status == backends.Infeasible {
		return 0, 0, false
	}
	schedule, err := b.Decode(solution.Values)
	if err != nil || !inst.Check(schedule).Valid() {
		t.Fatalf("%s: %v %v", b.Model().Name(), err, inst.Check(schedule).Err())
	}
	return *solution.Objective, inst.Check(schedule).Objective, true
}

func TestFormulationsAgreeWithEnumeration(t *testing.T) {
	solver := highs.Backend{}
	backendtest.Require(t, solver)
	casetest.Seeded(t, 50, func(t *rapid.T) {
		inst := toutest.Draw(t, 4, 4)
		want, schedule := toutest.Optimum(inst)
		for name, b := range built(inst) {
			claimed, checked, feasible := solve(t, solver, inst, b)
			if feasible != (schedule != nil) {
				t.Fatalf("%s: feasible is %v, but enumeration found %v", name, feasible, want)
			}
			// The solver's own figure may gain from its tolerances.
			slack := 100*toutest.Slack(inst) + 1e-4
			if feasible && (!toutest.Near(inst, checked, want) || claimed < want-slack || claimed > want+slack) {
				t.Fatalf("%s: claimed %v, checked %v, want %v", name, claimed, checked, want)
			}
		}
	})
}

// shifted moves every task a share of the way from its earliest time to its time in a valid schedule.
func shifted(inst *tou.Instance, schedule problems.Schedule, share float64) problems.Schedule {
	moved := inst.Earliest(schedule)
	for i := range moved {
		for _, task := range schedule {
			if early := &moved[i]; task.Job == early.Job {
				early.SetupStart += share * (task.SetupStart - early.SetupStart)
				early.Start += share * (task.Start - early.Start)
				early.End += share * (task.End - early.End)
			}
		}
	}
	return moved
}

func TestValidSchedulesEncode(t *testing.T) {
	casetest.Seeded(t, 400, func(t *rapid.T) {
		inst := toutest.Draw(t, 5, 6)
		// The optimum under other prices is an arbitrary schedule under these.
		_, schedule := toutest.Optimum(inst)
		if schedule == nil {
			return
		}
		for k := range inst.Tariff {
			inst.Tariff[k].Price = float64(k*7%5 - 1)
		}
		schedule = shifted(inst, schedule, rapid.SampledFrom([]float64{0, 1, 0.37}).Draw(t, "share"))
		want := inst.Check(schedule).Objective
		for name, b := range built(inst) {
			point, err := b.Encode(schedule)
			if err == nil {
				err = b.Model().Check(point, 1e-7)
			}
			got := b.Model().ObjectiveValue(point)
			if retimed := name == "timeindexed" && got < want; err != nil || !retimed && !toutest.Near(inst, got, want) {
				t.Fatalf("%s: got %v and %v, want %v", name, got, err, want)
			}
		}
	})
}

// These include the two cases on which the printed models fail.
func TestTinyReferenceCases(t *testing.T) {
	solver := highs.Backend{}
	backendtest.Require(t, solver)
	for _, c := range casetest.Cases(t, "tou", "tiny") {
		inst := casetest.Load[tou.Instance](t, c.Path)
		for name, b := range built(inst) {
			claimed, checked, _ := solve(t, solver, inst, b)
			if !casetest.Near(claimed, c.Optimum) || !casetest.Near(checked, c.Optimum) {
				t.Errorf("%s on %s: claimed %v, checked %v, want %v", name, c.Name, claimed, checked, c.Optimum)
			}
		}
	}
}

func TestOversizedGridIsReportedBeforeBuilding(t *testing.T) {
	inst := &tou.Instance{
		Tariff: []tou.Period{{Length: 1e6, Price: 1}}, Operations: []tou.Operation{{Job: "J", Machine: "M", Time: 7}},
	}
	_, err := toumip.Formulations()[0].Plan(inst, formulations.Options{})
	if err == nil || !strings.Contains(err.Error(), "1000000 steps") {
		t.Errorf("got %v, want the number of steps", err)
	}
}

// The relaxation of this instance is fractional, and lp_solve's tree is endless
// unless it branches on the assignments first.
func TestLPSolveBranchesOnAssignments(t *testing.T) {
	solver := lpsolve.Backend{}
	backendtest.Require(t, solver)
	inst := casetest.Must(tou.Generate(tou.Config{Jobs: 4, Machines: 2, Seed: 1}))
	inst.TimeUnit = "hour"
	want, _ := toutest.Optimum(inst)
	for name, b := range built(inst) {
		if _, checked, _ := solve(t, solver, inst, b); !toutest.Near(inst, checked, want) {
			t.Errorf("%s: got %v, want %v", name, checked, want)
		}
	}
}
