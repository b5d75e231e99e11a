package problems_test

import (
	"errors"
	"fmt"

	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func ExampleFaults() {
	var inst problems.Instance = &tou.Instance{
		Tariff:     []tou.Period{{Length: 8, Price: 0.25}},
		Operations: []tou.Operation{{Job: "anneal", Machine: "oven", Time: -3, Power: 40}},
	}
	faults, _ := errors.AsType[problems.Faults](inst.Validate())
	fmt.Println(faults[0])
	// Output:
	// table operations, row 1 (job "anneal", machine "oven"), column time: found -3, expected a number that is above 0
}
