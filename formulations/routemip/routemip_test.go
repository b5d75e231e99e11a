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

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/formulations/routemip"
	"example.com/milp/internal/casetest"
	"example.com/milp/internal/shoptest"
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

// tinyShop gives an instance, and its operations by job and route.
func tinyShop(t *rapid.T) (*multiroute.Instance, [][][]multiroute.Operation) {
	draw := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "") }
	scale := rapid.SampledFrom([]float64{1, 1, 1e-3, 1e6, 1.0 / 3}).Draw(t, "scale")
	inst := &multiroute.Instance{MakespanWeight: new(float64(draw(0, 3))), EnergyWeight: float64(draw(0, 3)) / 4}
	for _, machine := range []string{"0", "1", "2"} {
		inst.Machines = append(inst.Machines, multiroute.Machine{Machine: machine, EnergyRate: float64(draw(0, 4))})
	}
	jobs := make([][][]multiroute.Operation, 3-draw(0, 2))
	for j := range jobs {
		jobs[j] = make([][]multiroute.Operation, draw(1, 2))
		for r := range jobs[j] {
			for step := range draw(1, 3-j/2) {
				op := multiroute.Operation{
					Job: strconv.Itoa(j), Route: strconv.Itoa(r), Step: step, Machine: strconv.Itoa(draw(0, 2)), Time: scale * float64(9-draw(0, 9)),
				}
				jobs[j][r], inst.Operations = append(jobs[j][r], op), append([]multiroute.Operation{op}, inst.Operations...)
			}
		}
	}
	return inst, jobs
}

// bruteForce gives the shortest schedule of every choice of routes.
func bruteForce(jobs [][][]multiroute.Operation) (schedules []problems.Schedule) {
	var counts []int
	for _, routes := range jobs {
		counts = append(counts, len(routes))
	}
	for picks := range shoptest.Choices(counts) {
		var lengths []int
		for j, r := range picks {
			lengths = append(lengths, len(jobs[j][r]))
		}
		var best problems.Schedule
		for _, sequence := range shoptest.Interleavings(lengths) {
			var schedule problems.Schedule
			done := make([]int, len(jobs))
			for _, j := range sequence {
				op := jobs[j][picks[j]][done[j]]
				done[j]++
				schedule = shoptest.Append(schedule, problems.Task{Job: op.Job, Route: op.Route, Step: op.Step, Machine: op.Machine}, op.Time)
			}
			if best == nil || schedule.Makespan() < best.Makespan() {
				best = schedule
			}
		}
		schedules = append(schedules, best)
	}
	return schedules
}

func TestFormulationsEqualBruteForce(t *testing.T) {
	trials := shoptest.Trials(t, routemip.Formulations())
	shoptest.Seeded(t, 60, func(t *rapid.T) {
		inst, jobs := tinyShop(t)
		schedules := bruteForce(jobs)
		optimum := inst.Check(schedules[0]).Objective
		for _, schedule := range schedules {
			optimum = min(optimum, inst.Check(schedule).Objective)
		}
		for _, trial := range trials {
			trial.Prove(t, inst, nil, optimum)
			trial.Prove(t, inst, schedules[0], optimum)
		}
	})
}

func TestReferenceCases(t *testing.T) {
	shoptest.ProveCases[multiroute.Instance](t, routemip.Formulations())
}

func TestFT06(t *testing.T) {
	text, err := os.ReadFile(casetest.Path(t, "data", "jobshop", "ft06.txt"))
	if err != nil {
		t.Fatal(err)
	}
	numbers := strings.Fields(regexp.MustCompile(`#.*`).ReplaceAllString(string(text), ""))[2:]
	inst := &multiroute.Instance{}
	for i := range 36 {
		inst.Operations = append(inst.Operations,
			multiroute.Operation{Job: strconv.Itoa(i / 6), Step: i % 6, Machine: numbers[2*i], Time: casetest.Number(numbers[2*i+1])})
	}
	shoptest.Trials(t, routemip.Formulations())[0].Prove(t, inst, nil, 55)
}

func TestAFrontKeepsWhatTheIncumbentBeats(t *testing.T) {
	inst := &multiroute.Instance{Operations: []multiroute.Operation{
		{Job: "A", Route: "fast", Machine: "M", Time: 2e6, EnergyRate: new(5.0)},
		{Job: "A", Route: "thrifty", Machine: "M", Time: 6e6, EnergyRate: new(1.0)},
	}}
	fast := problems.Schedule{{Job: "A", Route: "fast", Machine: "M", End: 2e6}}
	for _, trial := range shoptest.Trials(t, routemip.Formulations()) {
		built, err := trial.Formulation.Build(t.Context(), inst, formulations.Options{Front: true, Incumbent: fast, Cutoff: 2e6})
		if err != nil {
			t.Fatal(err)
		}
		makespan, energy := built.(formulations.TradeOff).Objectives()
		built.Model().Minimize(energy.PlusTimes(0.01, makespan))
		solution, err := backends.Solve(t.Context(), trial.Backend, built.Model(), backends.Options{})
		if err != nil || !shoptest.Near(energy.Value(solution.Values), 6e6) || !shoptest.Near(makespan.Value(solution.Values), 6e6) {
			t.Errorf("%s: got %+v, %v", trial.Formulation.Name, solution, err)
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	inst, _ := multiroute.Generate(multiroute.Config{})
	formulation := routemip.Formulations()[0]
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := formulation.Build(ended, inst, formulations.Options{}); !errors.Is(err, context.Canceled) {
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
