package shopdata_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems/shop"
)

var seeds = flag.Uint64("seeds", 400, "how many tiny shops each property is tried on")

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*max(1, math.Abs(b)) }

func TestAnOptimumSurvivesReadingAndWriting(t *testing.T) {
	for seed := range *seeds {
		inst := shoptest.Tiny(seed)
		best, optimum := shoptest.Optimum(inst)
		if best == nil {
			continue
		}
		d := shopdata.New(inst)
		plan, err := d.Read(best)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		written := d.Schedule(plan)
		if verdict := inst.Check(written); !verdict.Valid() || !near(verdict.Objective, optimum) {
			t.Fatalf("seed %d: %+v gets %+v, want %v", seed, written, verdict, optimum)
		}
		if cost := d.Cost(plan); !near(cost, optimum) {
			t.Fatalf("seed %d: Cost is %v, want %v", seed, cost, optimum)
		}
		if safe, ok := d.SafeHorizon(); ok && slices.ContainsFunc(plan, func(p shopdata.Placement) bool {
			return d.End(p) > safe
		}) {
			t.Fatalf("seed %d: the optimum ends after the safe horizon, %v", seed, d.Clock.Time(safe))
		}
	}
}

// A plan that keeps what Data says may break only the limits that are left to a search.
func TestRandomPlansKeepTheRulesAndNeverBeatTheOptimum(t *testing.T) {
	leftToSearch, valid := []string{"pool", "power", "deadline", "horizon", "fixed", "eligibility"}, 0
	for seed := range *seeds {
		inst, random := shoptest.Tiny(seed), rand.New(rand.NewPCG(seed, 0))
		_, optimum := shoptest.Optimum(inst)
		if inst.Obstacle() != "" {
			continue
		}
		d := shopdata.New(inst)
		for range 5 {
			plan := randomPlan(d, random)
			if slices.ContainsFunc(plan, func(p shopdata.Placement) bool { return d.End(p) > d.Horizon }) {
				continue
			}
			verdict := inst.Check(d.Schedule(plan))
			for _, violation := range verdict.Violations {
				if !slices.Contains(leftToSearch, violation.Rule) {
					t.Fatalf("seed %d: %+v", seed, violation)
				}
			}
			if !near(d.Cost(plan), verdict.Objective) || verdict.Valid() && verdict.Objective < optimum-1e-6 {
				t.Fatalf("seed %d: Cost is %v and the optimum %v, but the checker says %+v", seed, d.Cost(plan), optimum, verdict)
			}
			if verdict.Valid() {
				valid++
			}
		}
	}
	if valid < int(*seeds) {
		t.Errorf("only %d plans were valid", valid)
	}
}

// randomPlan appends the operations of random routes, in a random order and in random modes.
func randomPlan(d *shopdata.Data, random *rand.Rand) (plan shopdata.Plan) {
	var waiting []int
	lasts, ready := make([]int, len(d.Jobs)), map[int]shopdata.Ticks{}
	for j, job := range d.Jobs {
		route := job.Routes[random.IntN(len(job.Routes))]
		waiting, lasts[j] = append(waiting, route.Ops...), route.Last
	}
	machines, workers := slices.Clone(d.Machines), slices.Clone(d.Workers)
	for len(waiting) > 0 {
		k := random.IntN(len(waiting))
		o, op := waiting[k], &d.Ops[waiting[k]]
		links := []shopdata.Link{}
		if d.Jobs[op.Job].Routes[op.Route].First == o {
			links = d.Jobs[op.Job].Before
		}
		if slices.Contains(waiting, op.Prev) ||
			slices.ContainsFunc(links, func(link shopdata.Link) bool { return slices.Contains(waiting, lasts[link.Job]) }) {
			continue
		}
		p := shopdata.Placement{Op: o, Mode: random.IntN(len(op.Modes)), Start: max(op.Release, op.Pin, ready[op.Prev])}
		for _, link := range links {
			p.Start = max(p.Start, ready[lasts[link.Job]]+link.Lag)
		}
		mode, machine, worker := d.Mode(p), new(shopdata.Resource), new(shopdata.Resource)
		if mode.Machine != shopdata.None {
			machine = &machines[mode.Machine]
			p.Start = max(p.Start, machine.Calendar.After(max(machine.Free, d.SetupFloor(op)), d.Setup(machine.Family, mode)))
		}
		if mode.Worker != shopdata.None {
			worker = &workers[mode.Worker]
		}
		p.Start, machine.Free = mode.Calendar.Earliest(max(p.Start, worker.Free), mode.Duration, mode.Pausable)
		machine.Family, worker.Free, ready[o] = mode.Family, machine.Free, machine.Free+mode.Wait
		plan, waiting = append(plan, p), slices.Delete(waiting, k, k+1)
	}
	return plan
}

func TestReadKnownLeavesOutWhatTheInstanceLacks(t *testing.T) {
	inst := &shop.Instance{Operations: []shop.Operation{
		{Job: "A", Machine: "saw", Time: new(2.0)}, {Job: "B", Machine: "saw", Time: new(1.0)},
	}}
	schedule, _ := shoptest.Optimum(inst)
	schedule = append(schedule, schedule[0], schedule[0])
	schedule[1].Machine, schedule[3].Job = "mill", "C"
	d := shopdata.New(inst)
	if plan := d.ReadKnown(schedule); len(plan) != 1 || d.Jobs[d.Ops[plan[0].Op].Job].Name != schedule[0].Job {
		t.Errorf("got %+v, want only the first row", plan)
	}
	if _, err := d.Read(schedule); err == nil {
		t.Error("Read accepts the schedule")
	}
}
