package woa_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"example.com/milp/heuristics/woa"
)

// Choose the speed at which time and energy together cost least.
func Example() {
	problem := woa.Problem{
		Dimensions: 1, Lower: 0.5, Upper: 5,
		Cost: func(speed []float64) float64 { return 16/speed[0] + speed[0]*speed[0] },
	}
	best, cost := woa.Minimize(context.Background(), problem, woa.Settings{}, rand.New(rand.NewPCG(1, 1)))
	fmt.Printf("speed %.2f costs %.2f\n", best[0], cost)
	// Output: speed 2.00 costs 12.00
}
