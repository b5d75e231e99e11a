package extension_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/formulations"
	"example.com/milp/formulations/shopmip"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

func TestFlowshopEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 4, func(t *rapid.T) tiny {
		inst := &flowshop.Instance{
			MakespanWeight: new(whole(t, 0, 2)), EnergyWeight: whole(t, 0, 2),
			Machines: []flowshop.Machine{{Machine: "M1", IdlePower: whole(t, 0, 2)}, {Machine: "M2", IdlePower: whole(t, 0, 1)}},
			Speeds: []flowshop.Speed{
				{Machine: "M1", Speed: "fast", Factor: 1, Power: whole(t, 0, 4)},
				{Machine: "M1", Speed: "slow", Factor: 0.5, Power: whole(t, 0, 2)},
			},
		}
		c := tiny{
			inst: inst, until: 7, formulations: []string{"sequence", "position"}, terms: []string{"makespan", "energy_cost"},
		}
		for _, job := range []string{"A", "B", "C"}[:rapid.IntRange(2, 3).Draw(t, "jobs")] {
			first, second := whole(t, 0, 2), whole(t, 1, 2)
			inst.Operations = append(inst.Operations,
				flowshop.Operation{Job: job, Machine: "M1", Time: &first},
				flowshop.Operation{Job: job, Machine: "M2", Time: &second})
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
			inst: inst, ways: shoptest.Ways(inst), until: inst.Now + 9, setup: 1,
			mayDoubt: len(inst.Shifts)+len(inst.Closed) > 0,
			terms:    []string{"makespan", "tardiness", "earliness", "setup_time", "flow_time", "energy_cost", "late_jobs"},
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

// twoPresses work from 06:00 to 14:00 on weekdays, from Friday noon on.
// Each has one job of an hour, after a setup of two.
func twoPresses() *shop.Instance {
	return &shop.Instance{
		Start: "2026-03-06T12:00:00+01:00", TimeZone: "Europe/Berlin",
		Shifts: []shop.Shift{{Days: "Mon-Fri", From: "06:00", To: "14:00"}},
		Operations: []shop.Operation{
			{Job: "A", Machine: "left", Time: new(1.0), SetupTime: 2},
			{Job: "B", Machine: "right", Time: new(1.0), SetupTime: 2},
		},
	}
}

func solveWith(t *testing.T, inst problems.Instance, extend func(*milp.Extension)) (*milp.Result, error) {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	return milp.Solve(t.Context(), inst, milp.Options{
		Method: "exact", Solver: highs.Backend{}, TimeLimit: time.Hour,
		Extend: func(x *milp.Extension) error { extend(x); return nil },
	})
}

func TestRulesAmongShifts(t *testing.T) {
	const monday = 66 // at 06:00
	for name, test := range map[string]struct {
		extend   func(*milp.Extension)
		status   milp.Status
		makespan float64
	}{
		"a release between two of the instance's hours": {func(x *milp.Extension) {
			x.Model().Add(x.Job("A").Start().Ge(x.Moment("2026-03-09 13:20")))
		}, milp.Optimal, monday + 24 + 1.0/3}, // which pauses overnight
		"a setup that pauses over the weekend": {func(x *milp.Extension) {
			x.Model().Add(x.Job("A").SetupStart().Eq(x.Moment("2026-03-06 13:30")))
		}, milp.Optimal, monday + 1.5 + 1},
		"one setter": {func(x *milp.Extension) {
			x.Limit("setters", model.Const(1), func(problems.Task) (float64, float64) { return 1, 0 })
		}, milp.Optimal, monday + 2 + 1},
		"a deadline that cannot be met": {func(x *milp.Extension) {
			x.Model().Add(x.Job("B").End().Le(x.Moment("2026-03-09 06:59")))
		}, milp.Infeasible, 0},
		"a count of late jobs": {func(x *milp.Extension) {
			x.Model().Add(x.Term("late_jobs").Plus(x.Term("setup_time")).Le(4))
		}, milp.Optimal, monday + 1},
		"a release between two minutes": {func(x *milp.Extension) {
			x.Model().Add(x.Job("A").Start().Ge(x.Moment("2026-03-09 07:00:36")))
		}, milp.Feasible, monday + 2.01},
	} {
		result, err := solveWith(t, twoPresses(), test.extend)
		if err != nil || result.Status != test.status || !casetest.Near(result.Schedule.Makespan(), test.makespan) {
			t.Errorf("%s: got %+v and %v", name, result, err)
		}
	}
}

func TestAStartBetweenTwoTicksUnderATariffOfNoWeight(t *testing.T) {
	inst := &shop.Instance{
		EnergyWeight: new(0.0), Tariff: []tou.Period{{Length: 2, Price: 3}, {Length: 4, Price: 1}},
		Operations: []shop.Operation{{Job: "A", Machine: "kiln", Time: new(2.0), Power: 1}},
	}
	result, err := solveWith(t, inst, func(x *milp.Extension) { x.Model().Add(x.Term("energy_cost").Le(2.5)) })
	// A quarter of an hour at 3, and the rest at 1.
	if err != nil || result.Status != milp.Optimal || !casetest.Near(result.Schedule[0].Start, 1.75) {
		t.Errorf("got %+v and %v", result, err)
	}
}

func TestWhatCannotBeOfferedIsSaid(t *testing.T) {
	uncertain := casetest.Must(flowshop.Generate(flowshop.Config{Jobs: 2, Uncertainty: 0.1}))
	timeless := twoPresses()
	timeless.Start, timeless.TimeZone, timeless.Shifts = "", "", nil
	for want, inst := range map[string]problems.Instance{
		"uncertain times": uncertain, "has no start": timeless, "expected a date": twoPresses(),
	} {
		_, err := solveWith(t, inst, func(x *milp.Extension) { x.Moment("Tuesday") })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
