package toutest

import (
	"math"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// Time finds the cheapest times of one machine's order, in an instance whose
// unit is the hour. The schedule is nil if the order does not fit.
//
// Each setup and processing is delayed from its earliest start, none by less than
// the one before. Some optimum uses only delays that put the start or the end of
// one of them on a period's edge, so those are the ones tried.
func Time(inst *tou.Instance, order []tou.Operation) (float64, problems.Schedule) {
	earliest, powers := []float64{0}, []float64(nil)
	for _, op := range order {
		free := earliest[len(earliest)-1]
		earliest = append(earliest, free+op.SetupTime, free+op.SetupTime+op.Time)
		powers = append(powers, op.SetupPower, op.Power)
	}
	periods := inst.Prices()
	delays := candidateDelays(periods, earliest)
	if len(delays) == 0 {
		return math.Inf(1), nil
	}
	costs, from := make([]float64, len(delays)), make([][]int, len(powers))
	for step, power := range powers {
		next, least := make([]float64, len(delays)), 0
		for d, delay := range delays {
			if costs[d] < costs[least] || step%2 == 1 && inst.SetupMode == tou.Attached {
				least = d
			}
			next[d], from[step] = costs[least], append(from[step], least)
			for _, p := range periods {
				next[d] += power * p.Price * max(0, min(p.End, earliest[step+1]+delay)-max(p.Start, earliest[step]+delay))
			}
		}
		costs = next
	}
	schedule, d := make(problems.Schedule, len(order)), slices.Index(costs, slices.Min(costs))
	for i, op := range slices.Backward(order) {
		start, setup := earliest[2*i+1]+delays[d], from[2*i+1][d]
		schedule[i] = problems.Task{
			Job: op.Job, Machine: op.Machine, SetupStart: earliest[2*i] + delays[setup], Start: start, End: start + op.Time,
		}
		d = from[2*i][setup]
	}
	return slices.Min(costs), schedule
}

func candidateDelays(periods []problems.Price, earliest []float64) []float64 {
	horizon := periods[len(periods)-1].End
	slack := horizon - earliest[len(earliest)-1]
	if slack < -1e-12*horizon {
		return nil
	}
	delays := []float64{0}
	for _, period := range periods {
		for _, moment := range earliest {
			delays = append(delays, max(0, min(slack, period.End-moment)))
		}
	}
	slices.Sort(delays)
	return slices.Compact(delays)
}
