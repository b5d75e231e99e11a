package conflict

import (
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// A rotation finds needed members without a solver, as model rotation does for
// clauses (Marques-Silva and Lynce). A point that breaks just one member shows
// that this member is needed; moving one variable so as to mend it often breaks
// just one other.
type rotation struct {
	part    *model.Model
	members []member
	needed  map[member]bool
	given   box
	checks  int // how many more points may be checked
}

func (f *finder) rotate(members []member, point []float64) {
	const work = 5_000_000 // entries to visit, which takes about as long as a small solve
	if part, err := partOf(f.model, members, f.relaxed); err == nil {
		r := rotation{part, members, f.needed, givenBounds(f.model), 1 + work/(part.NumNonzeros()+part.NumVars()+1)}
		r.visit(point, true)
	}
}

// visit goes on from a member that is known already only if mayRepeat is set.
func (r *rotation) visit(point []float64, mayRepeat bool) {
	r.checks--
	if r.checks < 0 {
		return
	}
	violations := r.part.Violations(point, backends.Tolerance)
	if len(violations) != 1 {
		return
	}
	broken := violations[0]
	m, ok := r.memberOf(broken)
	known := r.needed[m]
	if !ok || known && !mayRepeat {
		return
	}
	r.needed[m] = true
	if m.kind == setMember {
		return
	}
	a := r.part.Arrays()
	columns, coefficients := []int32{int32(broken.Index)}, []float64{1}
	if m.kind == rowMember {
		columns, coefficients = a.Row(broken.Index)
	}
	shortfall := min(max(broken.Value, broken.Lower), broken.Upper) - broken.Value
	for i, column := range columns {
		before, move := point[column], shortfall/coefficients[i]
		if a.Kind[column].IsInteger() {
			move = math.Copysign(math.Ceil(math.Abs(move)), move)
		}
		point[column] += move
		r.visit(point, !known)
		point[column] = before
	}
}

func (r *rotation) memberOf(v model.Violation) (member, bool) {
	switch {
	case v.Rule == model.RuleRow:
		return r.members[v.Index], true
	case v.Rule == model.RuleSOS:
		return r.members[r.part.NumRows()+v.Index], true
	case v.Value < r.given.lower[v.Index] || v.Value > r.given.upper[v.Index]:
		return member{}, false
	case v.Value < v.Lower:
		return member{lowerMember, v.Index}, slices.Contains(r.members, member{lowerMember, v.Index})
	}
	return member{upperMember, v.Index}, v.Value > v.Upper && slices.Contains(r.members, member{upperMember, v.Index})
}
