package extension

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// mostPairs bounds the binaries of a limit in continuous time, far above what a solver can take on.
const mostPairs = 1 << 20

// Use gives what a row takes during its setup and during its processing.
type Use func(problems.Task) (setup, processing float64)

// load is a setup or a processing that takes something.
type load struct {
	from, to, amount model.Expr
	most             float64
}

// limit is one call of Limit.
type limit struct {
	name     string
	capacity model.Expr
	// uses has what each way takes in its two phases, the setup and the processing.
	uses  map[problems.Task][2]float64
	loads []load
	// loadOf is by step and phase.
	loadOf map[[2]int]int
	// before is 1 if one load ends before another starts. A model with placements has none.
	before map[[2]int]model.Var
}

// Limit keeps the sum of what runs at any moment within a capacity.
func (x *Model) Limit(name string, capacity model.Linear, use Use) {
	uses := map[problems.Task][2]float64{}
	for _, w := range x.all {
		if !w.possible() {
			continue
		}
		setup, processing := use(w.Task)
		switch {
		case !(setup >= 0 && processing >= 0) || math.IsInf(setup+processing, 0):
			x.fail(fmt.Errorf("limit %s: job %q takes %v and %v on machine %q, expected finite numbers from 0 up",
				name, w.Task.Job, setup, processing, w.Task.Machine))
			return
		case setup > 0 && !x.handles.Setups:
			x.fail(fmt.Errorf("limit %s: this model has no times of setups, so they must take 0", name))
			return
		}
		uses[w.Task] = [2]float64{setup, processing}
	}
	l := &limit{name, model.Sum(capacity), uses, nil, map[[2]int]int{}, map[[2]int]model.Var{}}
	total := x.listLoads(l)
	x.limits = append(x.limits, l)
	value := func(s problems.Schedule, _ problems.Evaluation) float64 { return x.peakOf(s, uses) }
	peak := x.give(fmt.Sprint("peak ", len(x.given)), handle{kind: timeless, value: value}, func() model.Var {
		peak := x.m.Var("peak_"+name, model.Continuous(0, total))
		switch {
		case x.hasPlacements():
			x.limitLevels(name, peak, uses)
		case len(l.loads)*len(l.loads) > mostPairs:
			x.fail(fmt.Errorf("limit %s: %d setups and steps take of it, too many to order in pairs", name, len(l.loads)))
		default:
			x.limitFlows(l, peak)
		}
		return peak
	})
	x.m.Add(peak.LeExpr(capacity)).Named(name)
}

func (x *Model) hasPlacements() bool {
	return slices.ContainsFunc(x.all, func(w way) bool { return len(w.Runs) > 0 })
}

// listLoads gives the most that the loads could take together.
func (x *Model) listLoads(lim *limit) (total float64) {
	uses := lim.uses
	for s, step := range x.handles.Steps {
		setup, run := load{from: step.SetupStart, to: step.SetupStart}, load{from: step.Start, to: step.End}
		take := func(l *load, w formulations.Way, amount, length float64) {
			if amount > 0 && length > 0 {
				l.amount, l.most = l.amount.PlusTimes(amount, w.Chosen), max(l.most, amount)
			}
		}
		for _, w := range step.Ways {
			setup.to = setup.to.PlusTimes(w.SetupTime, w.Chosen)
			take(&setup, w, uses[w.Task][0], w.SetupTime)
			take(&run, w, uses[w.Task][1], w.Time)
		}
		if x.handles.SetupsLastToStart {
			setup.to = step.Start
		}
		for phase, l := range []load{setup, run} {
			if l.most > 0 {
				lim.loadOf[[2]int{s, phase}], lim.loads, total = len(lim.loads), append(lim.loads, l), total+l.most
			}
		}
	}
	return total
}

