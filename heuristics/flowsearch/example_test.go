package flowsearch_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/flowsearch"
	"example.com/milp/problems/flowshop"
)

func Example() {
	inst := &flowshop.Instance{Operations: []flowshop.Operation{
		{Job: "table", Machine: "saw", Time: new(5.0)}, {Job: "table", Machine: "paint", Time: new(2.0)},
		{Job: "shelf", Machine: "saw", Time: new(1.0)}, {Job: "shelf", Machine: "paint", Time: new(6.0)},
	}}
	search, run := flowsearch.Methods()[0], heuristics.NewRun(heuristics.Settings{})
	if err := search.Solve(context.Background(), inst, run); err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Best().Schedule[0].Job, "first: makespan", run.Best().Cost, "and bound", run.Bound())
	// Output: shelf first: makespan 9 and bound 9
}
