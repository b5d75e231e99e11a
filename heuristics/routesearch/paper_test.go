package routesearch

import (
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/multiroute"
)

func TestPaperMethodsPriceTrulyImproveAndRepeat(t *testing.T) {
	inst, _ := multiroute.Generate(multiroute.Config{})
	for _, method := range Methods()[1:] {
		problemtest.TryMethod(t, method, inst)
	}
}

func TestPaperFrontsHoldTrueTradeOffs(t *testing.T) {
	inst, _ := multiroute.Generate(multiroute.Config{Jobs: 5})
	for _, method := range FrontMethods()[1:] {
		if points := problemtest.Front(t, method, inst, heuristics.Settings{Iterations: 10}); len(points) < 2 {
			t.Errorf("%s gives %d points", method.Name, len(points))
		}
	}
}

func TestKeysPickRoutesAndOrder(t *testing.T) {
	keys := newKeyDecoder(routedata.New(&multiroute.Instance{Operations: []multiroute.Operation{
		{Job: "A", Route: "long", Step: 1, Machine: "M", Time: 2}, {Job: "A", Route: "long", Step: 2, Machine: "N", Time: 3},
		{Job: "A", Route: "short", Step: 1, Machine: "N", Time: 9}, {Job: "B", Step: 1, Machine: "M", Time: 4},
	}}))
	keys.objective = func(makespan, _ float64) float64 { return makespan }
	for want, position := range map[float64][]float64{
		6: {-1, 0, 0.1, 0.2, 0.3}, // A's long route, then B on M from 2 to 6
		9: {1, 1, 0.1, 0.2, 0.3},  // A's short route, whose second key is spare
	} {
		if got := keys.cost(position); got != want {
			t.Errorf("%v gives the makespan %v, want %v", position, got, want)
		}
		if allocations := testing.AllocsPerRun(3, func() { keys.cost(position) }); allocations > 0 {
			t.Errorf("decoding allocates %v times", allocations)
		}
	}
}

func BenchmarkKeyDecoder(b *testing.B) {
	inst, _ := multiroute.Generate(multiroute.Config{Jobs: 100, Machines: 20})
	keys := newKeyDecoder(routedata.New(inst))
	keys.objective = func(makespan, _ float64) float64 { return makespan }
	position, random := make([]float64, keys.dimensions()), heuristics.NewRun(heuristics.Settings{}).Rand(0)
	for d := range position {
		position[d] = 2*random.Float64() - 1
	}
	for b.Loop() {
		keys.cost(position)
	}
}
