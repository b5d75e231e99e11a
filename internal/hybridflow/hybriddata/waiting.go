package hybriddata

import "slices"

// kink is a point at which the slope of a piecewise linear cost changes by weight.
type kink struct {
	at     Ticks
	weight float64
}

// WaitingCost is the least that early jobs add to the tardiness on one machine, by
// waiting or by staying early, given the Rows of earliest ends. It is a lower bound unless
// the machine is timed alone, which means that no job with stages to go follows an early one.
//
// The cost so far is a convex function of the machine's idle time so far, and is
// held as its kinks (Garey, Tarjan and Wilfong).
func (t *Timer) WaitingCost(m int, sequence []int, rows [][]Ticks) (cost float64, alone bool) {
	machine := &t.shop.Machines[m]
	ends, kinks, before, busy := rows[machine.Stage+1], t.kinks[:0], NoJob, Ticks(0)
	alone, anyEarly := true, false
	for _, j := range sequence {
		job := &t.shop.Jobs[j]
		busy, before = busy+machine.Busy(before, j), j
		if job.LastStage != machine.Stage {
			alone = alone && !anyEarly
			continue
		}
		onTime, pushed := max(job.Due, ends[j])-busy, 0.0
		for top := len(kinks) - 1; top >= 0 && kinks[top].at > onTime && pushed < job.TardinessWeight; top-- {
			taken := min(kinks[top].weight, job.TardinessWeight-pushed)
			cost, pushed = cost+taken*float64(kinks[top].at-onTime), pushed+taken
			if kinks[top].weight -= taken; kinks[top].weight == 0 {
				kinks = kinks[:top]
			}
		}
		if weight := job.EarlinessWeight + pushed; job.Due > ends[j] && weight > 0 {
			kinks, anyEarly = insertKink(kinks, kink{onTime, weight}), true
		}
		if t.wished[j] = ends[j]; len(kinks) > 0 {
			t.wished[j] = max(ends[j], kinks[len(kinks)-1].at+busy)
		}
	}
	return cost, alone
}

func insertKink(kinks []kink, added kink) []kink {
	i := len(kinks)
	kinks = append(kinks, added)
	for ; i > 0 && kinks[i-1].at > added.at; i-- {
		kinks[i] = kinks[i-1]
	}
	kinks[i] = added
	return kinks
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
			end := min(t.wished[job], latest)
			if t.Ends[machine.Stage+1][job] = end; i > 0 {
				latest = end - machine.Busy(sequences[m][i-1], job)
			}
		}
	}
	return true
}
