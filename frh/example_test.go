package frh_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends/solvers"
	"example.com/milp/frh"
	"example.com/milp/model"
)

// lotSizing meets each period's demand from production or from stock. A setup
// costs 100, and holding a unit for a period costs 1.
func lotSizing(demand ...float64) *model.Model {
	m := model.New("lot sizing")
	setup := m.Family("setup", model.Binary(), len(demand)).All()
	made := m.Family("made", model.Continuous(0, 150), len(demand)).All()
	stock := m.Family("stock", model.NonNegative(), len(demand)).All()
	for t := range demand {
		supply := made[t].Expr()
		if t > 0 {
			supply = supply.Plus(stock[t-1])
		}
		m.Add(supply.Minus(stock[t]).Eq(demand[t]))
		m.AddIf(made[t].Le(0), setup[t].Not())
	}
	m.Minimize(model.Sum(setup...).Times(100).Plus(model.Sum(stock...)))
	return m
}

func Example() {
	m := lotSizing(40, 60, 30, 90, 20, 70, 50, 40)
	periods, err := frh.ByPattern(m, `setup\((\d+)\)`)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := solvers.Best()
	if err != nil {
		log.Fatal(err)
	}
	result, err := frh.Solve(context.Background(), solver, m, periods, frh.Options{Window: 4, Overlap: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at a cost of %.0f\n", result.Status, *result.Objective)
	// Output: feasible at a cost of 580
}
