package conflict

import (
	"math"
	"slices"

	"example.com/milp/model"
)

type memberKind int

const (
	rowMember memberKind = iota
	lowerMember
	upperMember
)

// A member is a row or a bound that may be part of the conflict.
type member struct {
	kind  memberKind
	index int
}

// takenAsGiven reports whether a variable's bounds are part of its nature.
func takenAsGiven(domain model.Domain) bool { return domain == model.Binary() || domain.Kind.IsSemi() }

// allMembers lists the rows before the bounds, so that rows are dropped first
// and the conflict is told in as few of them as may be.
func allMembers(m *model.Model) []member {
	a := m.Arrays()
	var members []member
	for row := range a.RowLower {
		members = append(members, member{rowMember, row})
	}
	for index := range a.Kind {
		if takenAsGiven(a.Domain(index)) {
			continue
		}
		if !math.IsInf(a.Lower[index], 0) {
			members = append(members, member{lowerMember, index})
		}
		if !math.IsInf(a.Upper[index], 0) {
			members = append(members, member{upperMember, index})
		}
	}
	return members
}

// withoutIdleBounds drops, at no cost, the bounds of variables that are in none
// of the rows and whose bounds leave room.
func withoutIdleBounds(whole *model.Model, members []member) []member {
	a := whole.Arrays()
	used := make([]bool, len(a.Kind))
	for _, m := range members {
		if m.kind == rowMember {
			columns, _ := a.Row(m.index)
			for _, column := range columns {
				used[column] = true
			}
		}
	}
	return slices.DeleteFunc(members, func(m member) bool {
		return m.kind != rowMember && !used[m.index] && math.Ceil(a.Lower[m.index]) <= a.Upper[m.index]
	})
}

// partOf returns the model that has only the members, and no objective. Its rows
// are the first of the members, in order.
func partOf(whole *model.Model, members []member, relaxed bool) (*model.Model, error) {
	a := whole.Arrays()
	part := model.Arrays{Cost: make([]float64, len(a.Kind)), RowStart: []int32{0},
		Kind: slices.Clone(a.Kind), Lower: slices.Clone(a.Lower), Upper: slices.Clone(a.Upper)}
	for index := range a.Kind {
		if !takenAsGiven(a.Domain(index)) {
			part.Lower[index], part.Upper[index] = math.Inf(-1), math.Inf(1)
		}
	}
	for _, m := range members {
		switch m.kind {
		case rowMember:
			columns, values := a.Row(m.index)
			part.Column, part.Value = append(part.Column, columns...), append(part.Value, values...)
			part.RowStart = append(part.RowStart, int32(len(part.Value)))
			part.RowLower, part.RowUpper = append(part.RowLower, a.RowLower[m.index]), append(part.RowUpper, a.RowUpper[m.index])
		case lowerMember:
			part.Lower[m.index] = a.Lower[m.index]
		case upperMember:
			part.Upper[m.index] = a.Upper[m.index]
		}
	}
	sub, err := model.FromArrays(part)
	if err == nil && relaxed {
		for index := range a.Kind {
			sub.Relax(sub.VarAt(index))
		}
	}
	return sub, err
}
