package backendtest_test

import (
	"fmt"

	"example.com/milp/backends/backendtest"
	"example.com/milp/model"
)

func ExamplePoints() {
	m := model.New("")
	x := m.Family("x", model.Integer(0, 2), 2).All()
	m.Add(model.Sum(x...).Eq(3))
	fmt.Println(backendtest.Points(m))
	// Output: [[1 2] [2 1]]
}
