package milp_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func Example() {
	shop := &tou.Instance{
		Tariff: []tou.Period{{Length: 4, Price: 0.30}, {Length: 3, Price: 0.10}},
		Operations: []tou.Operation{
			{Job: "anneal", Machine: "oven", Time: 3, Power: 40},
			{Job: "temper", Machine: "oven", Time: 4, Power: 10},
		},
	}
	result, err := milp.Solve(context.Background(), shop, milp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %.2f\n", result.Status, *result.Objective)
	// Output: optimal at 24.00
}

func ExampleCheck() {
	shop := &tou.Instance{
		Tariff:     []tou.Period{{Length: 8, Price: 0.25}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: 3, Power: 40}},
	}
	verdict, err := milp.Check(shop, problems.Schedule{{Job: "anneal", Machine: "oven", Start: 0, End: 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Valid(), verdict.Violations[0].Rule)
	// Output: false duration
}
