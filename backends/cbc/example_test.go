package cbc_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/cbc"
	"example.com/milp/model"
)

func Example() {
	m := model.New("")
	batch := m.Var("batch", model.SemiContinuous(20, 80))
	m.Add(batch.Ge(5))
	m.Minimize(batch)
	s, err := backends.Solve(context.Background(), cbc.Backend{}, m, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.0f\n", s.Status, *s.Objective)
	// Output: optimal 20
}
