package sa_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics/sa"
)

// Order five jobs on one machine for the least sum of their ends.
func Example() {
	problem := sa.Problem[[]int]{
		Start: []int{9, 4, 7, 1, 3},
		Cost: func(times []int) float64 {
			end, sum := 0, 0
			for _, time := range times {
				end += time
				sum += end
			}
			return float64(sum)
		},
		Neighbor: func(times []int, random *rand.Rand) []int {
			next := slices.Clone(times)
			a, b := random.IntN(len(next)), random.IntN(len(next))
			next[a], next[b] = next[b], next[a]
			return next
		},
	}
	fmt.Println(sa.Minimize(context.Background(), problem, sa.Settings{}, rand.New(rand.NewPCG(1, 1))))
	// Output: [1 3 4 7 9] 52
}
