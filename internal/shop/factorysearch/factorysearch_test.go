package factorysearch

import (
	"context"
	"math"
	"strings"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/shop"
)

func dispatched(inst *shop.Instance, seed uint64) *annealer {
	a := &annealer{stopped: func() bool { return false }}
	a.state, a.random = newState(newFactory(shopdata.New(inst))), splitmix.Source(seed)
	if a.size > 0 {
		a.dispatch(firstRule, make([]int, len(a.Jobs)))
		a.takeSlopes()
	}
	return a
}

// requireValid fails unless the checker agrees with a solution on its cost and on whether it has faults.
func requireValid(t *testing.T, inst *shop.Instance, d *shopdata.Data, found solution) {
	t.Helper()
	verdict := inst.Check(d.Schedule(found.plan()))
	if (found.faults == 0) != (len(verdict.Violations) == 0) {
		t.Fatalf("%s: %d faults, but the checker says %v", inst.Name, found.faults, verdict.Violations)
	}
	if found.faults == 0 && !problemtest.Near(found.cost, verdict.Objective) {
		t.Fatalf("%s: the cost is %v, but the checker says %v", inst.Name, found.cost, verdict.Objective)
	}
}

func TestAMoveCostsWhatTheWholeListCosts(t *testing.T) {
	var instances []*shop.Instance
	for _, c := range casetest.Cases(t, "shop", "small") {
		instances = append(instances, casetest.Load[shop.Instance](t, c.Path))
	}
	for seed := range uint64(300) {
		instances = append(instances, shoptest.Tiny(seed))
	}
	for seed, inst := range instances {
		a := dispatched(inst, uint64(seed))
		fresh := newState(a.factory)
		for range 20 * a.size {
			a.attempt(a.pick(0, a.size), a.weight*a.duration)
			found := a.save()
			fresh.load(found.entries)
			if math.Abs(fresh.cost()-found.cost) > 1e-6*(1+math.Abs(found.cost)) || fresh.faults != found.faults {
				t.Fatalf("%s: moves lead to a cost of %v, but the list costs %v", inst.Name, found.cost, fresh.cost())
			}
			requireValid(t, inst, a.Data, found)
		}
	}
}

var method = heuristics.NewMethod("search", "",
	func(_ context.Context, inst *shop.Instance, run *heuristics.Run, _ struct{}) error {
		Solve(shopdata.New(inst), run)
		return nil
	})

func searched(t *testing.T, inst *shop.Instance, seed uint64, turns int) *heuristics.Run {
	t.Helper()
	settings := heuristics.Settings{Seed: seed, Threads: 2, Iterations: turns}
	return problemtest.Solve(t.Context(), t, method, inst, settings, nil)
}

func generated(config shop.Config) *shop.Instance { return casetest.Must(shop.Generate(config)) }

func TestSearchFindsTheBruteForcesOptimumOrNamesWhatItCannotPlace(t *testing.T) {
	// The first seeds have history that ends after the tariff, or that ties but for rounding.
	seeds := []uint64{11621, 13541, 26885}
	for seed := range uint64(300) {
		seeds = append(seeds, seed)
	}
	var missed []string
	for _, seed := range seeds {
		inst := shoptest.Coarse(seed)
		best, optimum := shoptest.Optimum(inst)
		run := searched(t, inst, 0, 2*firstTurns)
		found := run.Best().Schedule
		if best == nil {
			if found != nil || !strings.Contains(strings.Join(run.Notes(), ""), "could not place J") {
				t.Errorf("%s has no plan, but search gives %v and says %q", inst.Name, found, run.Notes())
			}
		} else if got := inst.Check(found); !got.Valid() || got.Objective < optimum-1e-9 {
			t.Errorf("%s: the optimum is %v, but search gives %+v", inst.Name, optimum, got)
		} else if !problemtest.Near(got.Objective, optimum) {
			missed = append(missed, inst.Name)
		}
	}
	// So short a run leaves about one shop in a thousand in a local optimum.
	if len(missed) > len(seeds)/100 {
		t.Errorf("search misses the optimum of %v", missed)
	}
}

func TestSearchImprovesRepeatsAndKeepsAWarmStart(t *testing.T) {
	for _, jobs := range []int{12, 150} { // the second is annealed in windows
		problemtest.TrySearch(t, method, generated(shop.Config{Jobs: jobs, Machines: 8}))
	}
}

func TestAWindowLeavesAListThatTheCheckerPricesAlike(t *testing.T) {
	inst := generated(shop.Config{Jobs: 120, Features: "shifts,setups,workers,pools,routes,precedences,tariff,power_cap"})
	a := dispatched(inst, 1)
	before := a.save()
	after := a.sweep(byStart(before.entries), 0, a.size, 0)
	requireValid(t, inst, a.Data, after)
	if after.cost >= before.cost {
		t.Errorf("a sweep takes the cost from %v to %v", before.cost, after.cost)
	}
}

func TestTheWorkOfAMoveDoesNotGrowWithTheShop(t *testing.T) {
	workOf := func(jobs int) float64 {
		a := dispatched(generated(shop.Config{Jobs: jobs, Machines: 8, Features: "shifts,setups,pools"}), 1)
		a.load(byStart(a.save().entries))
		first, last, began := a.windowWidth(), 2*a.windowWidth(), a.work
		a.confine(first, last, a.windowWidth()/windowsPerMargin)
		for range 2000 {
			a.attempt(a.pick(first, last), 0)
		}
		return float64(a.work - began)
	}
	if small, large := workOf(100), workOf(1600); large > 2*small {
		t.Errorf("moves take %v in a small shop, and %v in one 16 times as large", small, large)
	}
}

// Each deadline is the job's end in a plan that search cannot know, so that there is no slack.
func TestSearchKeepsTightDeadlines(t *testing.T) {
	for seed := range uint64(6) {
		inst := generated(shop.Config{Jobs: 8, Seed: seed + 1})
		known := searched(t, inst, 99, 1)
		for j, job := range inst.Jobs {
			end := 0.0
			for _, task := range known.Best().Schedule {
				if task.Job == job.Job {
					end = max(end, task.End)
				}
			}
			inst.Jobs[j].Deadline = &end
		}
		run := searched(t, inst, 0, 40)
		if got := inst.Check(run.Best().Schedule); !got.Valid() {
			t.Errorf("%s: %q", inst.Name, run.Notes())
		}
	}
}
