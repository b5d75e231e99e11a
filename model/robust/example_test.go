package robust_test

import (
	"fmt"

	"example.com/milp/model"
	"example.com/milp/model/robust"
)

// Own machines take 10 days, or 30 if they break down. A subcontractor always takes 16.
func Example() {
	m := model.New("make or buy")
	buy := m.Var("buy", model.Binary())
	objective, err := robust.Add(m, []robust.Scenario{
		{Probability: 0.8, Cost: buy.Not().Times(10).PlusTimes(16, buy)},
		{Probability: 0.2, Cost: buy.Not().Times(30).PlusTimes(16, buy)},
	}, nil, robust.Weights{Worst: 0.4, Deviation: 0.8})
	if err != nil {
		panic(err)
	}
	m.Minimize(objective.Total)

	for choice, name := range []string{"make", "buy"} {
		point := make([]float64, m.NumVars())
		point[buy.Index()] = float64(choice)
		objective.Complete(point)
		fmt.Printf("%s: expected %.1f, worst %.1f, deviation %.1f, objective %.2f\n", name,
			objective.Expected.Value(point), objective.Worst.Value(point), objective.Deviation.Value(point),
			m.ObjectiveValue(point))
	}
	// Output:
	// make: expected 14.0, worst 30.0, deviation 6.4, objective 31.12
	// buy: expected 16.0, worst 16.0, deviation 0.0, objective 22.40
}
