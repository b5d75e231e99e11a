package mpsfile

import (
	"bytes"
	"fmt"

	"example.com/milp/model"
)

// readComment takes what programs record only in comments.
func (r *reader) readComment(comment []byte) {
	r.dialect.Recognize(comment)
	switch {
	case len(r.seen) > 0:
	case bytes.HasPrefix(comment, []byte("SENSE:Maximize")): // PuLP
		r.arrays.Sense = model.Maximize
	case bytes.HasPrefix(comment, []byte("<meta origsense='MAX'")):
		r.wasMaximized = true
	}
}

func (r *reader) constantIsNegated() bool {
	return !r.dialect.PlusConstant || r.dialect.MinimizedConstant && r.arrays.Sense == model.Maximize
}

// constant returns the objective's constant.
func (r *reader) constant() float64 {
	switch {
	case r.objective == noRow:
		return 0
	case r.constantIsNegated():
		return 0 - r.rows[r.objective].rhs // and never -0
	}
	return r.rows[r.objective].rhs
}

func (r *reader) warnings() []string {
	var warnings []string
	if r.wasMaximized && r.arrays.Sense == model.Minimize {
		warnings = append(warnings, "lp_solve wrote this maximisation as a minimisation, so the objective is minus "+
			"the original's; its option -wfmps keeps the sense")
	}
	if constant := r.constant(); constant != 0 && !r.dialect.Stated && !r.constantIsNegated() {
		warnings = append(warnings, fmt.Sprintf("the objective's constant was read as %v, as %s means it; "+
			"--dialect cplex gives it the other sign, as most programs do", constant, r.dialect.Name))
	}
	if r.markedSC != "" && r.dialect.Name == "" {
		warnings = append(warnings, fmt.Sprintf("%.60q and any column like it has an SC bound between integer markers, "+
			"and was read as semi-continuous; --dialect gurobi or cplex makes it semi-integer", r.markedSC))
	}
	return warnings
}
