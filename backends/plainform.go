package backends

import (
	"math"
	"slices"

	"example.com/milp/model"
)

// A plainForm is a private copy of a model with only continuous and integer
// variables, the latter with whole bounds. It has only those sets and
// indicators that the solver takes. Solvers differ on everything else.
type plainForm struct {
	model    *model.Model
	original int // the number of variables that are not switches
	switches []semiSwitch
	sets     []model.SOS // whose switches follow those above
}

// A semiSwitch is an added integer variable that is 0 just when a
// semi-continuous or semi-integer variable is.
type semiSwitch struct {
	of   int
	unit float64 // the value of that variable for each step of the switch; 0 if the switch is binary
}

func newPlainForm(m *model.Model, native Abilities) (*plainForm, error) {
	p := &plainForm{model: m.Clone(), original: m.NumVars()}
	p.model.SetStartPoint(nil)
	a := m.Arrays()
	for index, kind := range a.Kind {
		domain := a.Domain(index)
		if kind.IsInteger() {
			const slack = 1e-9
			domain.Lower, domain.Upper = math.Ceil(domain.Lower-slack), math.Floor(domain.Upper+slack)
		}
		if kind.IsSemi() {
			p.replaceSemi(m.VarAt(index), domain)
		} else if domain != a.Domain(index) {
			p.model.SetDomain(m.VarAt(index), domain)
		}
	}
	var err error
	p.sets, err = reformulate(p.model, native)
	return p, err
}

func (p *plainForm) replaceSemi(v model.Var, semi model.Domain) {
	hull := model.Continuous(min(semi.Lower, 0), max(semi.Upper, 0))
	if semi.Lower > semi.Upper {
		hull = model.Continuous(0, 0)
	}
	if semi.Kind.IsInteger() {
		hull.Kind = model.KindInteger
	}
	p.model.SetDomain(v, hull)
	if semi.Lower > semi.Upper || semi.Lower <= 0 && semi.Upper >= 0 {
		return
	}
	steps, lower, upper, unit := 1.0, semi.Lower, semi.Upper, 0.0
	// The intervals [n·l, 2n·l] for n = 1, 2, … cover everything from l on, so
	// a missing bound needs no big-M.
	if math.IsInf(upper, 0) {
		steps, upper, unit = math.Inf(1), 2*lower, lower
	} else if math.IsInf(lower, 0) {
		steps, lower, unit = math.Inf(1), 2*upper, upper
	}
	on := p.model.Var("", model.Integer(0, steps))
	p.model.Add(v.GeExpr(on.Times(lower)))
	p.model.Add(v.LeExpr(on.Times(upper)))
	p.switches = append(p.switches, semiSwitch{v.Index(), unit})
}

// extend returns a copy of a point with values for the switches.
func (p *plainForm) extend(values []float64) []float64 {
	if values == nil {
		return nil
	}
	values = slices.Clone(values)
	for _, s := range p.switches {
		switch value := values[s.of]; {
		case value == 0:
			values = append(values, 0)
		case s.unit == 0:
			values = append(values, 1)
		default:
			values = append(values, math.Floor(value/s.unit))
		}
	}
	for _, set := range p.sets {
		values = append(values, runValues(set, values)...)
	}
	return values
}

// restrict drops the switches from a point. One of the wrong size stays wrong.
func (p *plainForm) restrict(values []float64) []float64 {
	if len(values) != p.model.NumVars() {
		return values
	}
	return values[:p.original:p.original]
}

// contradictory reports whether one variable or one row is impossible by itself.
func (p *plainForm) contradictory() bool {
	a := p.model.Arrays()
	for index, lower := range a.Lower {
		if lower > a.Upper[index] {
			return true
		}
	}
	for row, lower := range a.RowLower {
		empty := a.RowStart[row] == a.RowStart[row+1]
		if upper := a.RowUpper[row]; lower > upper || empty && (lower > exactTolerance || upper < -exactTolerance) {
			return true
		}
	}
	return false
}

// withInfiniteBounds returns m, or a copy in which the bounds that stand for infinity are infinite.
// Left alone, HiGHS would ignore a bound of 1e20 and lp_solve would reach it.
func withInfiniteBounds(m *model.Model) *model.Model {
	a, result := m.Arrays(), m
	widen := func(lowers, uppers []float64, set func(index int, lower, upper float64)) {
		for index := range lowers {
			lower, upper := lowers[index], uppers[index]
			if lower <= -model.InfiniteBound {
				lower = math.Inf(-1)
			}
			if upper >= model.InfiniteBound {
				upper = math.Inf(1)
			}
			if lower == lowers[index] && upper == uppers[index] {
				continue
			}
			if result == m {
				result = m.Clone()
			}
			set(index, lower, upper)
		}
	}
	widen(a.Lower, a.Upper, func(index int, lower, upper float64) { result.SetBounds(m.VarAt(index), lower, upper) })
	widen(a.RowLower, a.RowUpper, func(row int, lower, upper float64) { result.SetRowBounds(row, lower, upper) })
	return result
}
