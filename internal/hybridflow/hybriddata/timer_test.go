package hybriddata

import (
	"slices"
	"testing"

	"example.com/milp/problems/hybridflow"
)

// A ends in the first stage, ahead of B, which goes on to the second.
func TestAnEarlyJobDelaysOthersInLaterStages(t *testing.T) {
	for _, c := range []struct {
		earliness, cost float64
		ends            []Ticks
	}{
		{1, 5, []Ticks{5, 9}},    // A waits until B is due, and stays 5 early
		{3, 10, []Ticks{10, 14}}, // A outweighs B, which ends 5 late at a weight of 2
	} {
		shop := New(&hybridflow.Instance{
			Jobs: []hybridflow.Job{
				{Job: "A", Due: 10, EarlinessWeight: &c.earliness}, {Job: "B", Due: 9, TardinessWeight: new(2.0)},
			},
			Operations: []hybridflow.Operation{
				{Job: "A", Stage: 1, Machine: "M", Time: 1}, {Job: "B", Stage: 1, Machine: "M", Time: 2},
				{Job: "B", Stage: 2, Machine: "N", Time: 2},
			},
		})
		timer := shop.NewTimer()
		cost := timer.Time(Sequences{{0, 1}, {1}})
		if ends := []Ticks{timer.Ends[1][0], timer.Ends[2][1]}; cost != c.cost || !slices.Equal(ends, c.ends) {
			t.Errorf("got %v for ends %v, want %v for %v", cost, ends, c.cost, c.ends)
		}
	}
}

func TestTicksKeepSchedulesValid(t *testing.T) {
	for _, times := range [][]float64{{0.1, 0.2}, {1.0 / 3, 1e-3}, {0, 0}, {1e-300, 1}, {1.2345678e-3, 1e12, 1e12, 1e12}} {
		inst := &hybridflow.Instance{Jobs: []hybridflow.Job{{Job: "A"}}}
		var sequences Sequences
		for s, time := range times {
			inst.Operations = append(inst.Operations, hybridflow.Operation{
				Job: "A", Stage: s, Machine: string(rune('M' + s)), Time: time,
			})
			sequences = append(sequences, []int{0})
		}
		schedule := New(inst).NewTimer().Schedule(sequences)
		if err := inst.Check(schedule).Err(); err != nil {
			t.Errorf("%v: %v", times, err)
		}
		if times[0] == 0.1 && schedule.Makespan() != 0.3 {
			t.Errorf("0.1 and 0.2 end at %v", schedule.Makespan())
		}
	}
}

// Half of the jobs end before the due date, and the misses are 0, 1, 1, 2, 2, and so on.
func TestALongBlockIsTimedExactly(t *testing.T) {
	const half = 2500
	inst, _ := hybridflow.Generate(hybridflow.Config{Jobs: 2*half + 1, Stages: 1, Machines: 1, MaxSetup: new(0)})
	for j := range inst.Jobs {
		inst.Jobs[j].Due, inst.Operations[j].Time = 1e5, 1
	}
	shop := New(inst)
	if got := shop.NewTimer().Time(Sequences{shop.Machines[0].Jobs}); got != half*(half+1) {
		t.Errorf("got %v, want %v", got, half*(half+1))
	}
}
