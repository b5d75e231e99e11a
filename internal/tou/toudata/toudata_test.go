package toudata_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toutest"
	"example.com/milp/problems/tou"
)

// inOrder puts every job on the first machine.
func inOrder(shop *toudata.Shop) toudata.Plan {
	plan := make(toudata.Plan, len(shop.Machines))
	for job := range shop.Jobs {
		plan[0] = append(plan[0], toudata.Visit{Job: job})
	}
	return plan
}

func TestTimingIsExact(t *testing.T) {
	casetest.Seeded(t, 3000, func(t *rapid.T) {
		inst := toutest.Draw(t, 6, 12)
		order := inst.Operations[:min(7, len(inst.Operations))]
		for i := range order {
			order[i].Job, order[i].Machine = strconv.Itoa(i), "M"
		}
		inst.Operations = order
		want, schedule := toutest.Time(inst, order)
		if schedule == nil {
			return
		}
		shop := toudata.New(inst)
		plan := inOrder(shop)
		shop.NewTimer().TimePlan(plan)
		got := inst.Check(shop.Schedule(plan))
		if !got.Valid() || !toutest.Near(inst, got.Objective, want) || !toutest.Near(inst, shop.Cost(plan), want) {
			t.Fatalf("got %+v and %v, want %v", got, shop.Cost(plan), want)
		}
		if step := shop.Granularity; step > 0 && !toutest.Near(inst, step*math.Round(want/step), want) {
			t.Fatalf("the granularity %v does not divide the optimum %v", step, want)
		}
	})
}

func TestPackerFillsMachinesExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	inst := &tou.Instance{Tariff: []tou.Period{{Length: 500}}}
	const machines = 8
	for home := range machines {
		for left := 500; left > 0; {
			length := min(left, 30+random.IntN(120))
			job := strconv.Itoa(home*1000 + left)
			for machine := range machines {
				inst.Operations = append(inst.Operations, tou.Operation{
					Job: job, Machine: strconv.Itoa(machine), Time: float64(length),
				})
			}
			left -= length
		}
	}
	shop := toudata.New(inst)
	packer := shop.NewPacker(func(_, _ int) float64 { return random.Float64() })
	if !packer.Repair(5_000_000, random) {
		t.Fatal("found no packing")
	}
	if err := inst.Check(shop.Schedule(packer.Plan())).Err(); err != nil {
		t.Error(err)
	}
}

func BenchmarkTimeMachine(b *testing.B) {
	inst := casetest.Must(tou.Generate(tou.Config{Jobs: 12, Machines: 1, Tariff: "tou2"}))
	shop := toudata.New(inst)
	plan, timer := inOrder(shop), shop.NewTimer()
	b.ReportAllocs()
	for b.Loop() {
		timer.TimePlan(plan)
	}
}
