package routesearch

import (
	"context"
	"reflect"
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
		run := heuristics.NewRun(heuristics.Settings{Iterations: 10})
		if err := method.Solve(context.Background(), inst, run); err != nil || len(run.Front.Points()) < 2 {
			t.Fatalf("%s: %d points, error %v", method.Name, len(run.Front.Points()), err)
		}
		for _, point := range run.Front.Points() {
			want := map[string]float64{"makespan": point.First, "energy_cost": point.Second}
			if got := inst.Check(point.Solution); !got.Valid() || !reflect.DeepEqual(got.Terms, want) {
				t.Errorf("%s: the checker says %+v of %v", method.Name, got, want)
			}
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
