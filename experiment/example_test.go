package experiment_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/experiment"
	"example.com/milp/problems/tou"
)

func ExampleSweep() {
	shop := &tou.Instance{
		Tariff:     []tou.Period{{Length: 4, Price: 0.30}, {Length: 3, Price: 0.10}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: 3, Power: 40}},
	}
	longer := experiment.ScaleColumns(shop, "operations.time")
	sensitivity, err := experiment.Sweep(context.Background(), longer, []string{"1", "2"}, experiment.SweepOptions{
		Options: milp.Options{Method: "search", Iterations: 10},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range sensitivity.Points {
		fmt.Printf("times × %s: %.0f\n", point.Value, *point.Result.Objective)
	}
	// Output:
	// times × 1: 12
	// times × 2: 48
}
