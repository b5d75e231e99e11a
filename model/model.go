// Package model builds linear and mixed-integer programs. It knows no solver.
//
// A [Model] holds variables, made by [Model.Var] and [Model.Family], and rows,
// made by passing a comparison of expressions to [Model.Add]:
//
//	m := model.New("assignment")
//	assigned := m.Family("assigned", model.Binary(), jobs, machines)
//	for j := range jobs {
//		m.Add(model.Sum(assigned.Row(j)...).Eq(1)).Named("one_machine", j)
//	}
//
// No building call returns an error or panics. The first mistake, such as a NaN
// or a variable of another model, is kept and reported by [Model.Err] with the
// name of its row. Solvers and writers refuse a model that has one.
//
// [Vars] and [Rows] make sparse families whose subscripts are strings or any other keys.
// Variables, expressions, constraints and rows print as algebra.
//
// A point is a []float64 with one value for each variable, at [Var.Index].
//
// Any number of goroutines may read or clone a model that none is changing.
package model

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// maxSize bounds variables, rows and nonzeros, which solvers index with 32 bits.
const maxSize = math.MaxInt32 - 1

var errTooLarge = errors.New("the model would have over 2^31 variables, rows or nonzeros")

// Model is a linear or mixed-integer program. The zero Model is an empty one without a name.
type Model struct {
	data       Arrays
	varNames   *nameTable
	rowNames   *nameTable
	setNames   *nameTable
	id         uint32
	registered bool // in makers
	ancestors  []ancestor
	// assumed holds, by variable, the bounds on which big-M values rely.
	assumed []interval
	// position is scratch space: where each variable last stood in the matrix.
	position []int32
	fault    *fault
	warnings []string
}

// ancestor is a model that this one was cloned from, and whose first variables it shares.
type ancestor struct {
	id    uint32
	vars  int32
	names *nameTable // is kept alive for [Var.String]
}

// fault is a building mistake. Its message is made late because a row is named after it is added.
type fault struct {
	row   int
	set   int // counted from 1, so that 0 is none
	cause error
}

const noRow = -1

// New returns an empty model that minimises zero.
func New(name string) *Model {
	m := &Model{data: Arrays{Name: name}}
	m.prepare()
	return m
}

// prepare makes the zero Model ready for its first variable or row.
func (m *Model) prepare() {
	if m.id == 0 {
		m.initialize()
	}
}

func (m *Model) initialize() {
	m.id = newID()
	m.varNames, m.rowNames, m.setNames = &nameTable{prefix: "x"}, &nameTable{prefix: "r"}, &nameTable{prefix: "set"}
	if len(m.data.RowStart) == 0 {
		m.data.RowStart = []int32{0}
	}
}

// newID is never 0, so that the zero Var belongs to no model.
func newID() uint32 { return rand.Uint32N(math.MaxUint32) + 1 }

// Name returns the name given to [New].
func (m *Model) Name() string { return m.data.Name }

// Warn records what was guessed or ignored in making the model, as package modelfile does in reading one.
func (m *Model) Warn(sentence string) { m.warnings = append(m.warnings, sentence) }

// Warnings returns the sentences given to [Model.Warn]. They are never written to a model file.
func (m *Model) Warnings() []string { return slices.Clone(m.warnings) }

// NumVars returns the number of variables.
func (m *Model) NumVars() int { return len(m.data.Kind) }

// NumRows returns the number of rows.
func (m *Model) NumRows() int { return len(m.data.RowLower) }

// NumNonzeros returns the number of nonzero coefficients in the rows.
func (m *Model) NumNonzeros() int { return len(m.data.Value) }

// IsMIP reports whether any variable is not plainly continuous, or there is a set or an indicator.
func (m *Model) IsMIP() bool {
	return len(m.data.Sets)+len(m.data.Indicators) > 0 ||
		slices.ContainsFunc(m.data.Kind, func(k Kind) bool { return k != KindContinuous })
}

// Err returns the first mistake made in building the model, or nil.
func (m *Model) Err() error {
	switch {
	case m.fault == nil:
		return nil
	case m.fault.set > 0:
		return fmt.Errorf("set %s: %w", m.SetAt(m.fault.set-1).Name(), m.fault.cause)
	case m.fault.row == noRow:
		return m.fault.cause
	}
	return fmt.Errorf("row %s: %w", m.RowName(m.fault.row), m.fault.cause)
}

func (m *Model) failRow(row int, cause error) {
	if m.fault == nil {
		m.fault = &fault{row: row, cause: cause}
	}
}

func (m *Model) failf(format string, args ...any) { m.failRow(noRow, fmt.Errorf(format, args...)) }

// Clone returns a model that can be changed without affecting m, and the reverse.
// The variables that m has now are valid in both. The two share their coefficients,
// so cloning takes time for variables and rows only; the first row added to the clone copies them.
func (m *Model) Clone() *Model {
	if m.id == 0 {
		return &Model{data: m.data, fault: m.fault, warnings: m.Warnings()}
	}
	data := m.Arrays()
	for _, values := range []*[]float64{&data.Cost, &data.Lower, &data.Upper, &data.Start, &data.RowLower,
		&data.RowUpper} {
		*values = slices.Clone(*values)
	}
	data.Kind = slices.Clone(data.Kind)
	return &Model{
		data:      data,
		varNames:  m.varNames.clone(),
		rowNames:  m.rowNames.clone(),
		setNames:  m.setNames.clone(),
		id:        newID(),
		ancestors: m.lineage(),
		assumed:   slices.Clone(m.assumed),
		fault:     m.fault,
		warnings:  m.Warnings(),
	}
}

// lineage lists the models that made the variables of m.
func (m *Model) lineage() []ancestor {
	if last := len(m.ancestors) - 1; m.NumVars() == 0 || last >= 0 && int(m.ancestors[last].vars) == m.NumVars() {
		return m.ancestors
	}
	return append(slices.Clip(m.ancestors), ancestor{m.id, int32(m.NumVars()), m.varNames})
}

// Grow reserves room for more rows and nonzeros. It is optional, and saves memory on very large models.
func (m *Model) Grow(rows, nonzeros int) {
	m.prepare()
	rows, nonzeros = max(rows, 0), max(nonzeros, 0)
	if rows > maxSize-m.NumRows() || nonzeros > maxSize-m.NumNonzeros() {
		m.failRow(noRow, errTooLarge)
		return
	}
	d := &m.data
	d.RowLower, d.RowUpper, d.RowStart = reserve(d.RowLower, rows), reserve(d.RowUpper, rows), reserve(d.RowStart, rows)
	d.Column, d.Value = reserve(d.Column, nonzeros), reserve(d.Value, nonzeros)
}

// reserve makes room for extra elements. It doubles, because append's growth
// by a quarter would copy a large matrix five times over.
func reserve[T any](values []T, extra int) []T {
	if cap(values)-len(values) >= extra {
		return values
	}
	grown := make([]T, len(values), max(2*len(values), len(values)+extra))
	copy(grown, values)
	return grown
}

// extend appends count copies of value.
func extend[T any](values []T, count int, value T) []T {
	values = reserve(values, count)
	for range count {
		values = append(values, value)
	}
	return values
}

func isFinite(x float64) bool { return x-x == 0 }
