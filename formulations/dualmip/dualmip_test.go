package dualmip_test

import (
	"context"
	"fmt"
	"testing"

	"example.com/milp/formulations"
	"example.com/milp/formulations/dualmip"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

func Example() {
	inst, _ := dualresource.Generate(dualresource.Config{Jobs: 3})
	for _, formulation := range dualmip.Formulations() {
		built, err := formulation.Build(context.Background(), inst, formulations.Options{})
		fmt.Println(formulation.Name, built.Model().IsMIP(), err)
	}
	// Output:
	// rssp-cuts true <nil>
	// rssp true <nil>
}

func TestFormulationsEqualBruteForce(t *testing.T) {
	problemtest.ProveDraws(t, dualmip.Formulations(), 50, jobtest.DrawDual)
}

func TestReferenceCases(t *testing.T) {
	problemtest.ProveCases[dualresource.Instance](t, dualmip.Formulations())
}

func TestNoRepairIsInventedToLowerTheDeviation(t *testing.T) {
	// The load breaks the machine exactly once or twice, so the delays are 4 and 8,
	// the mean 6 and the deviation 2. One more repair in the first scenario would
	// cost 2 and save 10. The idle machine offers the same temptation.
	inst := &dualresource.Instance{
		DeviationWeight: 5,
		Machines:        []dualresource.Machine{{Machine: "M", RepairTime: 4}, {Machine: "idle", RepairTime: 4}},
		Operations: []dualresource.Operation{
			{Job: "A", Machine: "M", Time: 10}, {Job: "A", Machine: "idle", Time: 100.0 / 3},
		},
		Scenarios: []dualresource.Scenario{{Scenario: "a", Probability: 0.5}, {Scenario: "b", Probability: 0.5}},
		Breakdowns: []dualresource.Breakdown{
			{Scenario: "a", Machine: "M", Rate: 0.1}, {Scenario: "b", Machine: "M", Rate: 0.2},
			{Scenario: "a", Machine: "idle", Rate: 0.1},
		},
	}
	for _, trial := range problemtest.Trials(t, dualmip.Formulations()) {
		trial.Prove(t, inst, nil, 10+6+5*2)
	}
}

func TestAWorkerIsNotBookedTwiceOnDifferentMachines(t *testing.T) {
	inst := &dualresource.Instance{Operations: []dualresource.Operation{
		{Job: "A", Machine: "M", Worker: "W", Time: 3}, {Job: "B", Machine: "N", Worker: "W", Time: 5},
	}}
	for _, trial := range problemtest.Trials(t, dualmip.Formulations()) {
		trial.Prove(t, inst, nil, 8)
	}
}
