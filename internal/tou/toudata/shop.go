// Package toudata is the dense view of a time-of-use instance that searches,
// bounds and formulations share, with the exact timing of a machine's order.
package toudata

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// Op is what a job takes on one machine. Its powers are in kWh per unit of
// time, so that power × price × time is money.
type Op struct {
	Setup, Time       float64
	SetupPower, Power float64
}

// Span is the least time for which the operation holds its machine.
func (op Op) Span() float64 { return op.Setup + op.Time }

// Energy is what the setup and the processing use together.
func (op Op) Energy() float64 { return op.Setup*op.SetupPower + op.Time*op.Power }

// Shop is an instance with numbered jobs and machines. It is never changed, so
// goroutines may share it.
type Shop struct {
	Jobs, Machines []string
	Attached       bool
	// Periods are the tariff's own; Tariff merges neighbours of equal price.
	Periods []problems.Price
	Tariff  Tariff
	Horizon float64
	// Tolerance is how far rounding may carry a sum of times past the horizon.
	Tolerance float64
	// Eligible lists, for each job, the machines that can run it within the horizon.
	Eligible [][]int
	// Grid divides every time and every change of price, or is zero.
	Grid timegrid.Grid
	// Granularity divides the optimal cost, or is zero.
	Granularity float64
	// Scale is about how much one job's cost can vary. It is positive.
	Scale float64

	typicalPrice   float64
	ops            []Op
	mirror         Tariff
	jobs, machines numbering.Of[string]
}

// New numbers the jobs and machines of a valid instance in the order of their first rows.
func New(inst *tou.Instance) *Shop {
	s := &Shop{Attached: inst.SetupMode == tou.Attached, Periods: inst.Prices()}
	s.Horizon = s.Periods[len(s.Periods)-1].End
	s.Tolerance = min(1e-7, 1e-10*s.Horizon) + 1e-13*s.Horizon
	s.Tariff = newTariff(s.Periods)
	s.mirror = s.Tariff.mirrored()
	for _, row := range inst.Operations {
		s.jobs.Add(row.Job)
		s.machines.Add(row.Machine)
	}
	s.Jobs, s.Machines = s.jobs.Keys, s.machines.Keys
	s.ops, s.Eligible = make([]Op, len(s.Jobs)*len(s.Machines)), make([][]int, len(s.Jobs))
	_, unit := inst.Clock()
	times, powers := slices.Clone(s.Tariff.Edges), []float64(nil)
	for _, row := range inst.Operations {
		op := Op{row.SetupTime, row.Time, row.SetupPower * unit.Hours(), row.Power * unit.Hours()}
		job, _ := s.jobs.Find(row.Job)
		machine, _ := s.machines.Find(row.Machine)
		if s.Fits(op.Span()) {
			s.ops[job*len(s.Machines)+machine] = op
			s.Eligible[job] = append(s.Eligible[job], machine)
			times, powers = append(times, op.Setup, op.Time), append(powers, row.SetupPower, row.Power)
		}
	}
	s.Grid = timegrid.Of(times)
	s.Granularity = s.Grid.Step() * timegrid.Of(powers).Step() * timegrid.Of(s.Tariff.Prices).Step() * unit.Hours()
	for _, period := range s.Periods {
		s.typicalPrice += math.Abs(period.Price) * (period.End - period.Start) / s.Horizon
	}
	s.Scale = cmp.Or(s.typicalPrice*s.typicalEnergy(), 1)
	return s
}

// typicalEnergy is the mean, over the jobs, of the least energy that is not zero.
func (s *Shop) typicalEnergy() float64 {
	energy := 0.0
	for job, machines := range s.Eligible {
		least := math.Inf(1)
		for _, machine := range machines {
			if used := s.Op(job, machine).Energy(); used > 0 {
				least = min(least, used)
			}
		}
		if !math.IsInf(least, 1) {
			energy += least
		}
	}
	return energy / float64(len(s.Jobs))
}

// Op is the job's operation on a machine: zero unless the machine is eligible.
func (s *Shop) Op(job, machine int) Op { return s.ops[job*len(s.Machines)+machine] }

// CanRun reports whether the machine is eligible for the job.
func (s *Shop) CanRun(job, machine int) bool { return s.Op(job, machine).Time > 0 }

// Fits reports whether one machine has time for a load.
func (s *Shop) Fits(load float64) bool { return load <= s.Horizon+s.Tolerance }

// RoundUp lifts a computed bound to the next cost that an optimum can have,
// after allowing for the rounding errors of its computation.
func (s *Shop) RoundUp(bound float64) float64 {
	if s.Granularity == 0 || math.IsInf(bound, 0) {
		return bound
	}
	rounding := 1e-9 * (math.Abs(bound) + s.Scale*float64(len(s.Jobs)))
	return max(bound, s.Granularity*math.Ceil((bound-rounding)/s.Granularity))
}

// Alone is the shop of one machine and some of its jobs, numbered in the order
// given. It has no names to look up, so it cannot read a schedule.
func (s *Shop) Alone(machine int, jobs []int) *Shop {
	alone := *s
	alone.Machines, alone.Jobs, alone.Eligible, alone.ops = s.Machines[machine:machine+1], nil, nil, nil
	alone.jobs, alone.machines = numbering.Of[string]{}, numbering.Of[string]{}
	for _, job := range jobs {
		alone.Jobs, alone.Eligible = append(alone.Jobs, s.Jobs[job]), append(alone.Eligible, []int{0})
		alone.ops = append(alone.ops, s.Op(job, machine))
	}
	return &alone
}

// Obstacle names a job that no machine can run within the horizon, or is empty.
func (s *Shop) Obstacle() string {
	for job, machines := range s.Eligible {
		if len(machines) == 0 {
			return fmt.Sprintf("job %q is longer than the horizon on every machine", s.Jobs[job])
		}
	}
	return ""
}
