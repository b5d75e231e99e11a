package conflict

import (
	"math"
	"slices"

	"example.com/milp/model"
)

type memberKind int

const (
	rowMember memberKind = iota
	setMember
	lowerMember
	upperMember
)

// A member is a row, a set or a bound that may be part of the conflict.
type member struct {
	kind  memberKind
	index int
}

// A box holds a lower and an upper bound for each variable.
type box struct{ lower, upper []float64 }

// givenBounds returns the bounds that are part of each variable's nature, and so of no conflict.
func givenBounds(m *model.Model) box {
	a := m.Arrays()
	lower, upper := slices.Clone(a.Lower), slices.Clone(a.Upper)
	for index := range a.Kind {
		if domain := a.Domain(index); domain != model.Binary() && !domain.Kind.IsSemi() {
			lower[index], upper[index] = math.Inf(-1), math.Inf(1)
		}
	}
	for _, indicator := range a.Indicators {
		lower[indicator.Column], upper[indicator.Column] = 0, 1
	}
	return box{lower, upper}
}

// allMembers lists the rows before the bounds, so that rows are dropped first
// and the conflict is told in as few of them as may be.
func allMembers(m *model.Model) []member {
	a := m.Arrays()
	var members []member
	for row := range a.RowLower {
		members = append(members, member{rowMember, row})
	}
	for index := range a.Sets {
		members = append(members, member{setMember, index})
	}
	given := givenBounds(m)
	for index := range a.Kind {
		if a.Lower[index] != given.lower[index] {
			members = append(members, member{lowerMember, index})
		}
		if a.Upper[index] != given.upper[index] {
			members = append(members, member{upperMember, index})
		}
	}
	return members
}

// withoutIdleBounds drops, at no cost, the bounds of variables that are in none
// of the rows and sets, and whose bounds leave room.
func withoutIdleBounds(whole *model.Model, members []member) []member {
	a := whole.Arrays()
	used := make([]bool, len(a.Kind))
	for _, m := range members {
		var columns []int32
		switch m.kind {
		case rowMember:
			columns, _ = a.Row(m.index)
			if indicator, conditional := a.IndicatorOf(m.index); conditional {
				used[indicator.Column] = true
			}
		case setMember:
			columns = a.Sets[m.index].Columns
		}
		for _, column := range columns {
			used[column] = true
		}
	}
	return slices.DeleteFunc(members, func(m member) bool {
		return m.kind >= lowerMember && !used[m.index] && math.Ceil(a.Lower[m.index]) <= a.Upper[m.index]
	})
}

// partOf returns the model that has only the members, and no objective. Its rows
// and then its sets are the first of the members, in order.
func partOf(whole *model.Model, members []member, relaxed bool) (*model.Model, error) {
	a, given := whole.Arrays(), givenBounds(whole)
	part := model.Arrays{Cost: make([]float64, len(a.Kind)), RowStart: []int32{0},
		Kind: slices.Clone(a.Kind), Lower: given.lower, Upper: given.upper}
	for _, m := range members {
		switch m.kind {
		case rowMember:
			if indicator, conditional := a.IndicatorOf(m.index); conditional {
				indicator.Row = int32(len(part.RowLower))
				part.Indicators = append(part.Indicators, indicator)
			}
			columns, values := a.Row(m.index)
			part.Column, part.Value = append(part.Column, columns...), append(part.Value, values...)
			part.RowStart = append(part.RowStart, int32(len(part.Value)))
			part.RowLower, part.RowUpper = append(part.RowLower, a.RowLower[m.index]), append(part.RowUpper, a.RowUpper[m.index])
		case setMember:
			part.Sets = append(part.Sets, a.Sets[m.index])
		case lowerMember:
			part.Lower[m.index] = a.Lower[m.index]
		case upperMember:
			part.Upper[m.index] = a.Upper[m.index]
		}
	}
	sub, err := model.FromArrays(part)
	if err == nil && relaxed {
		sub.RelaxLogic()
		for index := range a.Kind {
			sub.Relax(sub.VarAt(index))
		}
	}
	return sub, err
}
