package hybriddata

import "slices"

// breakpoint is a point at which the slope of a piecewise linear cost changes by weight.
type breakpoint struct {
	at     Ticks
	weight float64
}

// WaitingCost is the least that early jobs add to the tardiness on one machine, by
// waiting or by staying early, given the Rows of earliest ends. It is a lower bound unless
// the machine is timed alone, which means that no job with stages to go follows an early one.
//
// The cost so far is a convex function of the machine's idle time so far, and is
// held as its breakpoints (Garey, Tarjan and Wilfong).
func (t *Timer) WaitingCost(m int, sequence []int, rows [][]Ticks) (cost float64, alone bool) {
	machine := &t.shop.Machines[m]
	ends, breakpoints, before, busy := rows[machine.Stage+1], t.breakpoints[:0], NoJob, Ticks(0)
	alone, anyEarly := true, false
	for _, j := range sequence {
		job := &t.shop.Jobs[j]
		busy, before = busy+machine.Busy(before, j), j
		if job.LastStage != machine.Stage {
			alone = alone && !anyEarly
			continue
		}
		onTime, absorbed := max(job.Due, ends[j])-busy, 0.0
		for top := len(breakpoints) - 1; top >= 0 && absorbed < job.TardinessWeight; top-- {
			if breakpoints[top].at <= onTime {
				break
			}
			taken := min(breakpoints[top].weight, job.TardinessWeight-absorbed)
			cost, absorbed = cost+taken*float64(breakpoints[top].at-onTime), absorbed+taken
			breakpoints[top].weight -= taken
			if breakpoints[top].weight == 0 {
				breakpoints = breakpoints[:top]
			}
		}
		if weight := job.EarlinessWeight + absorbed; job.Due > ends[j] && weight > 0 {
			breakpoints, anyEarly = insertBreakpoint(breakpoints, breakpoint{onTime, weight}), true
		}
		t.preferred[j] = ends[j]
		if len(breakpoints) > 0 {
			t.preferred[j] = max(ends[j], breakpoints[len(breakpoints)-1].at+busy)
		}
	}
	return cost, alone
}

func insertBreakpoint(breakpoints []breakpoint, added breakpoint) []breakpoint {
	i := len(breakpoints)
	breakpoints = append(breakpoints, added)
	for ; i > 0 && breakpoints[i-1].at > added.at; i-- {
		breakpoints[i] = breakpoints[i-1]
	}
	breakpoints[i] = added
	return breakpoints
}

// waitAlone turns earliest Ends into the cheapest, if every machine can be timed alone.
func (t *Timer) waitAlone(sequences Sequences) (done bool) {
	for _, m := range t.Finishers {
		if _, alone := t.WaitingCost(m, sequences[m], t.Ends); !alone {
			return false
		}
	}
	for _, m := range t.Finishers {
		machine, latest := &t.shop.Machines[m], Never
		for i, job := range slices.Backward(sequences[m]) {
			if t.shop.Jobs[job].LastStage != machine.Stage {
				break
			}
			end := min(t.preferred[job], latest)
			t.Ends[machine.Stage+1][job] = end
			if i > 0 {
				latest = end - machine.Busy(sequences[m][i-1], job)
			}
		}
	}
	return true
}
