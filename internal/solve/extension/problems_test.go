package extension_test

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/hybridflow"
	"example.com/milp/problems/multiroute"
	"example.com/milp/problems/tou"
)

func machine(t *rapid.T) string { return rapid.SampledFrom([]string{"M1", "M2"}).Draw(t, "machine") }

func TestMultirouteEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 6, func(t *rapid.T) tiny {
		inst := &multiroute.Instance{MakespanWeight: new(whole(t, 0, 2)), EnergyWeight: whole(t, 1, 2)}
		c := tiny{
			inst: inst, until: 9,
			formulations: []string{"disjunctive-cuts", "disjunctive"}, terms: []string{"makespan", "energy_cost"},
		}
		for _, way := range []problems.Task{
			{Job: "A", Route: "long", Step: 1}, {Job: "A", Route: "long", Step: 2}, {Job: "A", Route: "short", Step: 2},
			{Job: "B", Route: "1", Step: 1}, {Job: "B", Route: "1", Step: 2},
		} {
			way.Machine, way.End = machine(t), whole(t, 0, 3)
			c.ways, inst.Operations = append(c.ways, way), append(inst.Operations, multiroute.Operation{
				Job: way.Job, Route: way.Route, Step: way.Step, Machine: way.Machine, Time: way.End,
				EnergyRate: new(whole(t, 0, 2)),
			})
		}
		return c
	})
}

func TestDualresourceEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 6, func(t *rapid.T) tiny {
		opens := whole(t, 0, 6)
		inst := &dualresource.Instance{
			WorstCaseWeight: whole(t, 0, 1), DeviationWeight: whole(t, 0, 1), WindowWeight: new(whole(t, 0, 3)),
			Machines:   []dualresource.Machine{{Machine: "M1", RepairTime: whole(t, 0, 2)}},
			Jobs:       []dualresource.Job{{Job: "A", Earliest: opens, Latest: new(opens + whole(t, 0, 2))}},
			Scenarios:  []dualresource.Scenario{{Scenario: "calm", Probability: 0.75}, {Scenario: "rough", Probability: 0.25}},
			Breakdowns: []dualresource.Breakdown{{Scenario: "rough", Machine: "M1", Rate: 0.5}},
		}
		c := tiny{
			inst: inst, until: 9, formulations: []string{"rssp-cuts", "rssp"},
			terms: []string{"makespan", "expected", "worst", "deviation", "window"},
		}
		for _, way := range []problems.Task{
			{Job: "A", Step: 1, Machine: "M1"}, {Job: "A", Step: 1, Machine: "M2"}, {Job: "A", Step: 2, Machine: machine(t)},
			{Job: "B", Step: 1, Machine: "M1"}, {Job: "B", Step: 1, Machine: "M2"},
		} {
			way.Worker, way.End = rapid.SampledFrom([]string{"Ann", "Bo", ""}).Draw(t, "worker"), whole(t, 0, 3)
			c.ways, inst.Operations = append(c.ways, way), append(inst.Operations, dualresource.Operation{
				Job: way.Job, Step: way.Step, Machine: way.Machine, Worker: way.Worker, Time: way.End,
			})
		}
		return c
	})
}

func TestHybridflowEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 6, func(t *rapid.T) tiny {
		inst := &hybridflow.Instance{}
		c := tiny{
			inst: inst, until: 7, setup: 2,
			formulations: []string{"precedence", "immediate"}, terms: []string{"makespan", "earliness", "tardiness"},
		}
		for _, job := range []string{"A", "B"} {
			inst.Jobs = append(inst.Jobs, hybridflow.Job{
				Job: job, Due: whole(t, 0, 6), EarlinessWeight: new(whole(t, 0, 2)), TardinessWeight: new(whole(t, 0, 2)),
			})
		}
		for _, way := range []problems.Task{
			{Job: "A", Stage: 1, Machine: "M1"}, {Job: "A", Stage: 2, Machine: "M3"},
			{Job: "B", Stage: 1, Machine: "M1"}, {Job: "B", Stage: 1, Machine: "M2"},
		} {
			way.End = whole(t, 0, 3)
			c.ways, inst.Operations = append(c.ways, way), append(inst.Operations, hybridflow.Operation{
				Job: way.Job, Stage: way.Stage, Machine: way.Machine, Time: way.End,
			})
		}
		for _, pair := range [][2]string{{"", "A"}, {"A", "B"}, {"B", "A"}} {
			inst.Setups = append(inst.Setups, hybridflow.Setup{Machine: "M1", From: pair[0], To: pair[1], Time: whole(t, 0, 2)})
		}
		return c
	})
}

func TestTimeOfUseEqualsBruteForce(t *testing.T) {
	matchBruteForce(t, 6, func(t *rapid.T) tiny {
		inst := &tou.Instance{}
		c := tiny{
			inst: inst, formulations: []string{"timeindexed", "pdsm1", "pdsm2"}, terms: []string{"makespan", "energy_cost"},
		}
		if rapid.Bool().Draw(t, "attached") {
			inst.SetupMode, c.formulations = tou.Attached, []string{"timeindexed", "pjsm1", "pjsm2"}
		}
		for range 3 {
			period := tou.Period{Length: whole(t, 2, 3), Price: whole(t, -1, 4)}
			inst.Tariff, c.until = append(inst.Tariff, period), c.until+period.Length
		}
		c.setup = c.until
		for _, way := range []problems.Task{{Job: "A", Machine: "M1"}, {Job: "B", Machine: "M1"}, {Job: "B", Machine: "M2"}} {
			if way.End = whole(t, 1, 3); way.Job == "A" {
				way.End = 1 // which keeps the grid to that of the rules
			}
			c.ways, inst.Operations = append(c.ways, way), append(inst.Operations, tou.Operation{
				Job: way.Job, Machine: way.Machine, Time: way.End, Power: whole(t, 0, 3),
				SetupTime: whole(t, 0, 2), SetupPower: whole(t, 0, 2),
			})
			if inst.Operations[len(c.ways)-1].SetupTime == 0 {
				c.noSetup = append(c.noSetup, way)
			}
		}
		return c
	})
}
