package solve

import (
	"testing"

	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

func TestALateCheckFallsBackToTheLatestValidOffer(t *testing.T) {
	inst := &multiroute.Instance{Operations: []multiroute.Operation{{Job: "J", Step: 1, Machine: "M", Time: 3}}}
	offered := &offers{ledger: newLedger(inst, Options{}), from: "search"}
	for _, times := range [][2]float64{{2, 5}, {1, 4}, {0, 2}, {0, 1}} { // the last two are too short
		offered.screen(problems.Schedule{{Job: "J", Step: 1, Machine: "M", Start: times[0], End: times[1]}})
	}
	offered.check()
	if result := offered.ledger.seal(); result.Objective == nil || *result.Objective != 4 {
		t.Errorf("got %+v, want the makespan 4", result)
	}
}
