package conflict_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/conflict"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

func ExampleFind() {
	m := model.New("bakery")
	bread, cake := m.Var("bread", model.NonNegative()), m.Var("cake", model.NonNegative())
	m.Add(bread.Plus(cake).Le(100)).Named("shelf")
	m.Add(bread.PlusTimes(3, cake).Le(50)).Named("oven")
	m.Add(cake.Ge(20)).Named("wedding")

	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	found, err := conflict.Find(context.Background(), solver, m, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found)
	// Output:
	// These cannot all hold; without any one of them, the rest can:
	//   oven: bread + 3 cake <= 50
	//   wedding: cake >= 20
	//   bound: bread >= 0
}
