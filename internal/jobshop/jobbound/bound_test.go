package jobbound

import (
	"slices"
	"testing"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/problems/dualresource"
)

func TestAnUrgentTaskInterruptsALongOne(t *testing.T) {
	// The second runs from 2 to 5 and is done at 15. Without interruptions the best is 16.
	if got := preemptive([]Task{{0, 6, 5}, {2, 3, 10}}); got != 15 {
		t.Errorf("got %d, want 15", got)
	}
}

func TestMakespanBounds(t *testing.T) {
	type row = dualresource.Operation
	either := func(job string, onM, onN float64, worker string) []row {
		return []row{{Job: job, Machine: "M", Worker: worker, Time: onM}, {Job: job, Machine: "N", Worker: worker, Time: onN}}
	}
	threeJobs := func(onM, onN float64, worker string) []row {
		return slices.Concat(either("A", onM, onN, worker), either("B", onM, onN, worker), either("C", onM, onN, worker))
	}
	for name, test := range map[string]struct {
		inst dualresource.Instance
		want float64
	}{
		"one worker does 3 × 5":            {dualresource.Instance{Operations: threeJobs(5, 7, "W")}, 15},
		"M does two jobs while N does one": {dualresource.Instance{Operations: threeJobs(11, 21, "")}, 22},
		"a chain of precedences": {dualresource.Instance{
			Operations:  threeJobs(5, 7, ""),
			Precedences: []dualresource.Precedence{{Before: "C", After: "A"}, {Before: "A", After: "B"}},
		}, 15},
	} {
		shop := jobgraph.FromDual(dualdata.New(&test.inst))
		bounds := New(shop)
		bounds.Tighten(never)
		if got := shop.Time(bounds.Makespan); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}
