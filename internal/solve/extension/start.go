package extension

import (
	"cmp"
	"slices"

	"example.com/milp/model"
	"example.com/milp/problems"
)

// Keep says how much of a schedule to keep.
type Keep int

// Each keeps less than the one before.
const (
	// Times keeps every row as it is.
	Times Keep = iota
	// Orders keeps the ways, and the order on each machine and for each worker.
	Orders
	// Ways keeps the routes, machines, workers and speeds.
	Ways
)

// Keeping gives a copy of the model whose points keep a part of a valid schedule.
func (x *Model) Keeping(schedule problems.Schedule, keep Keep) *model.Model {
	m, rows := x.m.Clone(), slices.Clone(schedule)
	m.SetStartPoint(nil)
	slices.SortStableFunc(rows, func(a, b problems.Task) int { return cmp.Compare(a.Start+a.End, b.Start+b.End) })
	last := map[[2]string]model.Expr{}
	for _, row := range rows {
		w := x.likest(row)
		step, chosen, setUp := x.handles.Steps[w.step], model.Expr{}, false
		for _, other := range step.Ways {
			if other.Task == w.Task {
				chosen, setUp = chosen.Plus(other.Chosen), setUp || other.SetupTime > 0
			}
		}
		m.Add(chosen.Eq(1))
		if keep == Times {
			m.Add(step.Start.Eq(row.Start))
			if setUp { // a row without a setup may give it any time
				m.Add(step.SetupStart.Eq(row.SetupStart))
			}
		}
		for _, resource := range [][2]string{{"machine", row.Machine}, {"worker", row.Worker}} {
			if free, used := last[resource]; used && keep == Orders && resource[1] != "" {
				m.Add(step.Start.GeExpr(free))
			}
			last[resource] = step.End
		}
	}
	return m
}

// likest is the way of a valid row, which may leave out a name that has a default.
func (x *Model) likest(row problems.Task) way {
	likeness := func(w way) (score int) {
		t := w.Task
		for _, same := range []bool{
			t.Step == row.Step, t.Stage == row.Stage, t.Machine == row.Machine, t.Worker == row.Worker,
			t.Speed == row.Speed, t.Route == cmp.Or(row.Route, "1"),
		} {
			if same {
				score++
			}
		}
		return score
	}
	return slices.MaxFunc(x.ofJob[row.Job], func(a, b way) int { return likeness(a) - likeness(b) })
}

// Earliest gives a copy of the model whose optimum starts all as early as it can, at no more than a cost.
func (x *Model) Earliest(cost float64) *model.Model {
	m, steps := x.m.Clone(), x.handles.Steps
	m.Add(m.Objective().Le(cost))
	// A setup gains nothing by standing ahead of its step, so it counts the other way, and less.
	m.Minimize(model.SumOver(len(steps), func(s int) model.Expr {
		return steps[s].Start.PlusTimes(-0.5, steps[s].SetupStart)
	}))
	return m
}
