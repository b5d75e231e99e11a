package formulations_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// A schedule is a point of the model, at the same cost.
func Example() {
	shop := &tou.Instance{
		Tariff:     []tou.Period{{Length: 4, Price: 0.30}, {Length: 3, Price: 0.10}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: 3, Power: 40}},
	}
	built, err := milp.Formulate(context.Background(), shop, milp.Options{Formulation: "pdsm1"})
	if err != nil {
		log.Fatal(err)
	}
	point, err := built.Encode(problems.Schedule{{Job: "anneal", Machine: "oven", SetupStart: 4, Start: 4, End: 7}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f, %v\n", built.Model().ObjectiveValue(point), built.Model().Check(point, 1e-9))
	// Output: 12.00, <nil>
}
