package routemip_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/formulations/routemip"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

func Example() {
	inst, _ := multiroute.Generate(multiroute.Config{Jobs: 3})
	for _, formulation := range routemip.Formulations() {
		built, err := formulation.Build(context.Background(), inst, formulations.Options{})
		_, weighsTwo := built.(formulations.TradeOff)
		fmt.Println(formulation.Name, weighsTwo, err)
	}
	// Output:
	// disjunctive-cuts true <nil>
	// disjunctive true <nil>
}

func TestFormulationsEqualBruteForce(t *testing.T) {
	problemtest.ProveDraws(t, routemip.Formulations(), 60, jobtest.DrawRoutes)
}

func TestReferenceCases(t *testing.T) {
	problemtest.ProveCases[multiroute.Instance](t, routemip.Formulations())
}

func TestFT06(t *testing.T) {
	text := casetest.Must(os.ReadFile(casetest.Path(t, "data", "jobshop", "ft06.txt")))
	numbers := strings.Fields(regexp.MustCompile(`#.*`).ReplaceAllString(string(text), ""))[2:]
	inst := &multiroute.Instance{}
	for i := range 36 {
		inst.Operations = append(inst.Operations,
			multiroute.Operation{
				Job: strconv.Itoa(i / 6), Step: i % 6, Machine: numbers[2*i], Time: casetest.Number(numbers[2*i+1]),
			})
	}
	problemtest.Trials(t, routemip.Formulations())[0].Prove(t, inst, nil, 55)
}

func TestAFrontKeepsWhatTheIncumbentBeats(t *testing.T) {
	inst := &multiroute.Instance{Operations: []multiroute.Operation{
		{Job: "A", Route: "fast", Machine: "M", Time: 2e6, EnergyRate: new(5.0)},
		{Job: "A", Route: "thrifty", Machine: "M", Time: 6e6, EnergyRate: new(1.0)},
	}}
	fast := problems.Schedule{{Job: "A", Route: "fast", Machine: "M", End: 2e6}}
	for _, trial := range problemtest.Trials(t, routemip.Formulations()) {
		built := casetest.Must(trial.Formulation.Build(t.Context(), inst,
			formulations.Options{Front: true, Incumbent: fast, Cutoff: 2e6}))
		makespan, energy := built.(formulations.TradeOff).Objectives()
		built.Model().Minimize(energy.PlusTimes(0.01, makespan))
		solution, err := backends.Solve(t.Context(), trial.Backend, built.Model(), backends.Options{})
		if err != nil || !problemtest.Near(energy.Value(solution.Values), 6e6) ||
			!problemtest.Near(makespan.Value(solution.Values), 6e6) {
			t.Errorf("%s: got %+v, %v", trial.Formulation.Name, solution, err)
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	inst, _ := multiroute.Generate(multiroute.Config{})
	formulation := routemip.Formulations()[0]
	if _, err := formulation.Build(casetest.Ended(), inst, formulations.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("building after the end gives %v", err)
	}
	built, _ := formulation.Build(t.Context(), inst, formulations.Options{})
	if _, err := built.Decode([]float64{1}); err == nil {
		t.Error("a short point was decoded")
	}
	if _, err := built.Encode(problems.Schedule{{Job: "stranger"}}); err == nil {
		t.Error("an unknown job was encoded")
	}
}