// limitFlows has each load take its amount from the capacity, or from loads that have ended
// (Artigues, Michelon and Reusser 2003).
func (x *Model) limitFlows(lim *limit, peak model.Var) {
	m, span, name, loads := x.m, x.Horizon()-x.earliest, lim.name, lim.loads
	fresh := m.Family(name+"_fresh", model.NonNegative(), len(loads)).All()
	taken, passed := make([]model.Builder, len(loads)), make([]model.Builder, len(loads))
	pass := func(a, b int) model.Var {
		before := m.Var(name+"_before", model.Binary(), a, b)
		flow := m.Var(name+"_flow", model.NonNegative(), a, b)
		m.Add(loads[a].to.LeExpr(loads[b].from.PlusTimes(span, before.Not()))).Named(name+"_ended", a, b)
		m.Add(flow.LeExpr(before.Times(min(loads[a].most, loads[b].most)))).Named(name+"_passes", a, b)
		lim.before[[2]int{a, b}] = before
		passed[a].Add(1, flow)
		taken[b].Add(1, flow)
		return before
	}
	for a := range loads {
		for b := range a {
			m.Add(pass(a, b).Plus(pass(b, a)).Le(1)).Named(name+"_one_order", b, a)
		}
	}
	for a, l := range loads {
		m.Add(fresh[a].Plus(&taken[a]).EqExpr(l.amount)).Named(name+"_takes", a)
		m.Add(passed[a].Expr().LeExpr(l.amount)).Named(name+"_gives", a)
	}
	m.Add(model.Sum(fresh...).LeExpr(peak)).Named(name + "_peak")
}

// limitLevels follows the level from each step of the grid to the next.
func (x *Model) limitLevels(name string, peak model.Var, uses map[problems.Task][2]float64) {
	changes := map[int]model.Expr{}
	place := func(placements []formulations.Placement, amount, length float64) {
		for _, p := range placements {
			from, to := int(math.Round(p.Start/x.handles.Grid)), int(math.Round((p.Start+length)/x.handles.Grid))
			if amount > 0 && from < to {
				changes[from], changes[to] = changes[from].PlusTimes(amount, p.Chosen), changes[to].PlusTimes(-amount, p.Chosen)
			}
		}
	}
	for _, w := range x.all {
		place(w.Setups, uses[w.Task][0], w.SetupTime)
		place(w.Runs, uses[w.Task][1], w.Time)
	}
	previous := peak
	for _, step := range slices.Sorted(maps.Keys(changes)) {
		spare := x.m.Var(name+"_spare", model.NonNegative(), step)
		x.m.Add(spare.EqExpr(previous.Minus(changes[step]))).Named(name+"_level", step)
		previous = spare
	}
}

// peakOf is the most that a valid schedule takes at once.
func (x *Model) peakOf(schedule problems.Schedule, uses map[problems.Task][2]float64) (peak float64) {
	setupTimes := x.setupTimes(schedule)
	changes := map[float64]float64{}
	take := func(from, to, amount float64) {
		// An overlap that the checker would forgive on a machine is none here.
		to -= min(timeTolerance+rounding*math.Abs(to), (to-from)/2)
		changes[from] += amount
		changes[to] -= amount
	}
	for i, row := range schedule {
		use := uses[untimed(row)]
		take(row.Start, row.End, use[1])
		take(row.SetupStart, row.SetupStart+setupTimes[i], use[0])
	}
	level := 0.0
	for _, time := range slices.Sorted(maps.Keys(changes)) {
		level += changes[time]
		peak = max(peak, level)
	}
	return peak
}

// setupTimes asks the instance if it can, since a setup may depend on the row before.
func (x *Model) setupTimes(schedule problems.Schedule) []float64 {
	times := make([]float64, len(schedule))
	switch detailed, ok := x.inst.(problems.Detailed); {
	case !x.handles.Setups:
	case x.handles.SetupsLastToStart:
		for i, row := range schedule {
			times[i] = row.Start - row.SetupStart
		}
	case ok:
		for i, detail := range detailed.Details(schedule) {
			times[i] = detail.SetupTime
		}
	default:
		for i, row := range schedule {
			times[i] = x.likest(row).SetupTime
		}
	}
	return times
}
