package model

import (
	"iter"
	"math"
	"slices"
	"sync/atomic"
)

// Linear is a [Var], an [Expr] or a [*Builder]. Any other value, nil included, counts as NaN.
type Linear interface {
	// Expr returns the value as an expression.
	Expr() Expr
	linear()
}

func (Var) linear()      {}
func (Expr) linear()     {}
func (*Builder) linear() {}

// toExpr is item.Expr(), but safe for nil.
func toExpr(item Linear) Expr {
	if e, ok := item.(Expr); ok {
		return e
	}
	return Expr{}.Plus(item)
}

// Expr is a linear expression: a sum of coefficients times variables, and a constant.
// The zero Expr is 0. No operation changes an Expr, so one may be reused freely, also
// across goroutines. Even so, e = e.Plus(x) in a loop takes linear time in all.
type Expr struct {
	terms    []term
	constant float64
	// claimed counts the elements of the array behind terms that some expression uses.
	// The first to extend the longest one takes the spare capacity; the others copy.
	claimed *atomic.Int64
}

type term struct {
	variable    Var
	coefficient float64
}

// shortExpr is the length up to which copying is cheaper than sharing spare capacity.
const shortExpr = 8

// Const returns the expression that is always c.
func Const(c float64) Expr { return Expr{constant: c} }

// Sum returns the sum of variables or of expressions. To mix the two, use Sum[model.Linear] or [Expr.Plus].
func Sum[T Linear](items ...T) Expr {
	b := Builder{terms: make([]term, 0, len(items))}
	for _, item := range items {
		b.Add(1, item)
	}
	return b.Expr()
}

// Dot returns the sum of coefficients[i] times items[i].
// If the lengths differ the result is NaN, so that the row that uses it is reported by [Model.Err].
func Dot[T Linear](coefficients []float64, items []T) Expr {
	if len(coefficients) != len(items) {
		return Const(math.NaN())
	}
	b := Builder{terms: make([]term, 0, len(items))}
	for i, item := range items {
		b.Add(coefficients[i], item)
	}
	return b.Expr()
}

// SumOver returns the sum of item(i) for i from 0 to n-1.
func SumOver[T Linear](n int, item func(i int) T) Expr {
	b := Builder{terms: make([]term, 0, max(n, 0))}
	for i := range n {
		b.Add(1, item(i))
	}
	return b.Expr()
}

// Expr returns e.
func (e Expr) Expr() Expr { return e }

// Plus returns e + other.
func (e Expr) Plus(other Linear) Expr { return e.PlusTimes(1, other) }

// Minus returns e − other.
func (e Expr) Minus(other Linear) Expr { return e.PlusTimes(-1, other) }

// PlusConst returns e + c.
func (e Expr) PlusConst(c float64) Expr {
	e.constant += c
	return e
}

// Times returns factor · e.
func (e Expr) Times(factor float64) Expr { return Expr{}.PlusTimes(factor, e) }

// PlusTimes returns e + factor · other.
func (e Expr) PlusTimes(factor float64, other Linear) Expr {
	var single [1]term
	terms, constant := unpack(other, &single)
	e = e.withRoom(len(terms))
	e.terms = appendScaled(e.terms, factor, terms)
	if constant != 0 {
		e.constant += factor * constant
	}
	return e
}

// withRoom returns e with the sole right to append extra terms in place.
func (e Expr) withRoom(extra int) Expr {
	length, needed := len(e.terms), len(e.terms)+extra
	if extra == 0 || e.claimed != nil && needed <= cap(e.terms) && e.claimed.CompareAndSwap(int64(length), int64(needed)) {
		return e
	}
	capacity := needed
	e.claimed = nil
	if length > shortExpr && 2*length > needed {
		capacity, e.claimed = 2*length, new(atomic.Int64)
		e.claimed.Store(int64(needed))
	}
	e.terms = append(make([]term, 0, capacity), e.terms...)
	return e
}

// unpack returns the parts of item, using single to hold a lone variable. It calls no
// method of item, since that would move every argument of Plus and Add to the heap.
func unpack(item Linear, single *[1]term) (terms []term, constant float64) {
	switch item := item.(type) {
	case Var:
		single[0] = term{item, 1}
		return single[:], 0
	case Expr:
		return item.terms, item.constant
	case *Builder:
		if item != nil {
			return item.terms, item.constant
		}
	}
	return nil, math.NaN()
}

func appendScaled(dst []term, factor float64, terms []term) []term {
	for _, t := range terms {
		dst = append(dst, term{t.variable, factor * t.coefficient})
	}
	return dst
}

// Constant returns the constant part of e.
func (e Expr) Constant() float64 { return e.constant }

// Terms yields each variable with its coefficient, as they were added: a variable may come more than once.
func (e Expr) Terms() iter.Seq2[Var, float64] {
	return func(yield func(Var, float64) bool) {
		for _, t := range e.terms {
			if !yield(t.variable, t.coefficient) {
				return
			}
		}
	}
}

// Value returns e at a point, or NaN if the point lacks one of its variables.
func (e Expr) Value(point []float64) float64 {
	value := e.constant
	for _, t := range e.terms {
		value += t.coefficient * t.variable.Value(point)
	}
	return value
}

// Expr returns v as an expression.
func (v Var) Expr() Expr { return v.Times(1) }

// Times returns factor · v.
func (v Var) Times(factor float64) Expr { return Expr{terms: []term{{v, factor}}} }

// Plus returns v + other.
func (v Var) Plus(other Linear) Expr { return v.Expr().Plus(other) }

// Minus returns v − other.
func (v Var) Minus(other Linear) Expr { return v.Expr().Minus(other) }

// PlusConst returns v + c.
func (v Var) PlusConst(c float64) Expr { return v.Expr().PlusConst(c) }

// PlusTimes returns v + factor · other.
func (v Var) PlusTimes(factor float64, other Linear) Expr { return v.Expr().PlusTimes(factor, other) }

// Not returns 1 − v, the negation of a binary variable.
func (v Var) Not() Expr { return v.Times(-1).PlusConst(1) }

// Builder collects an expression in a loop, with next to no allocation.
// The zero Builder is ready to use. Do not copy one that is in use.
type Builder struct {
	terms    []term
	constant float64
}

// Add adds factor · item.
func (b *Builder) Add(factor float64, item Linear) {
	var single [1]term
	terms, constant := unpack(item, &single)
	if cap(b.terms)-len(b.terms) < len(terms) {
		const block = 32
		b.terms = reserve(b.terms, max(len(terms), block))
	}
	b.terms = appendScaled(b.terms, factor, terms)
	if constant != 0 {
		b.constant += factor * constant
	}
}

// AddConst adds c.
func (b *Builder) AddConst(c float64) { b.constant += c }

// Expr returns the sum so far. Later calls on the builder do not change it.
func (b *Builder) Expr() Expr { return Expr{terms: slices.Clip(b.terms), constant: b.constant} }

// Reset empties the builder for the next expression.
func (b *Builder) Reset() { *b = Builder{terms: b.terms[len(b.terms):]} }
