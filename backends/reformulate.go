package backends

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends/internal/disjunction"
	"example.com/milp/model"
)

// ErrNoBound means that a special ordered set or an indicator has to become big-M rows, and that
// a bound which those need is neither stated nor implied by the other rows.
var ErrNoBound = errors.New("give it one, or use a solver that has special ordered sets and indicators")

// Reformulate returns a copy of m in which binary variables and big-M rows stand for the special ordered
// sets, the indicators and the semi-continuous variables, for a program that reads none of those. [Solve] does
// the same by itself. The variables and rows of m keep their places, and start values are dropped.
func Reformulate(m *model.Model) (*model.Model, error) {
	if err := (Options{}).Validate(m); err != nil {
		return nil, err
	}
	plain, err := newPlainForm(withInfiniteBounds(m), Abilities{})
	if err != nil {
		return nil, err
	}
	return plain.model, nil
}

// A reformulation rewrites the sets and indicators of a model for one solver.
type reformulation struct {
	model  *model.Model
	native Abilities
	// implied holds the bounds that the unconditional rows imply. It is made when first needed.
	implied *box
	// switched lists the sets that got a binary variable for each run of members that may differ from 0.
	switched []model.SOS
}

// reformulate leaves in m only the sets and indicators that a solver has and that still matter.
func reformulate(m *model.Model, native Abilities) (switched []model.SOS, err error) {
	if !disjunction.Any(m) {
		return nil, nil
	}
	stated, r := m.Clone(), &reformulation{model: m, native: native}
	m.RelaxLogic()
	a := stated.Arrays()
	for _, indicator := range a.Indicators {
		row := int(indicator.Row)
		if a.Lower[indicator.Column] >= a.Upper[indicator.Column] {
			continue // RelaxLogic has settled it
		}
		if err := r.addIndicator(indicator, a.RowLower[row], a.RowUpper[row]); err != nil {
			return nil, fmt.Errorf("row %s: %w", m.RowName(row), err)
		}
	}
	for index, set := range a.Sets {
		name := stated.SetAt(index).Name()
		if err := r.addSet(set, name); err != nil {
			return nil, fmt.Errorf("set %s: %w", name, err)
		}
	}
	return r.switched, m.Err()
}

func (r *reformulation) addIndicator(indicator model.Indicator, lower, upper float64) error {
	m, row := r.model, int(indicator.Row)
	v, sum := m.VarAt(int(indicator.Column)), m.RowExpr(row)
	domain, condition := m.Domain(v), v.Expr()
	if indicator.Value == 0 {
		condition = v.Not()
	}
	if lower > upper { // the row can never hold
		sum, lower, upper = model.Const(0), 1, 1
	}
	least, greatest := m.Range(sum)
	if least >= lower && greatest <= upper {
		return nil // the row always holds
	}
	// The variable may have been relaxed. Then so is its big-M row; without one it stays binary.
	m.SetDomain(v, model.Integer(domain.Lower, domain.Upper))
	if !r.native.Indicators || !domain.Kind.IsInteger() || least == greatest {
		err := r.addBigM(sum, lower, upper, condition, m.RowName(row)+"_if")
		if err == nil || !r.native.Indicators {
			m.SetDomain(v, model.Domain{Kind: domain.Kind, Lower: m.Domain(v).Lower, Upper: m.Domain(v).Upper})
			return err
		}
	}
	m.SetRowBounds(row, lower, upper)
	m.SetIndicator(row, condition)
	return nil
}

func (r *reformulation) addSet(set model.SOS, name string) error {
	m := r.model
	members := make([]model.Var, len(set.Columns))
	for i, column := range set.Columns {
		members[i] = m.VarAt(int(column))
	}
	mayDiffer := func(v model.Var) bool { return m.Domain(v).Lower != 0 || m.Domain(v).Upper != 0 }
	first := slices.IndexFunc(members, mayDiffer)
	switch {
	case first < 0 || !slices.ContainsFunc(members[min(first+set.Type, len(members)):], mayDiffer):
		return nil
	case r.native.SOS && set.Type == 1:
		m.AddSOS1(members, set.Weights...)
		return nil
	case r.native.SOS:
		m.AddSOS2(members, set.Weights...)
		return nil
	}
	runs := m.Family(name+"_on", model.Binary(), len(members)-set.Type+1).All()
	m.Add(model.Sum(runs...).Le(1)).Named(name)
	r.switched = append(r.switched, set)
	for i, v := range members {
		off := model.Const(1).Minus(model.Sum(runs[max(i-set.Type+1, 0):min(i+1, len(runs))]...))
		if err := r.addBigM(v.Expr(), 0, 0, off, model.Name(name+"_zero", i)); err != nil {
			return err
		}
	}
	return nil
}

// addBigM adds rows for the sides of lower ≤ sum ≤ upper that the bounds do not ensure, or none and an error.
func (r *reformulation) addBigM(sum model.Expr, lower, upper float64, condition model.Expr, name string) error {
	if err := r.bound(sum, upper); err != nil {
		return err
	}
	if err := r.bound(sum.Times(-1), -lower); err != nil {
		return err
	}
	least, greatest := r.model.Range(sum)
	if least >= lower {
		lower = math.Inf(-1)
	}
	if greatest <= upper {
		upper = math.Inf(1)
	}
	if !math.IsInf(lower, 0) || !math.IsInf(upper, 0) {
		r.model.AddIf(sum.Between(lower, upper), condition).Named(name)
	}
	return nil
}

// bound gives the variables the implied bounds on which the big-M of sum ≤ limit rests.
func (r *reformulation) bound(sum model.Expr, limit float64) error {
	if math.IsInf(limit, 0) {
		return nil
	}
	if r.implied == nil {
		r.implied = impliedBounds(r.model)
	}
	for v, coefficient := range sum.Terms() {
		domain, side := r.model.Domain(v), "upper"
		bound, implied := &domain.Upper, r.implied.upper[v.Index()]
		if coefficient < 0 {
			bound, implied, side = &domain.Lower, r.implied.lower[v.Index()], "lower"
		}
		if math.IsInf(implied, 0) {
			return fmt.Errorf("no big-M can be derived, because %s has no %s bound: %w",
				r.model.VarName(v), side, ErrNoBound)
		}
		*bound = implied
		r.model.SetDomain(v, domain)
	}
	return nil
}

// runValues returns the values at a point of the binary variables that stand for a set.
func runValues(set model.SOS, point []float64) []float64 {
	values := make([]float64, len(set.Columns)-set.Type+1)
	first, _ := set.Support(point)
	values[first] = 1
	return values
}
