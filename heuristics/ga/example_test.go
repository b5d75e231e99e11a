package ga_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics/ga"
)

// Split jobs between two machines. Bit j of a genome is job j's machine.
func Example() {
	times := []float64{8, 7, 6, 5, 4, 9, 3, 12}
	problem := ga.Problem[uint8]{
		Random: func(random *rand.Rand) uint8 { return uint8(random.Uint32()) },
		Cost: func(genome uint8) float64 {
			var loads [2]float64
			for j, time := range times {
				loads[genome>>j&1] += time
			}
			return math.Max(loads[0], loads[1])
		},
		Crossover: func(first, second uint8, random *rand.Rand) []uint8 {
			mask := uint8(random.Uint32())
			return []uint8{first&mask | second&^mask}
		},
		Mutate: func(genome uint8, random *rand.Rand) uint8 { return genome ^ 1<<random.IntN(8) },
	}
	best := ga.Minimize(context.Background(), problem, ga.Settings{Size: 20}, rand.New(rand.NewPCG(1, 1)))
	fmt.Println("makespan", best.Cost)
	// Output: makespan 27
}
