package backends_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

func ExampleSolve() {
	m := model.New("knapsack")
	take := m.Family("take", model.Binary(), 4).All()
	m.Add(model.Dot([]float64{3, 4, 2, 3}, take).Le(7))
	m.Maximize(model.Dot([]float64{10, 13, 7, 8}, take))

	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	s, err := backends.Solve(context.Background(), solver, m, backends.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, *s.Objective, s.Values)
	// Output: optimal 23 [1 1 0 0]
}

func ExampleSolveFixed() {
	m := model.New("plant")
	open, made := m.Var("open", model.Binary()), m.Var("made", model.Continuous(0, 100))
	m.AddIf(made.Le(0), open.Not())
	demand := m.Add(made.Ge(40))
	m.Minimize(open.Times(500).PlusTimes(3, made))

	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	s, err := backends.SolveFixed(context.Background(), solver, m, []float64{1, 40}, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("one more unit costs %.0f\n", s.Dual(demand))
	// Output: one more unit costs 3
}
