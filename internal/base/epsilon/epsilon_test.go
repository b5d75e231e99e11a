package epsilon_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/internal/base/epsilon"
)

func TestAsManyPointsAsAskedForOrAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		// Squares crowd one end, so that evenly spaced limits repeat points.
		costs := random.Perm(30)[:2+random.IntN(12)]
		for i, cost := range costs {
			costs[i] = cost*cost - 100
		}
		slices.Sort(costs)
		lowest, highest := costs[0], costs[len(costs)-1]
		points, found, solves := []int{0, 2, 3, 5, 10}[random.IntN(5)], map[int]bool{lowest: true, highest: true}, 0
		between := epsilon.Range{Highest: float64(highest), Lowest: float64(lowest), Resolution: 0.5}
		between.Trace(points, func(limit float64, _ int) (float64, bool) {
			above := slices.IndexFunc(costs, func(cost int) bool { return float64(cost) > limit })
			found[costs[above-1]], solves = true, solves+1
			return float64(costs[above-1]), true
		})
		want := len(costs)
		if points > 0 {
			want = min(want, points)
		}
		if len(found) != want || solves > 3*want {
			t.Fatalf("%d points of %v: got %v in %d solves", points, costs, found, solves)
		}
	}
}
