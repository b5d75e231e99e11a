package flowfront

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems/flowshop"
)

func TestEveryEfficientPointOfTheBruteForceIsFound(t *testing.T) {
	shapes := []flowtest.Shape{
		{Jobs: 3, Machines: 3, Speeds: 3}, {Jobs: 5, Machines: 2, Speeds: 2}, {Jobs: 4, Machines: 3, Speeds: 2},
		{Jobs: 3, Machines: 4, Speeds: 2}, {Jobs: 7, Machines: 4, Speeds: 1},
	}
	casetest.Seeded(t, 150, func(t *rapid.T) {
		shape := rapid.SampledFrom(shapes).Draw(t, "shape")
		shape.Scales = []float64{1, 1e6, 1e-3}
		inst := flowtest.Instance(t, shape)
		// Few packings try the knapsacks that only bound.
		s := &shop{Menu: flowdata.New(inst).FrontMenu(), packings: rapid.SampledFrom([]int{1000, 3}).Draw(t, "packings")}
		expect := func(want [2]float64, energyFirst bool, limit float64) {
			got := inst.Check(s.efficient(t.Context(), energyFirst, limit, 0))
			point := [2]float64{got.Terms["makespan"], got.Terms["energy_cost"]}
			if !got.Valid() || !flowtest.SameFront([][2]float64{point}, [][2]float64{want}, 1e-9) {
				t.Fatalf("within %v: got %v, want %v", limit, point, want)
			}
		}
		front, limit := flowtest.Front(inst), math.Inf(1)
		expect(front[len(front)-1], true, limit)
		for i, point := range front {
			if i > 0 {
				limit = (front[i-1][energy] + point[energy]) / 2
			}
			expect(point, false, limit)
		}
	})
}

func TestALineThatCostsNoEnergyNeedsNoSearchAmongTies(t *testing.T) {
	inst := flowtest.Generate(flowshop.Config{Jobs: mostJobs, Machines: 3})
	for i := range inst.Speeds {
		inst.Speeds[i].Power = 0
	}
	for i := range inst.Machines {
		inst.Machines[i].IdlePower = 0
	}
	efficient := For(inst)
	fastest := inst.Check(efficient(t.Context(), false, math.Inf(1), 0)).Terms
	cheapest := inst.Check(efficient(t.Context(), true, math.Inf(1), 0)).Terms
	if !casetest.Near(fastest["makespan"], cheapest["makespan"]) {
		t.Errorf("the front's one point is both %v and %v", fastest, cheapest)
	}
}

func TestLargeAndUncertainShopsAreDeclined(t *testing.T) {
	for _, config := range []flowshop.Config{
		{Jobs: mostJobs + 1, Machines: 2}, {Jobs: 3, Machines: 4}, {Jobs: 3, Machines: 2, Uncertainty: 0.1},
	} {
		if For(flowtest.Generate(config)) != nil {
			t.Errorf("%+v is taken", config)
		}
	}
}
