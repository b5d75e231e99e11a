// Package toutest gives tests small time-of-use instances and their optima. Its
// enumeration shares no code with any search, bound or formulation.
package toutest

import (
	"fmt"
	"math"
	"slices"

	"pgregory.net/rapid"

	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// Draw makes an instance with negative and equal prices, zero and long setups
// and ineligible machines. Its times are whole, decimal, on no grid, tiny or
// huge, and it may be infeasible.
func Draw(t *rapid.T, maxJobs, maxPeriods int) *tou.Instance {
	whole := func(low, high int, label string) float64 { return float64(rapid.IntRange(low, high).Draw(t, label)) }
	unit := rapid.SampledFrom([]float64{1, 1, 0.1, 1e-3, 1e5}).Draw(t, "unit")
	ragged := rapid.IntRange(0, 3).Draw(t, "ragged") == 0
	length := func(low, high int) float64 {
		value := whole(low, high, "length")
		if ragged && value > 0 {
			value += math.Sqrt(whole(0, 50, "fraction")) / 8
		}
		return value * unit
	}
	inst := &tou.Instance{SetupMode: rapid.SampledFrom([]string{tou.Detached, tou.Attached}).Draw(t, "mode")}
	for range int(whole(1, maxPeriods, "periods")) {
		inst.Tariff = append(inst.Tariff, tou.Period{
			Length: length(1, 4) + length(0, 3*maxJobs), Price: whole(-3, 6, "price"),
		})
	}
	machines := int(whole(1, 3, "machines"))
	for job := range maxJobs + 1 - int(whole(1, maxJobs, "fewer jobs")) {
		surely := int(whole(0, machines-1, "machine"))
		for machine := range machines {
			if machine == surely || whole(0, 3, "ineligible") < 3 {
				inst.Operations = append(inst.Operations, tou.Operation{
					Job: fmt.Sprint("J", job), Machine: fmt.Sprint("M", machine), Time: length(1, 6), Power: whole(0, 9, "power"),
					SetupTime: length(0, 5), SetupPower: whole(0, 9, "setup power"),
				})
			}
		}
	}
	return inst
}

// Near reports whether two costs agree to a millionth of the instance's stakes.
func Near(inst *tou.Instance, got, want float64) bool { return math.Abs(got-want) <= Slack(inst) }

// Slack is the difference that Near allows.
func Slack(inst *tou.Instance) float64 { return 1e-6 * inst.Operations[0].Time }

// Optimum tries every assignment and order. The schedule is nil if none fits.
func Optimum(inst *tou.Instance) (float64, problems.Schedule) {
	var jobs, machines []string
	for _, op := range inst.Operations {
		jobs, machines = append(jobs, op.Job), append(machines, op.Machine)
	}
	jobs = slices.Compact(slices.Sorted(slices.Values(jobs)))
	machines = slices.Compact(slices.Sorted(slices.Values(machines)))
	best := unreached(len(jobs))
	for _, machine := range machines {
		alone, with := unreached(len(jobs)), slices.Clone(best)
		tryOrders(inst, jobs, machine, nil, 0, alone)
		for set := range with {
			for part := set; part > 0; part = (part - 1) & set {
				if cost := alone[part].cost + best[set^part].cost; cost < with[set].cost {
					with[set] = outcome{cost, slices.Concat(alone[part].schedule, best[set^part].schedule)}
				}
			}
		}
		best = with
	}
	return best[len(best)-1].cost, best[len(best)-1].schedule
}

type outcome struct {
	cost     float64
	schedule problems.Schedule
}

// unreached has an outcome for each set of jobs, of which only the empty one is known.
func unreached(jobs int) []outcome {
	return append([]outcome{{}}, slices.Repeat([]outcome{{cost: math.Inf(1)}}, 1<<jobs-1)...)
}

func tryOrders(inst *tou.Instance, jobs []string, machine string, order []tou.Operation, set uint, best []outcome) {
	if set > 0 {
		cost, schedule := Time(inst, order)
		if schedule == nil {
			return
		}
		if cost < best[set].cost {
			best[set] = outcome{cost, schedule}
		}
	}
	for _, op := range inst.Operations {
		if bit := uint(1) << slices.Index(jobs, op.Job); op.Machine == machine && set&bit == 0 {
			tryOrders(inst, jobs, machine, append(slices.Clip(order), op), set|bit, best)
		}
	}
}
