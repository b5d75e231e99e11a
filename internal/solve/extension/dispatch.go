package extension

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// lot is a part of a limit's capacity, which a load last held, or none if that is -1.
type lot struct {
	amount, free float64
	holder       int
}

// stock is the lots of a limit, by the time at which they are free.
type stock struct {
	*limit
	lots []lot
	// passes marks the loads of which the first hands something to the second.
	passes map[[2]int]bool
	served map[int]bool
}

// dispatch starts some rows in their order, each as soon as it is released, and its job, its machine, its worker
// and enough of every limit are free. The stocks tell which loads then wait for which.
func (s *Start) dispatch(rows []placed) (schedule problems.Schedule, stocks []*stock) {
	for _, l := range s.x.limits {
		// A capacity that the solver chooses begins at what the schedule needs.
		least, most := s.x.m.Range(l.capacity)
		whole := lot{min(most, max(least, s.x.peakOf(s.schedule, l.uses))), math.Inf(-1), -1}
		stocks = append(stocks, &stock{l, []lot{whole}, map[[2]int]bool{}, map[int]bool{}})
	}
	free, releases := map[resource]float64{}, s.x.releases()
	for _, row := range rows {
		task := untimed(row.Task)
		ready := max(0, releases[task][setupStart], releases[task][start]-row.setupTime)
		for _, r := range row.resources() {
			ready = max(ready, free[r])
		}
		for _, k := range stocks {
			ready = max(ready, k.enoughAt(k.uses[task][0]), k.enoughAt(k.uses[task][1])-row.setupTime)
		}
		times := []float64{ready, ready + row.setupTime, ready + row.setupTime + (row.End - row.Start)}
		for _, k := range stocks {
			for phase, amount := range k.uses[task] {
				if at, takes := k.loadOf[[2]int{row.step, phase}]; takes && times[phase] < times[phase+1] {
					k.take(at, amount, times[phase], times[phase+1])
				}
			}
		}
		for _, r := range row.resources() {
			free[r] = times[2]
		}
		task.Start, task.End = times[1], times[2]
		if s.x.handles.Setups {
			task.SetupStart = ready
		}
		schedule = append(schedule, task)
	}
	return schedule, stocks
}

// releases gives, by way, the dates before which rows of the user's let no setup and no processing start.
func (x *Model) releases() map[problems.Task][2]float64 {
	releases := map[problems.Task][2]float64{}
	for _, h := range x.given {
		if h.kind > start {
			continue
		}
		date, _ := x.stated(h.Var)
		for _, task := range h.work.Tasks() {
			dates := releases[task]
			dates[h.kind] = max(dates[h.kind], date)
			releases[task] = dates
		}
	}
	return releases
}

// Dispatched is the schedule in its own order under the user's release dates and limits. It is nil if that
// breaks a rule that dispatching does not know, such as a calendar.
func (s *Start) Dispatched() *Start {
	schedule, _ := s.dispatch(s.rows)
	if !s.x.inst.Check(schedule).Valid() {
		return nil
	}
	return s.x.Start(schedule)
}

// enoughAt is the first time at which an amount is free.
func (k *stock) enoughAt(amount float64) (time float64) {
	for _, l := range k.lots {
		if amount > backends.Tolerance/10 {
			amount, time = amount-l.amount, l.free
		}
	}
	return time
}

// take uses the lots that came free last, which leaves the earlier ones to other loads.
func (k *stock) take(load int, amount, from, to float64) {
	taken := lot{0, to, load}
	for i := range slices.Backward(k.lots) {
		if l := &k.lots[i]; l.free <= from+timeTolerance && taken.amount < amount {
			part := min(l.amount, amount-taken.amount)
			l.amount, taken.amount = l.amount-part, taken.amount+part
			k.passes[[2]int{l.holder, load}] = true
		}
	}
	k.served[load] = true
	k.lots = slices.DeleteFunc(append(k.lots, taken), func(l lot) bool { return l.amount <= 0 })
	slices.SortStableFunc(k.lots, func(a, b lot) int { return cmp.Compare(a.free, b.free) })
}

// fix leaves a solver only to time the loads that were served.
func (k *stock) fix(m *model.Model) {
	for pair, before := range k.before {
		if k.passes[pair] {
			m.Fix(before, 1)
		} else if k.served[pair[0]] && k.served[pair[1]] {
			m.Fix(before, 0)
		}
	}
}

// overLimits marks the jobs that, in the order of their starts, do not fit within a limit beside those that do.
func (s *Start) overLimits() map[string]bool {
	over := map[string]bool{}
	for _, l := range s.x.limits {
		_, most := s.x.m.Range(l.capacity)
		var fitting problems.Schedule
		for _, row := range s.rows {
			if with := append(fitting, row.Task); s.x.peakOf(with, l.uses) <= most+backends.Tolerance {
				fitting = with
			} else {
				over[row.Job] = true
			}
		}
	}
	return over
}
