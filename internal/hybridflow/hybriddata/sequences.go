package hybriddata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/problems"
)

// Sequences lists each machine's jobs in order: all the decisions but the times.
type Sequences [][]int

// NewSequences gives empty sequences with room for every job that fits.
func (shop *Shop) NewSequences() Sequences {
	sequences := make(Sequences, len(shop.Machines))
	for m := range sequences {
		sequences[m] = make([]int, 0, len(shop.Machines[m].Jobs))
	}
	return sequences
}

// Set copies other into q.
func (q Sequences) Set(other Sequences) {
	for m := range q {
		q[m] = append(q[m][:0], other[m]...)
	}
}

// RunStage sets the earliest departures from a stage. A job that skips it leaves as it arrives.
func (shop *Shop) RunStage(s int, sequences Sequences, ready, ends []Ticks) (totals Totals) {
	stage := &shop.Stages[s]
	if len(stage.Jobs) < len(ready) {
		copy(ends, ready)
	}
	for _, m := range stage.Machines {
		totals = shop.Machines[m].run(sequences[m], ready, ends, totals)
	}
	return totals
}

// Schedule writes out sequences whose operations end as the Rows say.
func (shop *Shop) Schedule(sequences Sequences, ends [][]Ticks) problems.Schedule {
	var schedule problems.Schedule
	for s, stage := range shop.Stages {
		for _, m := range stage.Machines {
			machine, before := &shop.Machines[m], NoJob
			for _, job := range sequences[m] {
				end := ends[s+1][job]
				task := problems.Task{
					Job: shop.Jobs[job].Name, Stage: stage.Number, Machine: machine.Name,
					SetupStart: shop.Units(end - machine.Busy(before, job)),
					Start:      shop.Units(end - machine.Time[job]), End: shop.Units(end),
				}
				if shop.Rounded {
					task.Start = max(task.Start, task.End-machine.given[job])
				}
				schedule, before = append(schedule, task), job
			}
		}
	}
	return schedule
}

// SequencesOf reads the decisions of a schedule. Tasks at the same moment keep the order of their rows.
func (shop *Shop) SequencesOf(schedule problems.Schedule) (Sequences, error) {
	tasks := slices.Clone(schedule)
	slices.SortStableFunc(tasks, func(a, b problems.Task) int {
		return cmp.Compare(a.SetupStart+a.End, b.SetupStart+b.End)
	})
	sequences := shop.NewSequences()
	for _, task := range tasks {
		job, knownJob := shop.jobs.Find(task.Job)
		m, knownMachine := shop.machines.Find(task.Machine)
		if !knownJob || !knownMachine || !shop.Machines[m].Runs(job) {
			return nil, fmt.Errorf("machine %q cannot run job %q", task.Machine, task.Job)
		}
		sequences[m] = append(sequences[m], job)
	}
	return sequences, shop.Complete(sequences)
}

// Complete returns nil if each job comes once in each stage that it visits.
func (shop *Shop) Complete(sequences Sequences) error {
	count := make([]int, len(shop.Jobs))
	for _, stage := range shop.Stages {
		clear(count)
		for _, m := range stage.Machines {
			for _, job := range sequences[m] {
				count[job]++
			}
		}
		for _, job := range stage.Jobs {
			if count[job] != 1 {
				return fmt.Errorf("job %q comes %d times in stage %d, expected once", shop.Jobs[job].Name, count[job], stage.Number)
			}
		}
	}
	return nil
}
