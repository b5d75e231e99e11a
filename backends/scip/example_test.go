package scip_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/scip"
	"example.com/milp/model"
)

func Example() {
	m := model.New("")
	trucks := m.Var("trucks", model.Integer(0, 10))
	m.Add(trucks.Times(12).Ge(50))
	m.Minimize(trucks)
	s, err := backends.Solve(context.Background(), scip.Backend{}, m,
		backends.Options{Params: map[string]string{"presolving/maxrounds": "0"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, s.Value(trucks))
	// Output: optimal 5
}
