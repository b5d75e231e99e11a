package dualdata

import "math"

// The objective is MakespanWeight × makespan + RepairCost + WindowWeight × Σ Miss,
// since every scenario holds the same makespan.

// CountTolerance is how far rate × load may pass a whole number without a further breakdown.
const CountTolerance = 1e-9

// Breakdowns counts the failures of a machine that is busy for load.
func Breakdowns(rate, load float64) float64 { return math.Ceil(rate*load - CountTolerance) }

// MakespanWeight is the cost of one more unit of makespan.
func (s *Shop) MakespanWeight() float64 { return 1 + s.WorstWeight }

// Delays fills delays with the time that repairs take in each scenario, given the machines' loads.
func (s *Shop) Delays(delays, loads []float64) {
	clear(delays)
	for machine, repair := range s.RepairTimes {
		if repair == 0 {
			continue
		}
		for scenario, rate := range s.Rates[machine] {
			delays[scenario] += repair * Breakdowns(rate, loads[machine])
		}
	}
}

// RepairCost is what the scenarios' delays add to the objective.
func (s *Shop) RepairCost(delays []float64) float64 {
	var mean, worst, deviation float64
	for scenario, delay := range delays {
		mean += s.Probabilities[scenario] * delay
		worst = max(worst, delay)
	}
	for scenario, delay := range delays {
		deviation += s.Probabilities[scenario] * math.Abs(delay-mean)
	}
	return mean + s.WorstWeight*worst + s.DeviationWeight*deviation
}

// Miss is the time by which an end lies outside the job's window.
func (j *Job) Miss(end float64) float64 { return max(0, j.Earliest-end, end-j.Latest) }

// LastOpening is when the last window opens. No wait pays after that.
func (s *Shop) LastOpening() (time float64) {
	for _, job := range s.Jobs {
		time = max(time, job.Earliest)
	}
	return time
}
