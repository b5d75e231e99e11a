package backends

import (
	"errors"
	"fmt"
	"math"

	"example.com/milp/model"
)

// Bind says that s is a solution of m as it is now, so that its methods refuse the variables and rows
// of other models. [Solve] does this; code that puts a Solution together by itself should too.
func (s *Solution) Bind(m *model.Model) { s.scope = new(m.Scope()) }

// Evaluate returns the value of a variable or an expression. It is an error if there is no point, or if a
// variable is not of the model that was solved, as those are not which were added since or belong to another.
// The variables that a clone was made with are the clone's too.
func (s *Solution) Evaluate(e model.Linear) (float64, error) {
	if s == nil || s.Values == nil {
		return math.NaN(), errors.New("the solution has no point")
	}
	if s.scope != nil {
		if err := s.scope.Check(e); err != nil {
			return math.NaN(), err
		}
	}
	sum := model.Const(0).Plus(e)
	if value := sum.Value(s.Values); !math.IsNaN(value) {
		return value, nil
	}
	return math.NaN(), fmt.Errorf("the solution has no value for %v", sum)
}

// Value is [Solution.Evaluate] with NaN for any error.
func (s *Solution) Value(e model.Linear) float64 {
	value, _ := s.Evaluate(e)
	return value
}

// Dual returns the dual value of a row, or NaN if there is none or the row is of an unrelated model.
func (s *Solution) Dual(row model.Row) float64 {
	if s == nil || row.Index() < 0 || row.Index() >= len(s.Duals) || s.scope != nil && !s.scope.HasRow(row) {
		return math.NaN()
	}
	return s.Duals[row.Index()]
}

// ReducedCost returns the reduced cost of a variable, or NaN if there is none or [Solution.Evaluate] would fail.
func (s *Solution) ReducedCost(v model.Var) float64 {
	if math.IsNaN(s.Value(v)) {
		return math.NaN()
	}
	return v.Value(s.ReducedCosts)
}
