package experiment

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.com/milp"
	"example.com/milp/problems/dualresource"
)

// Robustness is the value of planning for breakdowns, after Soofi, Yazdani, Amiri
// and Adibi. With z a schedule's cost in a scenario and z* the best cost for that
// scenario alone, Cr1 is Σ π |z − z*| and Cr2 is max π |z − z*|.
type Robustness struct {
	Cr1 float64 `json:"cr1"`
	Cr2 float64 `json:"cr2"`
	// The nominal schedule is the best when nothing breaks down.
	NominalCr1 float64 `json:"nominal_cr1"`
	NominalCr2 float64 `json:"nominal_cr2"`
	// Proven is false if some schedule behind the figures is only the best found.
	Proven bool `json:"proven"`
}

// robustnessJudge remembers its solves: a sweep of the robust weights meets the same scenarios at every value.
type robustnessJudge struct {
	options milp.Options
	solved  map[string]*milp.Result
}

func (j robustnessJudge) compare(ctx context.Context, shop *dualresource.Instance, robust *milp.Result) (*Robustness, error) {
	nominal, err := j.solve(ctx, scenarioAlone(shop, nil), j.options)
	if err != nil {
		return nil, err
	}
	verdict := &Robustness{Proven: robust.Status == milp.Optimal && nominal.Status == milp.Optimal}
	// The scenarios share one time limit, and start from the robust schedule.
	options := j.options
	options.TimeLimit = max(50*time.Millisecond, cmp.Or(options.TimeLimit, milp.DefaultTimeLimit)/time.Duration(len(shop.Scenarios)))
	options.WarmStart = robust.Schedule
	for _, scenario := range shop.Scenarios {
		alone := scenarioAlone(shop, &scenario)
		best, err := j.solve(ctx, alone, options)
		if err != nil {
			return nil, err
		}
		ofRobust, ofNominal := alone.Check(robust.Schedule).Objective, alone.Check(nominal.Schedule).Objective
		least := min(*best.Objective, ofRobust, ofNominal)
		regret, nominalRegret := scenario.Probability*(ofRobust-least), scenario.Probability*(ofNominal-least)
		verdict.Cr1, verdict.Cr2 = verdict.Cr1+regret, max(verdict.Cr2, regret)
		verdict.NominalCr1, verdict.NominalCr2 = verdict.NominalCr1+nominalRegret, max(verdict.NominalCr2, nominalRegret)
		verdict.Proven = verdict.Proven && best.Status == milp.Optimal
	}
	return verdict, nil
}

func (j robustnessJudge) solve(ctx context.Context, shop *dualresource.Instance, options milp.Options) (*milp.Result, error) {
	key, err := digest(shop)
	if err != nil || j.solved[key] != nil {
		return j.solved[key], err
	}
	result, err := milp.Solve(ctx, shop, options)
	if err == nil && result.Schedule == nil {
		err = errors.New("no schedule was found in time to measure robustness against")
	}
	if err == nil {
		j.solved[key] = result
	}
	return result, err
}

// scenarioAlone is the shop in which one scenario is certain, or with nil, in which nothing breaks down.
func scenarioAlone(shop *dualresource.Instance, scenario *dualresource.Scenario) *dualresource.Instance {
	alone := *shop
	alone.WorstCaseWeight, alone.DeviationWeight, alone.Scenarios, alone.Breakdowns = 0, 0, nil, nil
	if scenario != nil {
		alone.Scenarios = []dualresource.Scenario{{Scenario: scenario.Scenario, Probability: 1}}
		alone.Breakdowns = slices.DeleteFunc(slices.Clone(shop.Breakdowns), func(b dualresource.Breakdown) bool { return b.Scenario != scenario.Scenario })
	}
	return &alone
}
