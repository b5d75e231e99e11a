package dualresource

import (
	"math"

	"example.com/milp/problems"
)

// countTolerance keeps the rounding in rate × load from counting as one more breakdown.
const countTolerance = 1e-9

// price computes the objective from the makespan, the machines' busy times and the jobs' ends.
func (inst *Instance) price(
	makespan float64, loads map[string]float64, end func(job string) float64,
) problems.Evaluation {
	delays := inst.delays(loads)
	// Dividing by the total keeps rounded probabilities from biasing the mean.
	total := inst.totalProbability()
	var meanDelay, worstDelay, deviation, window float64
	for _, s := range inst.Scenarios {
		meanDelay += s.Probability / total * delays[s.Scenario]
		worstDelay = max(worstDelay, delays[s.Scenario])
	}
	for _, s := range inst.Scenarios {
		deviation += s.Probability / total * math.Abs(delays[s.Scenario]-meanDelay)
	}
	for _, w := range inst.Windows() {
		window += max(0, w.Earliest-end(w.Job), end(w.Job)-w.Latest)
	}
	expected, worst := makespan+meanDelay, makespan+worstDelay
	worstWeight, deviationWeight, windowWeight := inst.Weights()
	return problems.Evaluation{
		Objective: expected + worstWeight*worst + deviationWeight*deviation + windowWeight*window,
		Terms: map[string]float64{
			"makespan": makespan, "expected": expected, "worst": worst, "deviation": deviation, "window": window,
		},
	}
}

// delays gives the time that repairs take in each scenario.
func (inst *Instance) delays(loads map[string]float64) map[string]float64 {
	repair := map[string]float64{}
	for _, machine := range inst.Machines {
		repair[machine.Machine] = machine.RepairTime
	}
	delays := map[string]float64{}
	for _, b := range inst.Breakdowns {
		delays[b.Scenario] += repair[b.Machine] * math.Ceil(b.Rate*loads[b.Machine]-countTolerance)
	}
	return delays
}
