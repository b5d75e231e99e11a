package extension

import (
	"maps"
	"math"
	"slices"

	"example.com/milp/model"
)

// Reach says what a model's horizon and grid leave out.
type Reach struct {
	// Wanted is a horizon that leaves room for the release dates and lags in the user's rows.
	Wanted float64
	// Decides says that the model holds a schedule if there is any.
	Decides bool
	// Floor is at most the objective of any better schedule than the model holds: infinite if there is none.
	Floor float64
	// LeastAdded is at most the user's costs, for any horizon.
	LeastAdded float64
	// OffGrid names a row or a variable of the user's that may want a time between the grid's.
	OffGrid string
}

// Closed reports whether no schedule lies beyond the horizon.
func (x *Model) Closed() bool { return x.handles.Closed }

// Reach compares the model with the same rules on a longer horizon, which shows the bounds that only follow the
// horizon. If the model is Closed, longer is the model itself. If it is nil, nothing is known past the horizon.
func (x *Model) Reach(longer *Model) Reach {
	r := Reach{Wanted: x.Horizon(), Floor: math.Inf(-1), LeastAdded: math.Inf(-1), OffGrid: x.offGrid()}
	if longer == nil {
		return r
	}
	if least := x.leastAdded(); same(least, longer.leastAdded()) {
		r.LeastAdded = least
	}
	r.Floor = x.handles.Beyond + r.LeastAdded
	if movable, alike := x.movable(longer); alike {
		again, _ := longer.movable(x)
		singly := false
		if lags := x.lags(movable); same(lags.total, longer.lags(again).total) {
			if !x.Closed() {
				r.Wanted = max(r.Wanted, x.handles.Enough+lags.total)
			}
			r.Decides = lags.complete && x.handles.Enough > 0 && r.Wanted == x.Horizon()
			if !r.Decides && x.holdsCompacted(lags) {
				r.Decides, singly = true, true
			}
		}
		if r.Decides && x.costsRise(movable) && (!singly || !x.rewardsDelay(movable)) {
			r.Floor = math.Inf(1)
		}
	}
	if deadline := x.deadline(); x.Closed() || deadline <= x.Horizon() && deadline == longer.deadline() {
		r.Decides, r.Floor = true, math.Inf(1)
	}
	if r.OffGrid != "" {
		r.Decides, r.Floor = false, math.Inf(-1)
	}
	return r
}

// holdsCompacted reports whether the user's rules let single steps move earlier, and the horizon then holds all.
func (x *Model) holdsCompacted(l lags) bool {
	return x.handles.Compacted != nil && l.complete && !l.linked && len(x.limits) == 0 &&
		x.handles.Compacted(l.total) <= x.Horizon()
}

// rewardsDelay reports whether some time has a negative cost, even as the start of a stretch.
func (x *Model) rewardsDelay(movable map[int]bool) bool {
	for v, c := range x.added().Terms() {
		if c < 0 && movable[v.Index()] {
			return true
		}
	}
	return false
}

// same forgives what is left of a big-M that cancels.
func same(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-9*max(1, min(math.Abs(a), math.Abs(b)))
}

// movable marks the times: the handles, and the user's variables whose bounds follow the horizon.
// It fails if the horizon decides which variables there are.
func (x *Model) movable(other *Model) (movable map[int]bool, alike bool) {
	own, others := x.ownVars(), other.ownVars()
	if len(own) != len(others) || len(x.ownRows) != len(other.ownRows) {
		return nil, false
	}
	movable = map[int]bool{}
	for _, h := range x.given {
		movable[h.Index()] = h.kind.isTime()
	}
	for i, v := range own {
		movable[v] = x.m.Domain(x.m.VarAt(v)) != other.m.Domain(other.m.VarAt(others[i]))
	}
	return movable, true
}

// lags is how much longer than Handles.Enough the user's rows can make a schedule.
//
// Hold all but the times at their values in any schedule. If every row that moving times earlier can break reads
// "a ≥ c" or "a ≥ b + c", then idle time can be cut out until each moment past the greatest c of the first kind
// lies in some work, or in a lag c of the second kind. So the greatest release and each time's longest lag suffice.
type lags struct {
	total float64
	// complete says that all rows are of those kinds. Otherwise total is a guess.
	complete bool
	// linked says that some row is of the second kind.
	linked bool
}

