package scip

import (
	"strconv"

	"example.com/milp/backends/internal/native"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// SCIP's kinds of variable.
const (
	binary     = 0
	integer    = 1
	continuous = 3
)

func finite(value float64) float64 { return max(-infinity, min(value, infinity)) }

// nameOf numbers variables and constraints, since SCIP wants distinct names.
func nameOf(prefix string, index int) *byte { return native.CString(prefix + strconv.Itoa(index)) }

// going reports whether there is a reason to pass more of the model.
func (r *run) going() bool { return r.err == nil && r.ctx.Err() == nil }

func (r *run) passModel() {
	a := r.model.Arrays()
	if !r.ok(r.lib.createProblem(r.scip, native.CString("model"))) {
		return
	}
	r.ok(r.lib.setSense(r.scip, int32(sense.Sign(r.model))))
	r.ok(r.lib.addConstant(r.scip, a.Constant))
	for index := 0; index < len(a.Cost) && r.going(); index++ {
		r.addVar(a.Domain(index), a.Cost[index])
	}
	for row := 0; row < len(a.RowLower) && r.going(); row++ {
		columns, values := a.Row(row)
		if indicator, conditional := a.IndicatorOf(row); conditional {
			r.addIndicator(indicator, columns, values, 1, a.RowUpper[row])
			r.addIndicator(indicator, columns, values, -1, a.RowLower[row])
		} else {
			r.addRow(columns, values, a.RowLower[row], a.RowUpper[row])
		}
	}
	for index := 0; index < len(a.Sets) && r.going(); index++ {
		r.addSet(index, a.Sets[index])
	}
}

func kindOf(domain model.Domain) int32 {
	switch {
	case domain.Kind == model.KindContinuous:
		return continuous
	case domain.Lower >= 0 && domain.Upper <= 1:
		return binary
	}
	return integer
}

func (r *run) addVar(domain model.Domain, cost float64) {
	var v uintptr
	name := nameOf("x", len(r.vars))
	if r.ok(r.lib.createVar(r.scip, &v, name, finite(domain.Lower), finite(domain.Upper), cost, kindOf(domain))) {
		r.vars = append(r.vars, v)
		r.ok(r.lib.addVar(r.scip, v))
		r.ok(r.lib.releaseVar(r.scip, &v)) // the problem keeps it
	}
}

func (r *run) varsAt(columns []int32) *uintptr {
	vars := make([]uintptr, len(columns))
	for i, column := range columns {
		vars[i] = r.vars[column]
	}
	return native.Array(vars)
}

func (r *run) addRow(columns []int32, values []float64, lower, upper float64) {
	var row uintptr
	if r.ok(r.lib.createLinear(r.scip, &row, nameOf("r", len(r.rows)), int32(len(columns)), r.varsAt(columns),
		native.Array(values), finite(lower), finite(upper))) {
		r.rows = append(r.rows, row)
		r.keep(row)
	}
}

// addIndicator adds one side of a conditional row: the upper for a sign of 1, and the lower for -1.
func (r *run) addIndicator(indicator model.Indicator, columns []int32, values []float64, sign, side float64) {
	condition := r.vars[indicator.Column]
	if sign*side >= infinity || indicator.Value == 0 && !r.ok(r.lib.negatedVar(r.scip, condition, &condition)) {
		return
	}
	signed, excess := make([]float64, len(values)), -sign*side
	for i, column := range columns {
		signed[i] = sign * values[i]
		if r.opts.Start != nil {
			excess += signed[i] * r.opts.Start[column]
		}
	}
	var constraint uintptr
	if r.ok(r.lib.createIndicator(r.scip, &constraint, nameOf("i", len(r.slacks)), condition, int32(len(columns)),
		r.varsAt(columns), native.Array(signed), sign*side)) {
		r.slacks, r.slackStart = append(r.slacks, r.lib.slackVar(constraint)), append(r.slackStart, max(0, excess))
		r.keep(constraint)
	}
}

func (r *run) addSet(index int, set model.SOS) {
	create := r.lib.createSOS1
	if set.Type == 2 {
		create = r.lib.createSOS2
		// SCIP fails, or branches for ever, once its presolve has replaced a member by a sum.
		for _, column := range set.Columns {
			r.ok(r.lib.keepVar(r.scip, r.vars[column]))
		}
	}
	var constraint uintptr
	if r.ok(create(r.scip, &constraint, nameOf("s", index), int32(len(set.Columns)), r.varsAt(set.Columns),
		native.Array(set.Weights))) {
		r.keep(constraint)
	}
}

// keep hands a new constraint over to the problem.
func (r *run) keep(constraint uintptr) {
	r.ok(r.lib.addConstraint(r.scip, constraint))
	r.ok(r.lib.releaseConstraint(r.scip, &constraint))
}

// passStart leaves a linear programme without its start, with which SCIP might stop short of the duals.
func (r *run) passStart() {
	var point uintptr
	if r.opts.Start == nil || !r.model.IsMIP() || !r.ok(r.lib.createPoint(r.scip, &point, 0)) {
		return
	}
	r.ok(r.lib.setValues(r.scip, point, int32(len(r.vars)), native.Array(r.vars), native.Array(r.opts.Start)))
	r.ok(r.lib.setValues(r.scip, point, int32(len(r.slacks)), native.Array(r.slacks), native.Array(r.slackStart)))
	r.ok(r.lib.addPoint(r.scip, &point, new(int32)))
}
