package tousearch_test

import (
	"context"
	"fmt"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/tousearch"
	"example.com/milp/problems/tou"
)

func Example() {
	inst := &tou.Instance{
		Tariff: []tou.Period{{Length: 2, Price: 0.30}, {Length: 3, Price: 0.10}},
		Operations: []tou.Operation{
			{Job: "casing", Machine: "mill", Time: 3, Power: 40},
			{Job: "bracket", Machine: "mill", Time: 2, Power: 10},
		},
	}
	run := heuristics.NewRun(heuristics.Settings{Gap: 1e-6})
	if err := tousearch.Methods()[0].Solve(context.Background(), inst, run); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%s first, cost %.2f, bound %.2f\n", run.Best().Schedule[0].Job, run.Best().Cost, run.Bound())
	// Output: bracket first, cost 18.00, bound 18.00
}
