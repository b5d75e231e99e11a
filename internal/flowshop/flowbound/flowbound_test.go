package flowbound

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
)

func TestBoundsNeverPassTheOptimum(t *testing.T) {
	shape := flowtest.Shape{Jobs: 3, Machines: 3, Speeds: 2, Scales: []float64{1, 1e6, 1e-3, math.Pi}}
	casetest.Seeded(t, 150, func(t *rapid.T) {
		inst := flowtest.Instance(t, shape)
		shop, optimum := flowdata.New(inst), flowtest.Optimum(inst)
		menu := shop.Menu(shop.Weights)
		line := menu.FastestLine()
		ofMakespan := menu.PerMakespan*float64(Makespan(line))*line.Tick + menu.LeastRates()
		if lagrangian, _ := Lagrangian(menu); !flowtest.AtMost(max(lagrangian, ofMakespan), optimum, 1e-9) {
			t.Fatalf("the bounds are %v and %v, and the optimum %v", lagrangian, ofMakespan, optimum)
		}
	})
}

func TestMakespanBoundHoldsAndIsExactOnTwoMachines(t *testing.T) {
	casetest.Seeded(t, 100, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 6, Machines: 5})
		inst.MakespanWeight, inst.EnergyWeight = new(1.0), 0
		line, optimum := flowdata.New(inst).FrontMenu().FastestLine(), int32(flowtest.Optimum(inst))
		if bound := Makespan(line); bound > optimum || line.Machines <= 2 && bound != optimum {
			t.Fatalf("the bound is %d, and the optimum %d", bound, optimum)
		}
	})
}
