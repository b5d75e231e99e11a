// Package hybriddata is the dense view of a hybrid flow shop that its
// formulations and heuristics share, and the exact timing of fixed sequences.
package hybriddata

import (
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems/hybridflow"
)

// NoJob stands before a machine's first job.
const NoJob = -1

// Shop is a valid instance by index. Times are in ticks, and weights per tick.
type Shop struct {
	Clock
	Jobs     []Job
	Stages   []Stage
	Machines []Machine
	// Horizon is a time by which any sequences end when they are timed at least cost.
	Horizon Ticks

	jobs, machines numbering.Of[string]
}

// Job is an order.
type Job struct {
	Name                             string
	Due                              Ticks
	EarlinessWeight, TardinessWeight float64
	LastStage                        int
}

// Cost is the price of ending at a time.
func (j *Job) Cost(end Ticks) float64 {
	return j.EarlinessWeight*float64(max(0, j.Due-end)) + j.TardinessWeight*float64(max(0, end-j.Due))
}

// Stage is a set of parallel machines.
type Stage struct {
	// Number is the instance's name for the stage.
	Number   int
	Machines []int
	// Jobs lists the jobs that visit the stage.
	Jobs []int
	// Least is each job's shortest setup and processing here, or 0 if it skips the stage.
	Least []Ticks
	// Eligible lists the machines that can run each job.
	Eligible [][]int
	// Horizon is like the shop's, for the operations up to this stage.
	Horizon Ticks
}

// Visits reports whether a job has an operation in the stage.
func (s *Stage) Visits(job int) bool { return len(s.Eligible[job]) > 0 }

// Machine holds one machine's times.
type Machine struct {
	Name  string
	Stage int
	// Jobs lists the jobs that it can run.
	Jobs []int
	// Time is each job's processing time, or negative.
	Time []Ticks

	// given holds the instance's own times, which ticks may round.
	given []float64
	// busy has a row for each job before, or without setups one row and no stride.
	busy   []Ticks
	stride int
}

// Runs reports whether the machine can run a job.
func (m *Machine) Runs(job int) bool { return m.Time[job] >= 0 }

// HasSetups reports whether any setup takes time.
func (m *Machine) HasSetups() bool { return m.stride > 0 }

// Busy is the setup and the processing of a job after another, or after NoJob.
func (m *Machine) Busy(before, job int) Ticks { return m.busy[(before+1)*m.stride+job] }

// BusyRange is the least and the most that Busy can be for a job.
func (m *Machine) BusyRange(job int) (least, most Ticks) {
	least, most = m.Busy(NoJob, job), m.Busy(NoJob, job)
	if m.HasSetups() {
		for _, before := range m.Jobs {
			if before != job {
				least, most = min(least, m.Busy(before, job)), max(most, m.Busy(before, job))
			}
		}
	}
	return least, most
}

// Totals are sums over operations. They may wrap around, which leaves their differences right.
type Totals struct{ Ends, Busy Ticks }

// run sets the earliest ends of a sequence of jobs that arrive at their ready times.
func (m *Machine) run(sequence []int, ready, ends []Ticks, totals Totals) Totals {
	table, stride := m.busy, m.stride
	ends = ends[:len(ready)]
	row, free := 0, Ticks(0)
	for _, job := range sequence {
		busy := table[row+job]
		free = max(free, ready[job]) + busy
		ends[job], row = free, (job+1)*stride
		totals = Totals{totals.Ends + free, totals.Busy + busy}
	}
	return totals
}

// New indexes a valid instance.
func New(inst *hybridflow.Instance) *Shop {
	shop := &Shop{Clock: ClockOf(inst)}
	for _, job := range inst.Jobs {
		early, late := job.Weights()
		shop.jobs.Add(job.Job)
		shop.Jobs = append(shop.Jobs, Job{
			Name: job.Job, Due: shop.Ticks(job.Due),
			EarlinessWeight: shop.PerTick(early), TardinessWeight: shop.PerTick(late),
		})
	}
	shop.addOperations(inst.Operations)
	for _, setup := range inst.Setups {
		before := NoJob
		if setup.From != "" {
			before, _ = shop.jobs.Find(setup.From)
		}
		job, _ := shop.jobs.Find(setup.To)
		m, _ := shop.machines.Find(setup.Machine)
		shop.Machines[m].addSetup(before, job, shop.Ticks(setup.Time))
	}
	shop.summarise()
	return shop
}

