package model_test

import (
	"fmt"

	"example.com/milp/model"
)

func Example() {
	m := model.New("assignment")
	assigned := m.Family("assigned", model.Binary(), 2, 2)
	for job := range 2 {
		m.Add(model.Sum(assigned.Row(job)...).Eq(1)).Named("one_machine", job)
	}
	m.Minimize(model.Dot([]float64{4, 2, 3, 5}, assigned.All()))

	point := []float64{0, 1, 1, 1}
	fmt.Println(m.Err(), m.ObjectiveValue(point))
	for _, violation := range m.Violations(point, 1e-6) {
		fmt.Println(violation)
	}
	// Output:
	// <nil> 10
	// row one_machine(1) is 2, above its upper bound 1
}

func ExampleModel_AddEither() {
	m := model.New("two jobs, one machine")
	start := m.Family("start", model.Continuous(0, 10), 2)
	a, b := start.At(0), start.At(1)
	aFirst := m.Var("a_first", model.Binary())
	m.AddEither(aFirst, a.PlusConst(3).LeExpr(b), b.PlusConst(4).LeExpr(a)).Named("no_overlap")

	fmt.Println(m.Check([]float64{0, 3, 1}, 0))
	fmt.Println(m.Check([]float64{2, 0, 0}, 0))
	// Output:
	// <nil>
	// the point is infeasible: row no_overlap_2 is -2, above its upper bound -4
}
