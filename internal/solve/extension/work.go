package extension

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/schema"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// way is a formulation's way, with its place among all ways and that of its step.
type way struct {
	*formulations.Way
	index, step int
}

// possible is false for a way that the model rules out, which only makes its names known.
func (w way) possible() bool {
	for range w.Chosen.Terms() {
		return true
	}
	return w.Chosen.Constant() != 0
}

func (x *Model) listWays() {
	for s, step := range x.handles.Steps {
		for w := range step.Ways {
			entry, job := way{&step.Ways[w], len(x.all), s}, step.Ways[w].Task.Job
			if x.ofJob[job] == nil {
				x.jobs = append(x.jobs, job)
			}
			x.all, x.ofJob[job] = append(x.all, entry), append(x.ofJob[job], entry)
		}
		for _, time := range []model.Expr{step.SetupStart, step.Start} {
			if least, most := x.m.Range(time); least == most {
				x.earliest = min(x.earliest, least)
			}
		}
	}
}

// Work is some of the ways of one job.
type Work struct {
	x    *Model
	job  string
	ways []way
	// names are those by which it was picked.
	names []any
}

// Job gives all the work of a job.
func (x *Model) Job(name string) Work {
	if x.ofJob[name] == nil {
		x.fail(schema.Unknown("job", name, x.jobs))
	}
	return Work{x, name, x.ofJob[name], []any{name}}
}

// Part narrows the work to a route, a step or a stage, which must be part of it.
func (w Work) Part(what, name string, of func(problems.Task) string) Work {
	part := w.narrowed(name, of)
	if len(part.ways) == 0 {
		w.x.fail(fmt.Errorf("%s: %w", w, schema.Unknown(what, name, namesOf(w.ways, of))))
	}
	return part
}

// With narrows the work to a machine, a worker or a speed. If only other work can have it, nothing is left.
func (w Work) With(what, name string, of func(problems.Task) string) Work {
	part := w.narrowed(name, of)
	if len(part.ways) == 0 && !slices.Contains(namesOf(w.x.all, of), name) {
		w.x.fail(schema.Unknown(what, name, namesOf(w.x.all, of)))
	}
	return part
}

func (w Work) narrowed(name string, of func(problems.Task) string) Work {
	ways := slices.DeleteFunc(slices.Clone(w.ways), func(entry way) bool { return of(entry.Task) != name })
	return Work{w.x, w.job, ways, append(slices.Clip(w.names), name)}
}

func namesOf(ways []way, of func(problems.Task) string) []string {
	var names numbering.Of[string]
	for _, entry := range ways {
		if name := of(entry.Task); name != "" {
			names.Add(name)
		}
	}
	return names.Keys
}

func (w Work) String() string { return model.Name("job", w.names...) }

// Tasks lists the ways to do the work, as rows without times.
func (w Work) Tasks() []problems.Task {
	var tasks numbering.Of[problems.Task]
	for _, entry := range w.ways {
		if entry.possible() {
			tasks.Add(entry.Task)
		}
	}
	return tasks.Keys
}

// key is the same for the same ways, however they were picked.
func (w Work) key(family string) string {
	key := []byte(family)
	for _, entry := range w.ways {
		key = strconv.AppendInt(append(key, ' '), int64(entry.index), 10)
	}
	return string(key)
}

// rows picks the work's rows from a schedule.
func (w Work) rows(schedule problems.Schedule) problems.Schedule {
	tasks := w.Tasks()
	return slices.DeleteFunc(slices.Clone(schedule), func(row problems.Task) bool {
		return row.Job != w.job || !slices.Contains(tasks, untimed(row))
	})
}

func untimed(task problems.Task) problems.Task {
	task.SetupStart, task.Start, task.End = 0, 0, 0
	return task
}

// share is the part of some work that lies in one step.
type share struct {
	formulations.Step
	// done is 1 if one of the work's ways is chosen, and certain says that one always is.
	done    model.Expr
	certain bool
}

func (w Work) shares() (shares []share) {
	count := 0
	for i, entry := range w.ways {
		if i == 0 || entry.step != w.ways[i-1].step {
			shares, count = append(shares, share{Step: w.x.handles.Steps[entry.step]}), 0
		}
		last := &shares[len(shares)-1]
		count++
		last.done, last.certain = last.done.Plus(entry.Chosen), !last.Optional && count == len(last.Ways)
	}
	return shares
}

