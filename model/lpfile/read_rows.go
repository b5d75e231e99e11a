package lpfile

import (
	"errors"
	"fmt"
	"math"

	"example.com/milp/model"
	"example.com/milp/model/internal/textio"
)

// readSign reads any run of signs, and returns their product.
func (r *reader) readSign() float64 {
	sign := 1.0
	for ; r.kind == signToken; r.next() {
		if r.text[0] == '-' {
			sign = -sign
		}
	}
	return sign
}

// atVariable reports whether the token is a name, and not a keyword at the start of a line.
func (r *reader) atVariable() bool { return r.kind == nameToken && (!r.startsLine || !r.atSection()) }

// readTerm adds a coefficient and a variable, or either alone, to the sum.
func (r *reader) readTerm(sign float64) (hasVariable bool, err error) {
	if r.kind == numberToken {
		value, err := textio.ParseNumber(r.text)
		if err != nil {
			return false, err
		}
		sign *= value
		r.next()
		if string(r.text) == "*" {
			r.next()
		} else if !r.atVariable() {
			r.sum.AddConst(sign)
			return false, nil
		}
	}
	if !r.atVariable() {
		return false, r.expected("a number or a variable")
	}
	if r.atInfinity() || r.atWord("nan") {
		return false, fmt.Errorf("a coefficient must be finite, found %s", textio.Quote(r.text))
	}
	v, err := r.variable()
	r.sum.Add(sign, v)
	return true, err
}

// readSum adds a term whose sign has been read to the sum, and more for as long as signs join them.
func (r *reader) readSum(sign float64) (hasVariable bool, err error) {
	for ; ; sign = r.readSign() {
		found, err := r.readTerm(sign)
		hasVariable = hasVariable || found
		if err != nil || r.kind != signToken {
			return hasVariable, err
		}
	}
}

// limits collects what comparisons say of a row or a variable.
type limits struct{ lower, upper float64 }

// apply records "subject comparison value".
func (l *limits) apply(comparison tokenKind, value float64) error {
	if comparison != lessToken {
		l.lower = textio.AsBound(value)
	}
	if comparison != greaterToken {
		l.upper = textio.AsBound(value)
	}
	if math.IsInf(l.lower, 1) || math.IsInf(l.upper, -1) {
		return fmt.Errorf("nothing can meet this bound of %v", value)
	}
	return nil
}

func mirrored(comparison tokenKind) tokenKind {
	switch comparison {
	case lessToken:
		return greaterToken
	case greaterToken:
		return lessToken
	}
	return comparison
}

// number returns the value of the token, without moving on, so that an error shows the right line.
func (r *reader) number() (float64, error) {
	if r.kind != numberToken && !r.atInfinity() {
		return 0, r.expected("a number")
	}
	return textio.ParseNumber(r.text)
}

// readLimit reads a comparison and the number after it.
func (r *reader) readLimit(l *limits) error {
	if !r.atComparison() {
		return r.expected("+, -, <=, >= or =")
	}
	comparison := r.kind
	r.next()
	sign := r.readSign()
	if r.kind == nameToken && !r.startsLine && !r.atInfinity() {
		return r.expected("a number (variables go on the left)")
	}
	value, err := r.number()
	if err == nil {
		err = l.apply(comparison, sign*value)
	}
	if err == nil {
		r.next()
	}
	return err
}

// readSecondLimit reads the end of "1 <= x <= 2", if there is one. The first comparison was given.
func (r *reader) readSecondLimit(l *limits, first tokenKind) error {
	switch {
	case !r.atComparison():
		return nil
	case r.kind != first || first == equalToken:
		return errors.New("the two comparisons must both be <= or both be >=")
	}
	return r.readLimit(l)
}

func (r *reader) readRow() error {
	r.label = r.label[:0]
	if r.kind == labelToken {
		r.label = append(r.label, r.text...)
	}
	if err := textio.CheckNew("row", r.label, r.model.NumRows()); err != nil {
		return err
	}
	if r.kind == labelToken {
		r.next()
	}
	var bounds limits
	if err := r.readComparisons(&bounds); err != nil {
		return err
	}
	if string(r.text) == "->" {
		if err := r.readCondition(bounds); err != nil {
			return err
		}
		if err := r.readComparisons(&bounds); err != nil {
			return err
		}
	}
	// Otherwise "x >= 2 y" would end at the 2, and y would start the next row.
	if r.kind != endOfFile && r.kind != labelToken && !r.startsLine && !r.atSection() {
		return r.expected("the row to end after one number on the right")
	}
	sum := r.sum.Expr()
	if bounds.lower-sum.Constant() >= model.InfiniteBound || bounds.upper-sum.Constant() <= -model.InfiniteBound {
		return fmt.Errorf("nothing can meet a row with the constant %v", sum.Constant())
	}
	r.model.Add(sum.Between(bounds.lower, bounds.upper)).Named(string(r.label))
	return r.model.Err()
}

// readComparisons reads "sum <= 2", "1 <= sum" or "1 <= sum <= 2".
func (r *reader) readComparisons(bounds *limits) error {
	r.sum.Reset()
	*bounds = limits{math.Inf(-1), math.Inf(1)}
	left, hasVariable, err := r.readLeft()
	if err != nil {
		return err
	}
	if hasVariable || !r.atComparison() {
		return r.readLimit(bounds)
	}
	comparison := r.kind
	r.next()
	r.sum.Reset()
	sign := r.readSign()
	if r.atInfinity() || r.kind == numberToken && r.endsLine() {
		return r.finishEmptyRow(bounds, left, comparison, sign)
	}
	if err := bounds.apply(mirrored(comparison), left); err != nil {
		return err
	}
	if _, err := r.readSum(sign); err != nil {
		return err
	}
	return r.readSecondLimit(bounds, comparison)
}

// readLeft reads what stands before a row's first comparison, and returns its constant.
func (r *reader) readLeft() (constant float64, hasVariable bool, err error) {
	if r.atComparison() {
		return 0, false, nil
	}
	sign := r.readSign()
	if r.atInfinity() {
		r.next()
		if !r.atComparison() {
			return 0, false, errors.New("a coefficient must be finite")
		}
		return math.Inf(int(sign)), false, nil
	}
	hasVariable, err = r.readSum(sign)
	return r.sum.Expr().Constant(), hasVariable, err
}

// finishEmptyRow reads the last number of a row without variables, such as "0 >= 1".
func (r *reader) finishEmptyRow(bounds *limits, left float64, comparison tokenKind, sign float64) error {
	right, err := r.number()
	if err == nil {
		err = bounds.apply(comparison, sign*right)
	}
	if err == nil {
		r.sum.AddConst(left)
		r.next()
	}
	return err
}
