package lpsolve

import (
	"math"
	"slices"

	"example.com/milp/model"
)

// A mirroring gives every variable a lower bound, by writing one that has none
// as the difference of itself and a mirror column that is at least 0. lp_solve
// would do the like by itself, but then its points are in its own terms until
// it has finished, and its branching goes astray.
type mirroring struct {
	model    *model.Model
	mirrored []int // the variables that have a mirror, in the order of the mirrors
	// endless says that a free integer was split. Branching on its parts may never end.
	endless bool
}

func newMirroring(m *model.Model) (*mirroring, error) {
	a := m.Arrays()
	if !slices.Contains(a.Lower, math.Inf(-1)) {
		return &mirroring{model: m}, nil
	}
	r, wide := &mirroring{}, a
	wide.Start, wide.Lower, wide.Upper = nil, slices.Clone(a.Lower), slices.Clone(a.Upper)
	mirrorOf := make([]int32, len(a.Lower))
	for index, lower := range a.Lower {
		if !math.IsInf(lower, 0) {
			continue
		}
		if upper := a.Upper[index]; math.IsInf(upper, 0) {
			wide.Lower[index], r.endless = 0, r.endless || a.Kind[index].IsInteger()
			wide.Lower = append(wide.Lower, 0)
		} else { // the mirror alone will do
			wide.Lower[index], wide.Upper[index] = 0, 0
			wide.Lower = append(wide.Lower, -upper)
		}
		mirrorOf[index], r.mirrored = int32(len(wide.Kind)), append(r.mirrored, index)
		wide.Upper, wide.Kind = append(wide.Upper, math.Inf(1)), append(wide.Kind, a.Kind[index])
		wide.Cost = append(wide.Cost, -a.Cost[index])
	}
	wide.RowStart, wide.Column, wide.Value = []int32{0}, nil, nil
	for row := range a.RowLower {
		columns, values := a.Row(row)
		wide.Column, wide.Value = append(wide.Column, columns...), append(wide.Value, values...)
		for i, column := range columns {
			if mirror := mirrorOf[column]; mirror != 0 {
				wide.Column, wide.Value = append(wide.Column, mirror), append(wide.Value, -values[i])
			}
		}
		wide.RowStart = append(wide.RowStart, int32(len(wide.Value)))
	}
	var err error
	r.model, err = model.FromArrays(wide)
	return r, err
}

// original returns a point in terms of the variables without their mirrors.
func (r *mirroring) original(values []float64) []float64 {
	if values == nil {
		return nil
	}
	count := len(values) - len(r.mirrored)
	point := slices.Clone(values[:count])
	for i, index := range r.mirrored {
		point[index] -= values[count+i]
	}
	return point
}

// originalCosts does the same for reduced costs.
func (r *mirroring) originalCosts(costs []float64) []float64 {
	if costs == nil {
		return nil
	}
	count := len(costs) - len(r.mirrored)
	for i, index := range r.mirrored {
		costs[index] = -costs[count+i]
	}
	return costs[:count:count]
}
