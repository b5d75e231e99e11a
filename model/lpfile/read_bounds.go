package lpfile

import (
	"cmp"
	"math"

	"example.com/milp/model"
)

// readBound reads "x free", "x <= 2", "1 <= x" or "1 <= x <= 2".
func (r *reader) readBound() error {
	var left float64
	comparison := otherToken
	if r.kind != nameToken || r.atInfinity() {
		sign := r.readSign()
		value, err := r.number()
		if err != nil {
			return err
		}
		r.next()
		if !r.atComparison() {
			return r.expected("<=, >= or =")
		}
		left, comparison = sign*value, r.kind
		if err := new(limits).apply(mirrored(comparison), left); err != nil {
			return err
		}
		r.next()
	}
	v, err := r.variable()
	if err != nil {
		return err
	}
	if comparison == otherToken && r.atWord("free") {
		r.free(v)
		r.next()
		return nil
	}
	r.capped = model.Var{}
	if comparison == otherToken && r.kind == lessToken {
		r.capped = v
	}
	domain := r.model.Domain(v)
	bounds := limits{domain.Lower, domain.Upper}
	if err := r.readBoundEnd(&bounds, left, comparison); err != nil {
		return err
	}
	r.model.SetBounds(v, bounds.lower, bounds.upper)
	return nil
}

// readBoundEnd reads what follows the variable. The comparison is otherToken if nothing came before it.
func (r *reader) readBoundEnd(bounds *limits, left float64, comparison tokenKind) error {
	switch {
	case comparison != otherToken:
		if err := bounds.apply(mirrored(comparison), left); err != nil {
			return err
		}
		return r.readSecondLimit(bounds, comparison)
	case !r.atComparison():
		return r.expected("<=, >=, = or free")
	}
	return r.readLimit(bounds)
}

// free removes the bounds of v. CBC writes a variable that has only an upper bound as that bound and then
// "Free". No program writes the two lines to cancel the bound, although most would read them so.
func (r *reader) free(v model.Var) {
	old, upper := r.model.Domain(v), math.Inf(1)
	switch {
	case r.dialect.FreeKeepsUpper:
		upper = old.Upper
	case r.dialect.Stated, math.IsInf(old.Upper, 0) && (old.Lower == 0 || math.IsInf(old.Lower, 0)):
	case r.capped == v && old.Lower == 0:
		upper, r.keptUpper = old.Upper, cmp.Or(r.keptUpper, r.model.VarName(v))
	default:
		r.lostBounds = cmp.Or(r.lostBounds, r.model.VarName(v))
	}
	r.model.SetBounds(v, math.Inf(-1), upper)
}
