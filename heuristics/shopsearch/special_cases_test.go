package shopsearch

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/asjobshop"
	"example.com/milp/internal/shop/projectsearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/shop"
)

// simplified is a tiny shop that has lost most of its rules, so that it is a special case or just fails to be one.
func simplified(seed uint64, asProject bool) *shop.Instance {
	inst, rng := shoptest.Tiny(seed), rand.New(rand.NewPCG(seed, 0))
	drops := func() bool { return rng.IntN(8) > 0 }
	orders := inst.Orders()
	if drops() {
		inst.Shifts, inst.Closed = nil, nil
	}
	if drops() {
		inst.Tariff, inst.PowerCap = nil, nil
	}
	if drops() {
		inst.FlowWeight, inst.MakespanWeight = 0, new(1.5)
	}
	dropsDates, dropsSetups := drops(), drops() || asProject
	if dropsSetups {
		inst.Setups = nil
	}
	dropsWaits := !asProject && drops() // which a project may have
	if dropsWaits {
		inst.Now, inst.Pools, inst.Demands = 0, nil, nil
	}
	if asProject {
		inst.Groups, inst.Shifts, inst.Closed = nil, nil, nil
	}
	inst.Fixed, inst.Routings, inst.Operations = nil, nil, nil
	for j, order := range orders {
		if dropsDates {
			inst.Jobs[j].Due, inst.Jobs[j].Deadline = nil, nil
		}
		if dropsWaits {
			inst.Jobs[j].Release = nil
		}
		step := 0
		for _, way := range order.Ways {
			row := shop.Operation{
				Job: order.Job, Step: way.Step, Machine: way.Machine, Worker: way.Worker, WaitAfter: way.WaitAfter,
				Time: new(way.Time + way.UnitTime*order.Quantity), Power: way.Power, SetupTime: way.SetupTime,
			}
			if dropsSetups {
				row.SetupTime = 0
			}
			if dropsWaits {
				row.WaitAfter = 0
			}
			if asProject {
				row.Machine, row.Worker = "", ""
			}
			if way.Route == order.Ways[0].Route && (!asProject || way.Step != step) {
				inst.Operations, step = append(inst.Operations, row), way.Step
			}
		}
	}
	return inst
}

func TestSpecialCasesAgreeWithTheBruteForce(t *testing.T) {
	solvers := map[string]func(*shopdata.Data, *heuristics.Run) bool{
		"job shop": asjobshop.Solve,
		"project":  projectsearch.Solve,
	}
	for name, solve := range solvers {
		const seeds = 400
		taken := 0
		for seed := range uint64(seeds) {
			inst := simplified(seed, name == "project")
			run := heuristics.NewRun(heuristics.Settings{Threads: 2, Iterations: 2})
			if inst.Validate() != nil || !solve(shopdata.New(inst), run) {
				continue
			}
			taken++
			_, optimum := shoptest.Optimum(inst)
			got := inst.Check(run.Best().Schedule)
			if !got.Valid() || !problemtest.Near(got.Objective, optimum) || !problemtest.Near(run.Best().Cost, optimum) ||
				run.Bound() > optimum+1e-9 {
				t.Fatalf("%s %d: cost %v, bound %v, optimum %v: %+v", name, seed, run.Best().Cost, run.Bound(), optimum, got)
			}
		}
		if taken < seeds/10 {
			t.Errorf("only %d of %d shops were taken for a %s", taken, seeds, name)
		}
	}
}

func randomProject(jobs, pools int) *shop.Instance {
	inst, rng := &shop.Instance{}, rand.New(rand.NewPCG(1, 2))
	for k := range pools {
		inst.Pools = append(inst.Pools, shop.Pool{Pool: strconv.Itoa(k), Capacity: 2.05})
	}
	for j := range jobs {
		job := strconv.Itoa(j)
		inst.Operations = append(inst.Operations, shop.Operation{Job: job, Time: new(float64(rng.IntN(20)) / 2)})
		for _, pool := range inst.Pools {
			amount := float64(rng.IntN(11)) / 10
			inst.Demands = append(inst.Demands, shop.Demand{Job: job, Pool: pool.Pool, Amount: &amount})
		}
		if j > 0 && rng.IntN(2) == 0 {
			before, lag := strconv.Itoa(rng.IntN(j)), float64(rng.IntN(2))
			inst.Precedences = append(inst.Precedences, shop.Precedence{Before: before, After: job, Lag: lag})
		}
	}
	return inst
}

func randomJobShop(jobs, machines int) *shop.Instance {
	inst, rng := &shop.Instance{}, rand.New(rand.NewPCG(1, 2))
	for j := range jobs {
		for step, m := range rng.Perm(machines) {
			inst.Operations = append(inst.Operations, shop.Operation{
				Job: strconv.Itoa(j), Step: step + 1, Machine: strconv.Itoa(m), Time: new(float64(1 + rng.IntN(99))),
			})
		}
	}
	return inst
}

func TestSpecialCasesImproveRepeatAndKeepAWarmStart(t *testing.T) {
	const tooManyForOneWord = 11
	problemtest.TrySearch(t, Methods()[0], randomProject(60, 4))
	problemtest.TrySearch(t, Methods()[0], randomProject(20, tooManyForOneWord))
	problemtest.TrySearch(t, Methods()[0], randomJobShop(8, 8))
}