func (x *Model) lags(movable map[int]bool) lags {
	a, isTerm := x.m.Arrays(), map[int]bool{}
	release, longest, complete := 0.0, map[int]float64{}, !x.reachesInside()
	for _, h := range x.given {
		isTerm[h.Index()] = h.kind == term
		complete = complete && (h.kind != term || a.Lower[h.Index()] <= h.domain.Lower)
	}
	for v, moves := range movable {
		if moves {
			release, complete = max(release, a.Lower[v]), complete && a.Kind[v] == model.KindContinuous
		}
	}
	for _, set := range a.Sets[x.baseSets:] {
		complete = complete && !slices.ContainsFunc(set.Columns, func(v int32) bool {
			return movable[int(v)] || isTerm[int(v)]
		})
	}
	// side takes the row sign × Σ ≥ least.
	side := func(row int, sign, least float64) {
		var later, earlier []int
		var rise, fall float64
		columns, values := a.Row(row)
		for i, column := range columns {
			switch v, c := int(column), sign*values[i]; {
			case !movable[v] && !isTerm[v]:
				lowest, _ := x.m.Range(x.m.VarAt(v).Times(c))
				least -= lowest
			case c > 0:
				later, rise = append(later, v), rise+c
			default:
				earlier, fall = append(earlier, v), fall-c
			}
		}
		if len(later) == 0 {
			return
		}
		complete = complete && len(later) == 1 && !math.IsInf(least, 1) &&
			(len(earlier) == 0 || len(earlier) == 1 && rise == fall) &&
			!slices.ContainsFunc(append(earlier, later...), func(v int) bool { return isTerm[v] })
		switch {
		case math.IsInf(least, 1):
		case len(earlier) == 0:
			release = max(release, least/rise)
		default:
			longest[later[0]] = max(longest[later[0]], least/rise)
		}
	}
	for _, row := range x.ownRows {
		if !math.IsInf(a.RowLower[row], 0) {
			side(row, 1, a.RowLower[row])
		}
		if !math.IsInf(a.RowUpper[row], 0) {
			side(row, -1, -a.RowUpper[row])
		}
	}
	for _, v := range slices.Sorted(maps.Keys(longest)) {
		release += longest[v]
	}
	return lags{release, complete, len(longest) > 0}
}

// deadline is the bound that the user has put on the makespan.
func (x *Model) deadline() float64 {
	v, asked := x.known[makespanTerm]
	if !asked {
		return math.Inf(1)
	}
	_, most := x.stated(v)
	return most
}

// stated gives a variable's bounds, narrowed by the user's rows that hold it alone and on no condition.
func (x *Model) stated(v model.Var) (least, most float64) {
	a := x.m.Arrays()
	least, most = a.Lower[v.Index()], a.Upper[v.Index()]
	for _, row := range x.alone[v.Index()] {
		_, values := a.Row(row)
		lower, upper := a.RowLower[row]/values[0], a.RowUpper[row]/values[0]
		least, most = max(least, min(lower, upper)), min(most, max(lower, upper))
	}
	return least, most
}

// netCosts gives the user's cost of each variable, less the pairs that price a stretch of time, such as an end
// minus its start. Those are never negative, and never rise when idle time is cut out.
func (x *Model) netCosts() map[int]float64 {
	costs := map[int]float64{}
	for v, c := range x.added().Terms() {
		costs[v.Index()] += c
	}
	for _, first := range x.given {
		for _, second := range x.given {
			if paired := min(-costs[first.Index()], costs[second.Index()]); paired > 0 && first.neverAfter(second) {
				costs[first.Index()] += paired
				costs[second.Index()] -= paired
			}
		}
	}
	return costs
}

func (h handle) neverAfter(other handle) bool {
	a, b := h.work, other.work
	switch {
	case h.kind > end || other.kind > end:
		return h.kind <= end && other.kind == makespan
	case a.key("") == b.key(""):
		return h.kind <= other.kind
	case len(a.ways) == 0 || len(b.ways) == 0 || a.job != b.job:
		return false
	}
	last, first := a.ways[len(a.ways)-1].step, b.ways[0].step
	// History may overlap what follows it, and a setup need not wait for the job.
	if other.kind == setupStart || a.x.handles.Steps[a.ways[0].step].Past {
		return false
	}
	return last < first && slices.ContainsFunc(b.shares(), func(s share) bool { return s.certain })
}

func (x *Model) leastAdded() float64 {
	costs, least := x.netCosts(), x.added().Constant()
	for _, v := range slices.Sorted(maps.Keys(costs)) {
		lowest, _ := x.m.Range(x.m.VarAt(v).Times(costs[v]))
		least += lowest
	}
	return least
}

// costsRise reports whether cutting idle time out of a schedule never raises the user's costs.
func (x *Model) costsRise(movable map[int]bool) bool {
	costs := x.netCosts()
	for v, c := range costs {
		if c < 0 && movable[v] {
			return false
		}
	}
	return !slices.ContainsFunc(x.given, func(h handle) bool { return h.kind == term && costs[h.Index()] < 0 })
}
