package extension_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
)

// tiny is an instance in whole numbers, small enough for the checker to judge all its schedules up to a time.
type tiny struct {
	inst problems.Instance
	// ways has a row for each way to do each step, from 0 to its length. A route's steps come in their order.
	ways problems.Schedule
	// until is the latest end that is tried, and setup the most by which a setup begins before its step.
	until, setup float64
	// noSetup lists the ways whose setup_start the checker ignores.
	noSetup problems.Schedule
	// formulations are those that apply, and terms the checker's that they offer.
	formulations, terms []string
	// each, if set, visits the valid schedules, where ways and until cannot say enough.
	each func(visit func(problems.Schedule))
	// mayDoubt says that calendars may put a proof out of reach under any rule.
	mayDoubt bool
}

// judged is a valid schedule.
type judged struct {
	rows problems.Schedule
	problems.Evaluation
}

// matchBruteForce solves drawn instances under drawn rules with every formulation. The answer must keep the rules
// by the test's own reading, and be no worse than any of the brute force's.
func matchBruteForce(t *testing.T, cases int, draw func(*rapid.T) tiny) {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	const ruleSets = 5
	casetest.Seeded(t, cases, func(rt *rapid.T) {
		c := draw(rt)
		if err := c.inst.Validate(); err != nil {
			rt.Fatal(err)
		}
		all := c.schedules()
		for range ruleSets {
			var rules ruleSet
			for range rapid.IntRange(1, 3).Draw(rt, "rules") {
				rules = append(rules, c.drawRule(rt, len(rules)))
			}
			rules[0].hard = rules[0].hard || c.mayDoubt
			least := math.Inf(1)
			for _, s := range all {
				least = min(least, rules.cost(s))
			}
			for _, formulation := range c.formulations {
				options := milp.Options{Method: "exact", Formulation: formulation, Solver: highs.Backend{}, Threads: 1}
				options.Extend = rules.extend
				if len(all) > 0 && rapid.IntRange(0, 3).Draw(rt, "warm") == 0 {
					options.WarmStart = all[rapid.IntRange(0, len(all)-1).Draw(rt, "start")].rows
				}
				result, err := milp.Solve(t.Context(), c.inst, options)
				if err == nil {
					err = cmp.Or(rules.refute(c.inst, result, least), rules.refuteStart(c.inst, result, options.WarmStart))
				}
				if err != nil {
					found, _ := json.Marshal(result)
					tables, _ := json.Marshal(c.inst)
					rt.Fatalf("%s with %v: %v\n%s\n%s", formulation, rules, err, tables, found)
				}
			}
		}
	})
}

func (rules ruleSet) refute(inst problems.Instance, result *milp.Result, least float64) error {
	// A solver that bends a row by its tolerance may leave a gap just too wide for the status optimal.
	proven := result.Status == milp.Optimal || result.Status == milp.Infeasible ||
		result.Objective != nil && result.Bound != nil && *result.Objective-*result.Bound < 10*slack
	doubted := noted(result, "the model ")
	switch {
	case len(result.Conflicts) > 0:
		return fmt.Errorf("conflicts: %v", result.Conflicts)
	case !proven && (!doubted || !slices.ContainsFunc(rules, func(r rule) bool { return r.hard })):
		return fmt.Errorf("the status is %s", result.Status)
	case result.Schedule == nil && !math.IsInf(least, 1):
		return fmt.Errorf("found no schedule, but one costs %v", least)
	case result.Schedule == nil:
		return nil
	}
	found := judged{result.Schedule, inst.Check(result.Schedule)}
	switch cost := rules.cost(found); {
	case !found.Valid():
		return found.Err()
	case math.IsInf(cost, 1) || !problemtest.Near(cost, *result.Objective):
		return fmt.Errorf("the objective is %v, but the schedule costs %v", *result.Objective, cost)
	case cost > least && !problemtest.Near(cost, least):
		return fmt.Errorf("the objective is %v, but a schedule costs %v", cost, least)
	}
	return nil
}

// refuteStart fails if a model does not hold a schedule that keeps the rules.
func (rules ruleSet) refuteStart(inst problems.Instance, result *milp.Result, start problems.Schedule) error {
	if start != nil && noted(result, "the warm start") && !math.IsInf(rules.cost(judged{start, inst.Check(start)}), 1) {
		return fmt.Errorf("the start %v was lost", start)
	}
	return nil
}

func noted(result *milp.Result, beginning string) bool {
	return slices.ContainsFunc(result.Notes, func(note string) bool { return strings.HasPrefix(note, beginning) })
}

// schedules tries every way and every whole start.
func (c tiny) schedules() (all []judged) {
	if c.each != nil {
		c.each(func(rows problems.Schedule) { all = append(all, judged{slices.Clone(rows), c.inst.Check(rows)}) })
		return all
	}
	var rows problems.Schedule
	var place func(next int)
	place = func(next int) {
		if next == len(c.ways) {
			if evaluation := c.inst.Check(rows); evaluation.Valid() {
				all = append(all, judged{slices.Clone(rows), evaluation})
			}
			return
		}
		way := c.ways[next]
		sameStep := func(t problems.Task) bool { return t.Job == way.Job && t.Step == way.Step && t.Stage == way.Stage }
		otherRoute := func(t problems.Task) bool { return t.Job == way.Job && t.Route != way.Route }
		taken := slices.ContainsFunc(rows, sameStep) || slices.ContainsFunc(rows, otherRoute)
		onRoute := slices.ContainsFunc(rows, func(t problems.Task) bool { return t.Job == way.Job })
		later := c.ways[next+1:]
		if taken || slices.ContainsFunc(later, func(t problems.Task) bool { return sameStep(t) && !otherRoute(t) }) ||
			!onRoute && slices.ContainsFunc(later, otherRoute) {
			place(next + 1)
		}
		for start := 0.0; !taken && start+way.End <= c.until; start++ {
			row := way
			row.Start, row.End = start, start+way.End
			clashes := func(t problems.Task) bool {
				return t.Job == row.Job && t.End > start || t.Machine == row.Machine && t.Start < row.End && start < t.End
			}
			for lead := 0.0; lead <= min(c.setup, start) && !slices.ContainsFunc(rows, clashes); lead++ {
				if c.setup > 0 {
					row.SetupStart = start - lead
				}
				if lead > 0 && slices.Contains(c.noSetup, way) {
					break
				}
				rows = append(rows, row)
				place(next + 1)
				rows = rows[:len(rows)-1]
			}
		}
	}
	place(0)
	return all
}