func (shop *Shop) addOperations(operations []hybridflow.Operation) {
	jobs, numbers := len(shop.Jobs), make([]int, len(operations))
	for i, op := range operations {
		numbers[i] = op.Stage
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	for _, number := range numbers {
		shop.Stages = append(shop.Stages, Stage{Number: number, Least: make([]Ticks, jobs), Eligible: make([][]int, jobs)})
	}
	for _, op := range operations {
		s, _ := slices.BinarySearch(numbers, op.Stage)
		stage := &shop.Stages[s]
		job, _ := shop.jobs.Find(op.Job)
		m, added := shop.machines.Add(op.Machine)
		if added {
			times := slices.Repeat([]Ticks{-1}, jobs)
			shop.Machines = append(shop.Machines, Machine{
				Name: op.Machine, Stage: s, Time: times, given: make([]float64, jobs), busy: times,
			})
			stage.Machines = append(stage.Machines, m)
		}
		shop.Machines[m].Time[job], shop.Machines[m].given[job] = shop.Ticks(op.Time), op.Time
		shop.Machines[m].Jobs = append(shop.Machines[m].Jobs, job)
		stage.Eligible[job] = append(stage.Eligible[job], m)
	}
}

func (m *Machine) addSetup(before, job int, time Ticks) {
	if time == 0 {
		return
	}
	if !m.HasSetups() {
		m.busy, m.stride = slices.Repeat(m.Time, len(m.Time)+1), len(m.Time)
	}
	m.busy[(before+1)*m.stride+job] += time
}

// summarise fills in what follows from the machines' times.
func (shop *Shop) summarise() {
	var work, lastDue Ticks
	for s := range shop.Stages {
		stage := &shop.Stages[s]
		for job, eligible := range stage.Eligible {
			if len(eligible) == 0 {
				continue
			}
			least, most := Never, Ticks(0)
			for _, m := range eligible {
				low, high := shop.Machines[m].BusyRange(job)
				least, most = min(least, low), max(most, high)
			}
			stage.Jobs, stage.Least[job], shop.Jobs[job].LastStage = append(stage.Jobs, job), least, s
			work += most
		}
		stage.Horizon = work
	}
	// Only a job's last operation has a reason to wait.
	for s := range shop.Stages {
		for _, job := range shop.Jobs {
			if job.LastStage == s {
				lastDue = max(lastDue, job.Due)
			}
		}
		shop.Stages[s].Horizon += lastDue
	}
	shop.Horizon = work + lastDue
}

// Rows makes a table of zero times, with a column for each job. Row s is for the
// arrivals at stage s, and so row s+1 for the departures from it.
func (shop *Shop) Rows() [][]Ticks {
	jobs := len(shop.Jobs)
	return slices.Collect(slices.Chunk(make([]Ticks, (len(shop.Stages)+1)*jobs), jobs))
}

// Heads gives the Rows of jobs that meet no other job and get their shortest setups.
func (shop *Shop) Heads() [][]Ticks {
	heads := shop.Rows()
	for s, stage := range shop.Stages {
		for job, least := range stage.Least {
			heads[s+1][job] = heads[s][job] + least
		}
	}
	return heads
}

// RoundingCost is the most that rounding to ticks can add to the optimum.
func (shop *Shop) RoundingCost() (cost float64) {
	if shop.Rounded {
		for _, job := range shop.Jobs {
			cost += max(job.EarlinessWeight, job.TardinessWeight) * float64(2*len(shop.Jobs)*len(shop.Stages)+1)
		}
	}
	return cost
}
