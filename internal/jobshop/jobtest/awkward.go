package jobtest

import (
	"math"
	"math/rand/v2"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/dualresource"
)

// AwkwardDual generates a shop of up to eight jobs with the edge cases of a graph:
// steps of no length, modes with no worker, and jobs that wait for several others.
func AwkwardDual(t problemtest.Fataler, rng *rand.Rand) *dualresource.Instance {
	t.Helper()
	inst := casetest.Must(dualresource.Generate(dualresource.Config{
		Jobs: 1 + rng.IntN(8), Machines: 1 + rng.IntN(4), Workers: new(rng.IntN(4)),
		Scenarios: 1 + rng.IntN(9), Seed: 1 + rng.Uint64N(1e9),
	}))
	scale := []float64{1, 1, 0.1, math.Pi}[rng.IntN(4)]
	for i := range inst.Operations {
		op := &inst.Operations[i]
		op.Time *= scale
		if rng.IntN(8) == 0 {
			op.Time = 0
		}
		if op.Worker == "W1" && scale != 1 {
			op.Worker = ""
		}
	}
	inst.Precedences = nil
	for a, before := range inst.Jobs {
		for _, after := range inst.Jobs[:a] {
			if rng.IntN(6) == 0 {
				inst.Precedences = append(inst.Precedences, dualresource.Precedence{Before: before.Job, After: after.Job})
			}
		}
	}
	if err := inst.Validate(); err != nil {
		t.Fatalf("%v", err)
	}
	return inst
}
