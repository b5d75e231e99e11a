package toumodel

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/internal/tou/toudata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Encode gives the point of a valid schedule, at the same cost.
func (f *Model) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, err := f.shop.Plan(schedule)
	if err != nil {
		return nil, err
	}
	point := make([]float64, f.m.NumVars())
	for i, visits := range plan {
		f.shop.Mend(i, visits)
		for _, visit := range visits {
			point[f.Assigned.At(i, visit.Job).Index()] = 1
			f.encodeActivity(point, &f.Setup, i, visit.Job, visit.SetupStart)
			f.encodeActivity(point, &f.Processing, i, visit.Job, visit.Start)
		}
		f.encodeOrder(point, i, visits)
	}
	return point, nil
}

func (f *Model) encodeActivity(point []float64, a *Activity, i, j int, start float64) {
	end, noise := start+a.length(f.shop.Op(j, i)), 1e-14*f.shop.Horizon
	for k, period := range f.shop.Periods {
		if overlap := min(end, period.End) - max(start, period.Start); overlap > noise {
			point[a.time[j][i][k].Index()], point[a.In.At(k, j).Index()] = overlap, 1
		}
	}
}

func (f *Model) encodeOrder(point []float64, i int, visits []toudata.Visit) {
	previous := f.jobs // the dummy
	for at, visit := range visits {
		switch f.sequencing {
		case General:
			for _, later := range visits[at+1:] {
				point[f.Before.At(visit.Job, later.Job).Index()] = 1
			}
		case Immediate:
			point[f.next[i].At(previous, visit.Job).Index()] = 1
			point[f.position.At(visit.Job).Index()], previous = float64(at), visit.Job
		}
	}
	if previous != f.jobs {
		point[f.next[i].At(previous, f.jobs).Index()] = 1
	}
}

// Orders reads each job's machine from a point, and orders each machine's jobs
// by the mean of the periods that they use. The visits have no times.
func (f *Model) Orders(point []float64) (toudata.Plan, error) {
	if len(point) != f.m.NumVars() {
		return nil, fmt.Errorf("found %d values, expected one for each of %d variables", len(point), f.m.NumVars())
	}
	plan, middle := make(toudata.Plan, f.machines), make([]float64, f.jobs)
	for j := range f.jobs {
		i := slices.IndexFunc(f.Assigned.Column(j), func(v model.Var) bool { return v.Value(point) > 0.5 })
		if i < 0 || !f.shop.CanRun(j, i) {
			return nil, fmt.Errorf("the point gives job %q no machine", f.shop.Jobs[j])
		}
		plan[i] = append(plan[i], toudata.Visit{Job: j})
		for k := range f.periods {
			busy := f.Setup.time[j][i][k].Value(point) + f.Processing.time[j][i][k].Value(point)
			middle[j] += float64(k) * busy / f.shop.Op(j, i).Span()
		}
	}
	for _, visits := range plan {
		slices.SortStableFunc(visits, func(a, b toudata.Visit) int { return cmp.Compare(middle[a.Job], middle[b.Job]) })
	}
	return plan, nil
}

// Decode reads the orders from a point and times them exactly.
func (f *Model) Decode(point []float64) (problems.Schedule, error) {
	plan, err := f.Orders(point)
	if err != nil {
		return nil, err
	}
	f.shop.NewTimer().TimePlan(plan)
	return f.shop.Schedule(plan), nil
}

// Time gives a machine's visits, in the order of Orders, times that keep each
// activity in the periods that a whole point gives it, and so cost what the point does.
func (f *Model) Time(machine int, visits []toudata.Visit, point []float64) {
	free := 0.0
	for i := range visits {
		visit, op := &visits[i], f.shop.Op(visits[i].Job, machine)
		if f.shop.Attached {
			visit.SetupStart = max(free, f.earliestStart(visit.Job, point, &f.Setup, &f.Processing))
			visit.Start = visit.SetupStart + op.Setup
		} else {
			visit.SetupStart = max(free, f.earliestStart(visit.Job, point, &f.Setup))
			visit.Start = max(visit.SetupStart+op.Setup, f.earliestStart(visit.Job, point, &f.Processing))
		}
		free = visit.Start + op.Time
	}
	f.shop.Mend(machine, visits)
}

// earliestStart is the first moment from which activities that run with no gap reach as far
// into their last period as they do at a point. It is 0 if they take no time.
func (f *Model) earliestStart(j int, point []float64, activities ...*Activity) float64 {
	start, before := 0.0, 0.0
	for k, period := range f.shop.Periods {
		busy := 0.0
		for _, a := range activities {
			busy += f.timeIn(a, j, k).Value(point)
		}
		if busy > 1e-6*f.periodLength(k) {
			start = period.Start - before
		}
		before += busy
	}
	return start
}

// Filled reports whether, at a point, a job's activity takes the whole of period k.
func (f *Model) Filled(a *Activity, j, k int, point []float64) bool {
	return f.timeIn(a, j, k).Value(point) >= (1-1e-6)*f.periodLength(k)
}
