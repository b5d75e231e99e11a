package milp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/problems/flowshop"
)

func ExamplePareto() {
	shop := &flowshop.Instance{
		Speeds: []flowshop.Speed{
			{Machine: "oven", Speed: "hot", Factor: 2, Power: 6},
			{Machine: "oven", Speed: "normal", Factor: 1, Power: 2},
		},
		Operations: []flowshop.Operation{
			{Job: "rolls", Machine: "oven", Time: new(20.0)},
			{Job: "loaves", Machine: "oven", Time: new(40.0)},
		},
	}
	front, err := milp.Pareto(context.Background(), shop,
		milp.FrontOptions{Options: milp.Options{Method: "search", Iterations: 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range front.Points {
		fmt.Println(point.Terms)
	}
	// Output:
	// map[energy_cost:180 makespan:30]
	// map[energy_cost:160 makespan:40]
	// map[energy_cost:140 makespan:50]
	// map[energy_cost:120 makespan:60]
}
