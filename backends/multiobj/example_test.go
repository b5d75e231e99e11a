package multiobj_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/multiobj"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

// routes chooses one of four routes, by hours and by litres.
func routes() (m *model.Model, hours, litres multiobj.Objective) {
	m = model.New("routes")
	route := m.Family("route", model.Binary(), 4).All()
	m.Add(model.Sum(route...).Eq(1))
	hours.Expr, litres.Expr = model.Dot([]float64{2, 2, 4, 5}, route), model.Dot([]float64{60, 50, 45, 20}, route)
	return m, hours, litres
}

func ExampleLexicographic() {
	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	m, hours, litres := routes()
	s, err := multiobj.Lexicographic(context.Background(), solver, m, []multiobj.Objective{hours, litres},
		backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, s.Value(hours.Expr), s.Value(litres.Expr))
	// Output: optimal 2 50
}

// No weighted sum of the two objectives finds the middle point.
func ExamplePareto() {
	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	m, hours, litres := routes()
	front, err := multiobj.Pareto(context.Background(), solver, m, hours, litres, multiobj.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range front.Points {
		fmt.Println(point.Objectives)
	}
	fmt.Println("proven:", front.Proven)
	// Output:
	// [2 50]
	// [4 45]
	// [5 20]
	// proven: true
}
