package extension

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/model"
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

// shareLimits says which loads wait for which, so that a solver has only to time them. It dispatches the rows in
// their order, each as soon as its job, its machine, its worker and enough of every limit are free.
func (s *Start) shareLimits(m *model.Model, rows []placed) {
	var stocks []*stock
	for _, l := range s.x.limits {
		// A capacity that the solver chooses begins at what the schedule needs.
		least, most := s.x.m.Range(l.capacity)
		whole := lot{min(most, max(least, s.x.peakOf(s.schedule, l.uses))), math.Inf(-1), -1}
		stocks = append(stocks, &stock{l, []lot{whole}, map[[2]int]bool{}, map[int]bool{}})
	}
	free := map[resource]float64{}
	for _, row := range rows {
		time := 0.0
		for _, r := range row.resources() {
			time = max(time, free[r])
		}
		for phase, length := range []float64{s.x.likest(row.Task).SetupTime, row.End - row.Start} {
			for _, k := range stocks {
				time = max(time, k.enoughAt(k.uses[untimed(row.Task)][phase]))
			}
			for _, k := range stocks {
				if at, takes := k.loadOf[[2]int{row.step, phase}]; takes {
					k.take(at, k.uses[untimed(row.Task)][phase], time, time+length)
				}
			}
			time += length
		}
		for _, r := range row.resources() {
			free[r] = time
		}
	}
	for _, k := range stocks {
		k.fix(m)
	}
}

// enoughAt is the first time at which an amount is free.
func (k *stock) enoughAt(amount float64) (time float64) {
	for _, l := range k.lots {
		if amount > rounding*k.loads[0].most {
			amount, time = amount-l.amount, l.free
		}
	}
	return time
}

// take uses the lots that came free last, which leaves the earlier ones to other loads.
func (k *stock) take(load int, amount, from, to float64) {
	taken := lot{0, to, load}
	for i := range slices.Backward(k.lots) {
		if l := &k.lots[i]; l.free <= from && taken.amount < amount {
			part := min(l.amount, amount-taken.amount)
			l.amount, taken.amount = l.amount-part, taken.amount+part
			k.passes[[2]int{l.holder, load}] = true
		}
	}
	k.served[load] = true
	k.lots = slices.DeleteFunc(append(k.lots, taken), func(l lot) bool { return l.amount <= 0 })
	slices.SortStableFunc(k.lots, func(a, b lot) int { return cmp.Compare(a.free, b.free) })
}

func (k *stock) fix(m *model.Model) {
	for pair, before := range k.before {
		if k.passes[pair] {
			m.Fix(before, 1)
		} else if k.served[pair[0]] && k.served[pair[1]] {
			m.Fix(before, 0)
		}
	}
}
