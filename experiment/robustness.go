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

// robustnessMeter remembers its solves: a sweep of the robust weights meets the same scenarios at every value.
type robustnessMeter struct {
	options milp.Options
	solved  map[string]*milp.Result
}

func (m robustnessMeter) compare(
	ctx context.Context, shop *dualresource.Instance, robust *milp.Result,
) (*Robustness, error) {
	nominal, err := m.solve(ctx, scenarioAlone(shop, nil), m.options)
	if err != nil {
		return nil, err
	}
	figures := &Robustness{Proven: robust.Status == milp.Optimal && nominal.Status == milp.Optimal}
	// The scenarios share one time limit, and start from the robust schedule.
	options := m.options
	const leastTime = 50 * time.Millisecond // for a search to start at all
	share := cmp.Or(options.TimeLimit, milp.DefaultTimeLimit) / time.Duration(len(shop.Scenarios))
	options.TimeLimit = max(leastTime, share)
	options.WarmStart = robust.Schedule
	for _, scenario := range shop.Scenarios {
		alone := scenarioAlone(shop, &scenario)
		best, err := m.solve(ctx, alone, options)
		if err != nil {
			return nil, err
		}
		ofRobust, ofNominal := alone.Check(robust.Schedule).Objective, alone.Check(nominal.Schedule).Objective
		least := min(*best.Objective, ofRobust, ofNominal)
		regret, nominalRegret := scenario.Probability*(ofRobust-least), scenario.Probability*(ofNominal-least)
		figures.Cr1, figures.Cr2 = figures.Cr1+regret, max(figures.Cr2, regret)
		figures.NominalCr1, figures.NominalCr2 = figures.NominalCr1+nominalRegret, max(figures.NominalCr2, nominalRegret)
		figures.Proven = figures.Proven && best.Status == milp.Optimal
	}
	return figures, nil
}

func (m robustnessMeter) solve(
	ctx context.Context, shop *dualresource.Instance, options milp.Options,
) (*milp.Result, error) {
	key, err := digest(shop)
	if err != nil || m.solved[key] != nil {
		return m.solved[key], err
	}
	result, err := milp.Solve(ctx, shop, options)
	if err == nil && result.Schedule == nil {
		err = errors.New("no schedule was found in time to measure robustness against")
	}
	if err == nil {
		m.solved[key] = result
	}
	return result, err
}

// scenarioAlone is the shop in which one scenario is certain, or with nil, in which nothing breaks down.
func scenarioAlone(shop *dualresource.Instance, scenario *dualresource.Scenario) *dualresource.Instance {
	alone := *shop
	alone.WorstCaseWeight, alone.DeviationWeight, alone.Scenarios, alone.Breakdowns = 0, 0, nil, nil
	if scenario != nil {
		alone.Scenarios = []dualresource.Scenario{{Scenario: scenario.Scenario, Probability: 1}}
		alone.Breakdowns = slices.DeleteFunc(slices.Clone(shop.Breakdowns), func(b dualresource.Breakdown) bool {
			return b.Scenario != scenario.Scenario
		})
	}
	return &alone
}
