package model

import (
	"fmt"
	"math"
)

// InfiniteBound is the size from which a bound is no bound, in a model file and for a solver.
// The custom is that of CPLEX, Gurobi, HiGHS and SCIP.
const InfiniteBound = 1e20

// Kind says which values between its bounds a variable may take.
type Kind uint8

// The kinds of variable. A binary variable is an integer one between 0 and 1.
const (
	KindContinuous     Kind = iota // any value within the bounds
	KindInteger                    // a whole number within the bounds
	KindSemiContinuous             // 0, or any value within the bounds
	KindSemiInteger                // 0, or a whole number within the bounds
)

// IsInteger reports whether the kind allows whole numbers only.
func (k Kind) IsInteger() bool { return k == KindInteger || k == KindSemiInteger }

// IsSemi reports whether the kind allows 0 besides the values within the bounds.
func (k Kind) IsSemi() bool { return k == KindSemiContinuous || k == KindSemiInteger }

// String returns the kind in words, such as "semi-continuous".
func (k Kind) String() string {
	if k > KindSemiInteger {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{"continuous", "integer", "semi-continuous", "semi-integer"}[k]
}

// Domain is the set of values that a variable may take. A missing bound is [math.Inf].
// Lower above Upper is no mistake: it makes the model infeasible.
type Domain struct {
	Kind         Kind
	Lower, Upper float64
}

// Continuous is the domain of the numbers from lower to upper.
func Continuous(lower, upper float64) Domain { return Domain{KindContinuous, lower, upper} }

// NonNegative is the domain of the numbers from 0 up.
func NonNegative() Domain { return Continuous(0, math.Inf(1)) }

// Free is the domain of all numbers.
func Free() Domain { return Continuous(math.Inf(-1), math.Inf(1)) }

// Integer is the domain of the whole numbers from lower to upper.
func Integer(lower, upper float64) Domain { return Domain{KindInteger, lower, upper} }

// Binary is the domain of 0 and 1.
func Binary() Domain { return Integer(0, 1) }

// SemiContinuous is the domain of 0 and the numbers from lower to upper.
func SemiContinuous(lower, upper float64) Domain { return Domain{KindSemiContinuous, lower, upper} }

// SemiInteger is the domain of 0 and the whole numbers from lower to upper.
func SemiInteger(lower, upper float64) Domain { return Domain{KindSemiInteger, lower, upper} }

// IsBinary reports whether the domain allows nothing but 0 and 1.
func (d Domain) IsBinary() bool { return d.Kind == KindInteger && d.Lower >= 0 && d.Upper <= 1 }

// hull is the smallest interval around the domain.
func (d Domain) hull() interval {
	if d.Kind.IsSemi() {
		return interval{min(d.Lower, 0), max(d.Upper, 0)}
	}
	return interval{d.Lower, d.Upper}
}

func (d Domain) validate() error {
	if d.Kind > KindSemiInteger {
		return fmt.Errorf("unknown kind %d", uint8(d.Kind))
	}
	return interval{d.Lower, d.Upper}.validate()
}

type interval struct{ lower, upper float64 }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

func (i interval) validate() error {
	switch {
	case math.IsNaN(i.lower) || math.IsInf(i.lower, 1):
		return fmt.Errorf("the lower bound is %v", i.lower)
	case math.IsNaN(i.upper) || math.IsInf(i.upper, -1):
		return fmt.Errorf("the upper bound is %v", i.upper)
	}
	return nil
}
