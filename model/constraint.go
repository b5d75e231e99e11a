package model

import "math"

// Constraint is a comparison of expressions. It does nothing until it is passed to [Model.Add] or [Model.AddIf].
type Constraint struct {
	expr   Expr
	bounds interval
}

// Le is the constraint e ≤ bound.
func (e Expr) Le(bound float64) Constraint { return e.Between(math.Inf(-1), bound) }

// Ge is the constraint e ≥ bound.
func (e Expr) Ge(bound float64) Constraint { return e.Between(bound, math.Inf(1)) }

// Eq is the constraint e = value.
func (e Expr) Eq(value float64) Constraint { return e.Between(value, value) }

// Between is the constraint lower ≤ e ≤ upper.
func (e Expr) Between(lower, upper float64) Constraint { return Constraint{e, interval{lower, upper}} }

// LeExpr is the constraint e ≤ other.
func (e Expr) LeExpr(other Linear) Constraint { return e.Minus(other).Le(0) }

// GeExpr is the constraint e ≥ other.
func (e Expr) GeExpr(other Linear) Constraint { return e.Minus(other).Ge(0) }

// EqExpr is the constraint e = other.
func (e Expr) EqExpr(other Linear) Constraint { return e.Minus(other).Eq(0) }

// Le is the constraint v ≤ bound.
func (v Var) Le(bound float64) Constraint { return v.Expr().Le(bound) }

// Ge is the constraint v ≥ bound.
func (v Var) Ge(bound float64) Constraint { return v.Expr().Ge(bound) }

// Eq is the constraint v = value.
func (v Var) Eq(value float64) Constraint { return v.Expr().Eq(value) }

// Between is the constraint lower ≤ v ≤ upper.
func (v Var) Between(lower, upper float64) Constraint { return v.Expr().Between(lower, upper) }

// LeExpr is the constraint v ≤ other.
func (v Var) LeExpr(other Linear) Constraint { return v.Expr().LeExpr(other) }

// GeExpr is the constraint v ≥ other.
func (v Var) GeExpr(other Linear) Constraint { return v.Expr().GeExpr(other) }

// EqExpr is the constraint v = other.
func (v Var) EqExpr(other Linear) Constraint { return v.Expr().EqExpr(other) }
