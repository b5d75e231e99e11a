package lpsolve_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/model"
)

func Example() {
	m := model.New("")
	flour := m.Var("flour", model.NonNegative())
	oven := m.Add(flour.Times(2).Le(10))
	m.Maximize(flour.Times(3))
	s, err := backends.Solve(context.Background(), lpsolve.Backend{}, m, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f, and %.1f for one more hour\n", *s.Objective, s.Dual(oven))
	// Output: 15.0, and 1.5 for one more hour
}
