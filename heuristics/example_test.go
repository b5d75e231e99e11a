package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/heuristics"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// A heuristic of your own gets the time limit, the checker and the reports for free.
func ExampleNewMethod() {
	backToBack := heuristics.NewMethod("back-to-back", "runs the jobs in the order given",
		func(_ context.Context, inst *tou.Instance, run *heuristics.Run, _ struct{}) error {
			var schedule problems.Schedule
			for _, op := range inst.Operations {
				free := schedule.Makespan()
				schedule = append(schedule,
					problems.Task{Job: op.Job, Machine: op.Machine, SetupStart: free, Start: free, End: free + op.Time})
			}
			run.Offer(inst.Check(schedule).Objective, func() problems.Schedule { return schedule })
			return nil
		})

	shop := &tou.Instance{
		Tariff:     []tou.Period{{Length: 4, Price: 0.30}, {Length: 3, Price: 0.10}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: 3, Power: 40}},
	}
	result, err := milp.Solve(context.Background(), shop, milp.Options{Heuristic: &backToBack})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %.2f\n", result.Status, *result.Objective)
	// Output: feasible at 36.00
}
