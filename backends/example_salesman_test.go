package backends_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// A travelling salesman, after Dantzig, Fulkerson and Johnson. Of the rows that forbid a subtour, one for each
// subset of the cities, only those that some point breaks are added.
func ExampleLive_SolveLazy() {
	// Three villages of three houses each, so that three short loops are the cheapest way to leave every house.
	cities := [][2]float64{{0, 0}, {0, 3}, {4, 0}, {20, 0}, {24, 0}, {24, 3}, {12, 12}, {10, 16}, {14, 16}}
	n := len(cities)

	m := model.New("salesman")
	next := m.Family("next", model.Binary(), n, n)
	for i, from := range cities {
		m.Fix(next.At(i, i), 0)
		m.Add(model.Sum(next.Row(i)...).Eq(1)).Named("leave", i)
		m.Add(model.Sum(next.Column(i)...).Eq(1)).Named("enter", i)
		for j, to := range cities {
			m.SetCost(next.At(i, j), math.Hypot(from[0]-to[0], from[1]-to[1]))
		}
	}

	subtours := func(point []float64) (rows []model.Constraint) {
		for _, loop := range loops(next, n, point) {
			var inside model.Builder
			for _, i := range loop {
				for _, j := range loop {
					inside.Add(1, next.At(i, j))
				}
			}
			if len(loop) < n {
				rows = append(rows, inside.Expr().Le(float64(len(loop)-1)))
			}
		}
		return rows
	}

	live := backends.NewLive(highs.Backend{}, m)
	defer live.Close()
	s, err := live.SolveLazy(context.Background(), subtours, backends.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d loop of length %.2f\n", s.Status, len(loops(next, n, s.Values)), *s.Objective)
	// Output: optimal: 1 loop of length 69.87
}

// loops follows each city to the next, until it is back.
func loops(next model.Family, n int, point []float64) (all [][]int) {
	seen := make([]bool, n)
	for city := range n {
		var loop []int
		for !seen[city] {
			seen[city], loop = true, append(loop, city)
			city = slices.IndexFunc(next.Row(city), func(v model.Var) bool { return v.Value(point) == 1 })
		}
		if loop != nil {
			all = append(all, loop)
		}
	}
	return all
}
