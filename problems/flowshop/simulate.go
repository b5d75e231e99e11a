package flowshop

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The checker draws about drawBudget times, in as many scenarios as that allows
// within the two limits, so that a check takes milliseconds.
const (
	drawBudget   = 3_000_000
	minScenarios = 32
	maxScenarios = 20_000
	checkerSeed  = 0x636865636b657221
)

// simulate gives the makespan of each scenario when every operation starts as
// early as it can. An operation's draws do not depend on the schedule, so two
// schedules are compared on the same scenarios. Scenarios come in antithetic
// pairs: where one has a long time, the other has one that is as short.
func (c *checker) simulate(order []int) []float64 {
	scenarios := min(max(drawBudget/len(c.cells), minScenarios), maxScenarios) / 2 * 2
	machineFree := make([]float64, len(c.machines.list)*scenarios)
	jobFree := make([]float64, scenarios)
	for _, job := range order {
		clear(jobFree)
		for machine, at := range c.row(job) {
			draws := rand.NewPCG(checkerSeed, uint64(job*len(c.machines.list)+machine)*0x9e3779b97f4a7c15)
			mean, step := at.meanDuration(), (at.longest-at.shortest)/at.speed.Factor/(1<<64)
			free := machineFree[machine*scenarios:][:scenarios]
			deviation := 0.0
			for scenario := range free {
				deviation = -deviation
				if scenario%2 == 0 {
					deviation = step * float64(int64(draws.Uint64()))
				}
				end := max(free[scenario], jobFree[scenario]) + mean + deviation
				free[scenario], jobFree[scenario] = end, end
			}
		}
	}
	return jobFree
}

// summarize gives a sample's mean, the mean's standard error and the 95th
// percentile. The error is that of independent scenarios. The makespan rises with
// every time, so antithetic pairs can only do better.
func summarize(sample []float64) (mean, standardError, percentile95 float64) {
	count, squares := float64(len(sample)), 0.0
	for _, value := range sample {
		mean += value / count
	}
	for _, value := range sample {
		squares += (value - mean) * (value - mean)
	}
	slices.Sort(sample)
	return mean, math.Sqrt(squares / (count - 1) / count), sample[int(math.Ceil(0.95*count))-1]
}
