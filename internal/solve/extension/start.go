package extension

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Start is a valid schedule that may break the user's rows.
type Start struct {
	x *Model
	// rows have the names of their ways, and come in the order in which they run.
	rows       []placed
	schedule   problems.Schedule
	evaluation problems.Evaluation
}

type placed struct {
	problems.Task
	step int
	// setUp says that its way may need a setup.
	setUp     bool
	setupTime float64
}

// Start takes a valid schedule.
func (x *Model) Start(schedule problems.Schedule) *Start {
	s := &Start{x: x}
	setupTimes := x.setupTimes(schedule)
	for i, row := range schedule {
		w := x.likest(row)
		p := placed{Task: w.Task, step: w.step, setupTime: setupTimes[i]}
		p.setUp = slices.ContainsFunc(x.handles.Steps[w.step].Ways, func(other formulations.Way) bool {
			return other.Task == w.Task && other.SetupTime > 0
		})
		p.SetupStart, p.Start, p.End = row.SetupStart, row.Start, row.End
		if x.handles.Setups && !p.setUp && row.SetupStart == 0 { // which stands for none given
			p.SetupStart = row.Start
		}
		s.rows, s.schedule = append(s.rows, p), append(s.schedule, p.Task)
	}
	slices.SortStableFunc(s.rows, func(a, b placed) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), a.step-b.step)
	})
	s.evaluation = x.inst.Check(s.schedule)
	return s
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

// Judge holds the schedule, as it is, to the user's rows alone. If there are variables of the user's, solve must
// give a point of the model that it gets, or nil.
func (s *Start) Judge(solve func(*model.Model) []float64) (*Outcome, error) {
	x := s.x
	if x.reachesInside() {
		return nil, errors.New("the rules speak of the formulation's own variables")
	}
	point := make([]float64, x.m.NumVars())
	if len(x.ownVars()) > 0 {
		if point = solve(s.alone()); point == nil {
			return nil, errors.New("no values were found for the variables that were added")
		}
	}
	return x.judge(s.schedule, point, false)
}

// alone is the model with only the user's rows and costs, and the handles at the schedule's values.
func (s *Start) alone() *model.Model {
	x, m := s.x, s.x.m.Clone()
	m.SetStartPoint(nil)
	m.Minimize(x.added())
	for row := range m.NumRows() {
		if row < x.baseRows || x.ourRows[row] {
			m.SetRowBounds(row, math.Inf(-1), math.Inf(1))
		}
	}
	for _, h := range x.given {
		m.Add(h.Eq(h.value(s.schedule, s.evaluation)))
	}
	return m
}

// AsItIs gives a copy of the model whose points have the schedule.
func (s *Start) AsItIs() *model.Model { return s.keepTimes(s.rows) }

// Around gives a copy of the model in which only the jobs that are marked as free move, into the gaps of the others.
func (s *Start) Around(free map[string]bool) *model.Model {
	kept := s.without(free)
	m := s.keepTimes(kept)
	s.keepOrders(m, kept)
	return m
}

func (s *Start) without(jobs map[string]bool) []placed {
	return slices.DeleteFunc(slices.Clone(s.rows), func(row placed) bool { return jobs[row.Job] })
}

func (s *Start) keepOrders(m *model.Model, kept []placed) {
	place := map[int]int{}
	for i, row := range kept {
		place[row.step] = i
	}
	for _, order := range s.x.handles.Orders {
		a, keptA := place[order.First]
		b, keptB := place[order.Second]
		switch {
		case !keptA || !keptB || !kept[a].meets(kept[b]):
		case a < b:
			m.Fix(order.Holds, 1)
		default:
			m.Fix(order.Holds, 0)
		}
	}
}

func (s *Start) keepTimes(rows []placed) *model.Model {
	m := s.keepWays(rows)
	for _, row := range rows {
		step := s.x.handles.Steps[row.step]
		m.Add(step.Start.Eq(row.Start))
		if row.setUp && !s.x.handles.SetupsLastToStart { // which would follow from the step before
			m.Add(step.SetupStart.Eq(row.SetupStart))
		}
		for _, w := range step.Ways { // since a solver does not see which of a sum's many terms the rows above allow
			ruleOutOthers(m, w.Runs, row.Start, s.x.handles.Grid)
			if row.setUp {
				ruleOutOthers(m, w.Setups, row.SetupStart, s.x.handles.Grid)
			}
		}
	}
	return m
}

func ruleOutOthers(m *model.Model, placements []formulations.Placement, start, grid float64) {
	for _, p := range placements {
		if math.Abs(p.Start-start) > grid/2 {
			m.Fix(p.Chosen, 0)
		}
	}
}

// Retimed gives a copy of the model whose points keep the schedule's ways, and its order on each machine and
// for each worker. The jobs that are marked as free keep nothing. On a grid, where an order is little help to a
// solver, the others then keep their times too.
func (s *Start) Retimed(free map[string]bool) *model.Model {
	if len(free) > 0 && s.x.hasPlacements() {
		return s.Around(free)
	}
	kept := s.without(free)
	m, last := s.keepWays(kept), map[resource]model.Expr{}
	for _, row := range kept {
		step := s.x.handles.Steps[row.step]
		if step.Past { // which may overlap, and whose hold on the rest is in the model
			continue
		}
		for _, r := range row.resources() {
			if end, used := last[r]; used {
				m.Add(step.Start.GeExpr(end))
			}
			last[r] = step.End
		}
	}
	s.keepOrders(m, kept)
	_, stocks := s.dispatch(kept)
	for _, k := range stocks {
		k.fix(m)
	}
	return m
}

// resource holds one row at a time.
type resource struct{ kind, name string }

func (p placed) resources() []resource {
	all := []resource{{"job", p.Job}, {"machine", p.Machine}, {"worker", p.Worker}}
	return slices.DeleteFunc(all, func(r resource) bool { return r.name == "" })
}

func (p placed) meets(other placed) bool {
	return p.Machine != "" && p.Machine == other.Machine || p.Worker != "" && p.Worker == other.Worker
}

func (s *Start) keepWays(rows []placed) *model.Model {
	m := s.x.m.Clone()
	m.SetStartPoint(nil)
	for _, row := range rows {
		var chosen model.Expr
		for _, w := range s.x.handles.Steps[row.step].Ways {
			if w.Task == untimed(row.Task) {
				chosen = chosen.Plus(w.Chosen)
			}
		}
		m.Add(chosen.Eq(1))
	}
	return m
}

// Concerned marks the jobs in the user's rows that the schedule surely breaks, or else in any of those rows.
func (s *Start) Concerned() map[string]bool {
	x, a := s.x, s.x.m.Arrays()
	values, jobOf := map[int32]float64{}, map[int32]string{}
	for _, h := range x.given {
		values[int32(h.Index())], jobOf[int32(h.Index())] = h.value(s.schedule, s.evaluation), h.work.job
	}
	named, broken := map[string]bool{}, s.overLimits()
	for _, row := range x.ownRows {
		var sum model.Expr
		columns, coefficients := a.Row(row)
		for i, v := range columns {
			if value, given := values[v]; given {
				sum = sum.PlusConst(coefficients[i] * value)
			} else {
				sum = sum.PlusTimes(coefficients[i], x.m.VarAt(int(v)))
			}
		}
		least, most := x.m.Range(sum)
		for _, v := range columns {
			if job := jobOf[v]; job != "" {
				named[job] = true
				if most < a.RowLower[row]-backends.Tolerance || least > a.RowUpper[row]+backends.Tolerance {
					broken[job] = true
				}
			}
		}
	}
	if len(broken) > 0 {
		return broken
	}
	return named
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
