package extension

import (
	"math"
	"slices"

	"example.com/milp/model"
)

// offGrid names a row or a variable that keeps a model on a grid from being exact, or is empty.
//
// With the integers fixed, rows that bound a time or the difference of two times by multiples of the grid have
// their corners on the grid, and the costs are linear between its points. So some optimum lies on it.
func (x *Model) offGrid() string {
	if x.handles.Grid == 0 {
		return ""
	}
	a, timed := x.m.Arrays(), x.timed()
	onGrid := func(times ...float64) bool {
		return !slices.ContainsFunc(times, func(time float64) bool {
			steps := time / x.handles.Grid
			return math.Abs(steps-math.Round(steps)) > rounding*max(1, math.Abs(steps)) // false for an infinite one
		})
	}
	isTerm := map[int]bool{}
	for _, h := range x.given {
		isTerm[h.Index()] = h.kind == term && (!h.discrete || timed[h.Index()])
		if isTerm[h.Index()] && a.Domain(h.Index()) != h.domain {
			return x.m.VarName(h.Var)
		}
	}
	for v := x.baseVars; v < x.m.NumVars(); v++ {
		if !isTerm[v] && timed[v] && !onGrid(a.Lower[v], a.Upper[v]) {
			return x.m.VarName(x.m.VarAt(v))
		}
	}
	for _, row := range x.ownRows {
		var rates, others []float64
		columns, values := a.Row(row)
		for i, v := range columns {
			switch {
			case isTerm[int(v)] || timed[int(v)] && int(v) < x.baseVars:
				return x.m.RowName(row)
			case timed[int(v)]:
				rates = append(rates, values[i])
			default:
				others = append(others, values[i])
			}
		}
		if len(rates) == 0 {
			continue
		}
		others = append(others, a.RowLower[row], a.RowUpper[row])
		for i := range others {
			others[i] /= rates[0]
		}
		if len(rates) > 2 || len(rates) == 2 && rates[0] != -rates[1] || !onGrid(others...) {
			return x.m.RowName(row)
		}
	}
	return ""
}

// timed marks the handles of times, and the continuous variables that the user's rows tie to them.
func (x *Model) timed() map[int]bool {
	a, timed, rows := x.m.Arrays(), map[int]bool{}, x.ownRows
	for _, h := range x.given {
		timed[h.Index()] = h.kind.isTime()
	}
	for grew := true; grew; {
		grew = false
		for _, row := range rows {
			columns, _ := a.Row(row)
			if !slices.ContainsFunc(columns, func(v int32) bool { return timed[int(v)] }) {
				continue
			}
			for _, v := range columns {
				if !timed[int(v)] && (a.Kind[v] == model.KindContinuous || a.Kind[v] == model.KindSemiContinuous) {
					timed[int(v)], grew = true, true
				}
			}
		}
	}
	return timed
}
