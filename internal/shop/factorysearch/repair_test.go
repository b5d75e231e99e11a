package factorysearch_test

import (
	"slices"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/shopsearch"
	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// brokenDown gives a shop with a good plan that a breakdown and a new order have since spoilt.
func brokenDown(t *testing.T) (*shop.Instance, problems.Schedule) {
	const day = 1440
	inst := casetest.Must(shop.Generate(shop.Config{Jobs: 100, Features: "shifts,setups,workers,pools,tariff"}))
	settings := heuristics.Settings{Threads: 1, Iterations: 8}
	old := problemtest.Solve(t.Context(), t, shopsearch.Methods()[0], inst, settings, nil).Best().Schedule
	inst.Closed = append(inst.Closed, shop.Closure{Resource: "Lathe-1", From: 7 * day, To: 8 * day})
	inst.Jobs = append(inst.Jobs, shop.Job{Job: "new", Product: "P1"})
	return inst, old
}

func TestARepairKeepsMostOfAPlanAndIsWhereASearchStarts(t *testing.T) {
	inst, old := brokenDown(t)
	d := shopdata.New(inst)
	repaired := d.Schedule(factorysearch.Repair(d, d.ReadKnown(old)))
	kept := len(slices.DeleteFunc(slices.Clone(repaired), func(task problems.Task) bool { return !slices.Contains(old, task) }))
	verdict := inst.Check(repaired)
	if inst.Check(old).Valid() || !verdict.Valid() || 2*kept < len(old) {
		t.Fatalf("%d of %d rows are kept: %v", kept, len(old), verdict.Err())
	}
	// A run that has ended still takes its first steps.
	costFrom := func(earlier problems.Schedule) float64 {
		settings := heuristics.Settings{Threads: 1, Earlier: earlier}
		return problemtest.Solve(casetest.Ended(), t, shopsearch.Methods()[0], inst, settings, nil).Best().Cost
	}
	if with, without := costFrom(old), costFrom(nil); with > verdict.Objective+1e-6 || with >= without {
		t.Errorf("search starts at %v with the old plan and %v without; the repair costs %v", with, without, verdict.Objective)
	}
}
