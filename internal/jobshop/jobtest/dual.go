package jobtest

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

// DrawDual draws a tiny instance, and finds by brute force the best schedule of every choice of machines and workers.
func DrawDual(t *rapid.T) (*dualresource.Instance, []problems.Schedule) {
	shop := drawShop(t)
	return shop.Instance, shop.bruteForce()
}

// tinyShop has times and windows that are whole multiples of scale. Its jobs are named by their numbers.
type tinyShop struct {
	*dualresource.Instance
	scale   float64
	lengths []int                      // by job
	pairs   [][]dualresource.Operation // by step, job after job
}

func drawShop(t *rapid.T) tinyShop {
	draw := func(most int) float64 { return float64(rapid.IntRange(0, most).Draw(t, "")) }
	pick := func(values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, "") }
	s := tinyShop{
		scale: pick(1, 1, 1e-3, 1e6), lengths: rapid.SampledFrom([][]int{{2, 2, 1}, {1, 1, 1}, {3, 2}, {1}}).Draw(t, "steps"),
	}
	s.Instance = &dualresource.Instance{
		WorstCaseWeight: pick(0.4, 0), DeviationWeight: pick(5, 0.8, 0), WindowWeight: new(pick(8, 0.75, 1, 0)),
	}
	for j, length := range s.lengths {
		job := dualresource.Job{Job: strconv.Itoa(j), Earliest: s.scale * pick(0, 4, 7, 9)}
		if draw(3) < 3 {
			job.Latest = new(job.Earliest + s.scale*draw(5))
		}
		s.Jobs = append(s.Jobs, job)
		for step := range length {
			var pairs []dualresource.Operation
			for _, pair := range rapid.SliceOfNDistinct(rapid.IntRange(0, 5), 1, 2, rapid.ID).Draw(t, "pairs") {
				pairs = append(pairs, dualresource.Operation{
					Job: job.Job, Step: step, Machine: []string{"M", "N"}[pair%2],
					Worker: []string{"V", "W", ""}[pair/2], Time: s.scale * (4 - draw(4)),
				})
			}
			s.pairs, s.Operations = append(s.pairs, pairs), append(s.Operations, pairs...)
		}
	}
	if len(s.lengths) > 1 && draw(2) == 2 {
		s.Precedences = []dualresource.Precedence{{Before: "1", After: "0"}}
	}
	s.Scenarios = []dualresource.Scenario{
		{Scenario: "a", Probability: 0.2}, {Scenario: "b", Probability: 0.3}, {Scenario: "c", Probability: 0.5},
	}
	for _, machine := range []string{"M", "N"} {
		s.Machines = append(s.Machines, dualresource.Machine{Machine: machine, RepairTime: s.scale * pick(3, 1.5, 0)})
		for _, scenario := range s.Scenarios {
			rate := pick(0.25, 0, 0.5, 1.0/3, 0.3333334, 0.07) / s.scale
			s.Breakdowns = append(s.Breakdowns, dualresource.Breakdown{
				Scenario: scenario.Scenario, Machine: machine, Rate: rate,
			})
		}
	}
	return s
}

// bruteForce gives the best schedule of every choice of pairs.
func (s tinyShop) bruteForce() (schedules []problems.Schedule) {
	var counts, waits []int
	for _, pairs := range s.pairs {
		counts = append(counts, len(pairs))
	}
	for _, job := range s.Jobs {
		waits = append(waits, int(math.Round(job.Earliest/s.scale))+1)
	}
	sequences, allHolds := interleavings(s.lengths), combin.Cartesian(waits)
	for _, picks := range combin.Cartesian(counts) {
		var best, buffer problems.Schedule
		least := math.Inf(1)
		for _, sequence := range sequences {
			if len(s.Precedences) > 0 && slices.Contains(sequence[slices.Index(sequence, 0):], 1) {
				continue
			}
			for _, holds := range allHolds {
				var cost float64
				buffer, cost = s.time(buffer[:0], picks, sequence, holds)
				if cost < least {
					best, least = slices.Clone(buffer), cost
				}
			}
		}
		schedules = append(schedules, best)
	}
	return schedules
}

// time lets no job end before its hold, and gives the part of the objective that depends on times.
func (s tinyShop) time(schedule problems.Schedule, picks, sequence, holds []int) (problems.Schedule, float64) {
	var done [3]int
	var ends [3]float64
	for _, j := range sequence {
		step := done[j]
		for _, length := range s.lengths[:j] {
			step += length
		}
		op := s.pairs[step][picks[step]]
		task := problems.Task{Job: op.Job, Step: op.Step, Machine: op.Machine, Worker: op.Worker}
		if j == 0 && len(s.Precedences) > 0 {
			task.Start = ends[1]
		}
		done[j]++
		if done[j] == s.lengths[j] {
			task.Start = max(task.Start, s.scale*float64(holds[j])-op.Time)
		}
		schedule = appendTask(schedule, task, op.Time)
		ends[j] = schedule[len(schedule)-1].End
	}
	cost := (1 + s.WorstCaseWeight) * schedule.Makespan()
	for j, job := range s.Jobs {
		cost += *s.WindowWeight * max(0, job.Earliest-ends[j])
		if job.Latest != nil {
			cost += *s.WindowWeight * max(0, ends[j]-*job.Latest)
		}
	}
	return schedule, cost
}