// Done is 1 if any of the work is in the schedule.
func (w Work) Done() model.Var {
	value := func(s problems.Schedule, _ problems.Evaluation) float64 { return float64(min(1, len(w.rows(s)))) }
	return w.x.give(w.key("done"), handle{kind: timeless, work: w, value: value}, func() model.Var {
		m, name := w.x.m, model.Name("done", w.names...)
		done, some := m.Var(name, model.Binary()), model.Expr{}
		for _, s := range w.shares() {
			m.Add(done.GeExpr(s.done)).Named("least_" + name)
			some = some.Plus(s.done)
		}
		m.Add(done.LeExpr(some)).Named("most_" + name)
		return done
	})
}

// SetupStart is when the setup of the work's first step begins, or 0 if none of it is done.
func (w Work) SetupStart() model.Var {
	if !w.x.handles.Setups {
		return w.x.fail(fmt.Errorf("%s: this model has no start of a setup", w))
	}
	return w.time("setup_start", setupStart)
}

// Start is when the work's first step starts, or 0 if none of it is done.
func (w Work) Start() model.Var { return w.time("start", start) }

// End is when the work's last step ends, or 0 if none of it is done.
func (w Work) End() model.Var { return w.time("end", end) }

func (w Work) time(family string, k kind) model.Var {
	value := func(schedule problems.Schedule, _ problems.Evaluation) float64 {
		rows, tasks := w.rows(schedule), w.Tasks()
		if len(rows) == 0 {
			return 0
		}
		first := slices.MinFunc(rows, func(a, b problems.Task) int {
			return slices.Index(tasks, untimed(a)) - slices.Index(tasks, untimed(b))
		})
		last := slices.MaxFunc(rows, func(a, b problems.Task) int { return cmp.Compare(a.End, b.End) })
		return [...]float64{first.SetupStart, first.Start, last.End}[k]
	}
	return w.x.give(w.key(family), handle{kind: k, work: w, value: value}, func() model.Var {
		return w.defineTime(model.Name(family, w.names...), k)
	})
}

// defineTime ties a variable to the first step that is done, or for an end to the last.
func (w Work) defineTime(name string, k kind) model.Var {
	m, span := w.x.m, w.x.Horizon()-w.x.earliest
	shares, sign := w.shares(), 1.0
	if k == end && w.x.pastMayOutlast(shares) {
		var ends []model.Expr
		for _, s := range shares {
			ends = append(ends, s.End.PlusTimes(span, s.done).PlusConst(-span))
		}
		return model.Max(m, name, ends...)
	}
	v := m.Var(name, model.Continuous(w.x.earliest, w.x.Horizon()))
	if k == end {
		slices.Reverse(shares)
		sign = -1
	}
	var ahead model.Expr // counts the steps that are done before this one
	for i, s := range shares {
		lead := [...]model.Expr{s.SetupStart, s.Start, s.End}[k].Minus(v).Times(sign)
		undone := model.Const(1).Minus(s.done)
		if s.certain {
			undone = model.Expr{}
		}
		if s.certain && i == 0 {
			m.Add(lead.Eq(0)).Named("is_" + name)
			return v
		}
		other := undone.Plus(ahead) // is 0 only for the step that decides
		if k == setupStart {        // a later step's setup may begin first
			undone = other
		}
		m.Add(lead.GeExpr(undone.Times(-span))).Named("holds_" + name)
		m.Add(lead.LeExpr(other.Times(span))).Named("is_" + name)
		if s.certain {
			return v
		}
		ahead = ahead.Plus(s.done)
	}
	m.Add(v.LeExpr(ahead.Times(span))).Named("undone_" + name)
	m.Add(v.GeExpr(ahead.Times(-span))).Named("undone_" + name)
	return v
}

// pastMayOutlast reports whether history can end after a step that is listed behind it.
func (x *Model) pastMayOutlast(shares []share) bool {
	latest := math.Inf(-1)
	for _, s := range shares {
		least, _ := x.m.Range(s.End)
		if least < latest {
			return true
		}
		if s.Past {
			latest = least
		}
	}
	return false
}
