package hybridsearch_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/hybridsearch"
	"example.com/milp/problems/hybridflow"
)

// Two jobs are due together on one machine, so the long one ends early by the length of the short one.
func Example() {
	inst := &hybridflow.Instance{
		Jobs: []hybridflow.Job{{Job: "long", Due: 20}, {Job: "short", Due: 20, TardinessWeight: new(2.0)}},
		Operations: []hybridflow.Operation{
			{Job: "long", Stage: 1, Machine: "press", Time: 8}, {Job: "short", Stage: 1, Machine: "press", Time: 3},
		},
	}
	run := heuristics.NewRun(heuristics.Settings{Threads: 1, Iterations: 10})
	if err := hybridsearch.Methods()[0].Solve(context.Background(), inst, run); err != nil {
		log.Fatal(err)
	}
	for _, task := range run.Best().Schedule {
		fmt.Println(task.Job, task.Start, task.End)
	}
	fmt.Println("cost", run.Best().Cost, "bound", run.Bound())
	// Output:
	// long 9 17
	// short 17 20
	// cost 3 bound 3
}
