package pso_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics/pso"
)

// Find the point nearest to (3, −2).
func Example() {
	distance := func(x []float64) float64 { return math.Hypot(x[0]-3, x[1]+2) }
	problem := pso.Problem{Dimensions: 2, Lower: -10, Upper: 10, Cost: distance}
	best, cost := pso.Minimize(context.Background(), problem, pso.Settings{}, rand.New(rand.NewPCG(1, 1)))
	fmt.Printf("%.3f at distance %.3f\n", best, cost)
	// Output: [3.000 -2.000] at distance 0.000
}
