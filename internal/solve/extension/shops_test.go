package extension_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/formulations"
	"example.com/milp/formulations/shopmip"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/shop"
)

func TestFlowshopEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 6, func(t *rapid.T) tiny {
		inst := &flowshop.Instance{
			MakespanWeight: new(whole(t, 0, 2)), EnergyWeight: whole(t, 0, 2),
			Machines: []flowshop.Machine{{Machine: "M1", IdlePower: whole(t, 0, 2)}, {Machine: "M2", IdlePower: whole(t, 0, 1)}},
			Speeds: []flowshop.Speed{
				{Machine: "M1", Speed: "fast", Factor: 1, Power: whole(t, 0, 4)},
				{Machine: "M1", Speed: "slow", Factor: 0.5, Power: whole(t, 0, 2)},
			},
		}
		c := tiny{inst: inst, until: 7, formulations: []string{"sequence", "position"}, terms: []string{"makespan", "energy_cost"}}
		for _, job := range []string{"A", "B", "C"}[:rapid.IntRange(2, 3).Draw(t, "jobs")] {
			first, second := whole(t, 0, 2), whole(t, 1, 2)
			inst.Operations = append(inst.Operations,
				flowshop.Operation{Job: job, Machine: "M1", Time: &first}, flowshop.Operation{Job: job, Machine: "M2", Time: &second})
			c.ways = append(c.ways, problems.Task{Job: job, Machine: "M1", Speed: "fast", End: first},
				problems.Task{Job: job, Machine: "M1", Speed: "slow", End: 2 * first},
				problems.Task{Job: job, Machine: "M2", Speed: flowshop.NormalSpeed, End: second})
		}
		// The brute force tells a job's steps apart by their numbers, which a flow shop's rows lack.
		numbered := c
		numbered.inst, numbered.ways = unnumbered{inst}, slices.Clone(c.ways)
		for i := range numbered.ways {
			numbered.ways[i].Step = i % 3 / 2
		}
		c.each = func(visit func(problems.Schedule)) {
			for _, s := range numbered.schedules() {
				visit(withoutSteps(s.rows))
			}
		}
		return c
	})
}

type unnumbered struct{ problems.Instance }

func (u unnumbered) Check(rows problems.Schedule) problems.Evaluation {
	return u.Instance.Check(withoutSteps(rows))
}

func withoutSteps(rows problems.Schedule) problems.Schedule {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Step = 0
	}
	return rows
}

func TestShopEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 10, func(t *rapid.T) tiny {
		seed := rapid.Uint64Range(0, 1e6).Draw(t, "seed")
		for !suitsWholeRules(shoptest.Coarse(seed)) {
			seed++
		}
		inst := shoptest.Coarse(seed)
		c := tiny{
			inst: inst, ways: shoptest.Ways(inst), until: inst.Now + 9, setup: 1, mayDoubt: len(inst.Shifts)+len(inst.Closed) > 0,
			terms: []string{"makespan", "tardiness", "earliness", "setup_time", "flow_time", "energy_cost", "late_jobs"},
		}
		c.each = func(visit func(problems.Schedule)) { shoptest.Each(inst, c.until, visit) }
		for _, formulation := range shopmip.Formulations() {
			if _, err := formulation.Plan(inst, formulations.Options{Extended: true}); err == nil {
				c.formulations = append(c.formulations, formulation.Name)
			}
		}
		return c
	})
}

// suitsWholeRules picks the shops in whole hours that have few enough ways to list all their schedules.
func suitsWholeRules(inst *shop.Instance) bool {
	return shoptest.Step(inst) == 1 && len(shoptest.Ways(inst)) <= 6 && inst.Obstacle() == ""
}
