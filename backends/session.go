package backends

import (
	"context"
	"slices"

	"example.com/milp/model"
)

// Incremental is a [Backend] that can keep a linear programme and its basis between solves. It says so in its
// [Abilities] too. Programs use it through [Live].
type Incremental interface {
	// Open returns a session that holds no variables and no rows.
	Open() (Session, error)
}

// A Session is one instance of a solver. Its methods are called one at a time, but not from one goroutine.
type Session interface {
	// Solve brings the instance in line with m and solves it from the last basis, on the terms of [Backend].
	// The model is a linear programme, and the Params, Threads and Seed are the same in every call.
	// A time limit counts from this call. After an error only Close is called.
	Solve(ctx context.Context, m *model.Model, change Change, opts Options) (*Solution, error)
	// Close frees the instance.
	Close()
}

// A Change says how a model differs from the one that a [Session] was given last. The new numbers are in the
// model, and so are the objective's sense and constant, which may differ too. To apply it, add the new variables
// with the entries given here, then add the new rows whole, then set what is listed.
type Change struct {
	// Vars and Rows count what the session holds. The model's further variables and rows are new.
	Vars, Rows int
	// Costs and Bounds list the held variables, and RowBounds the held rows, for which these differ, in order.
	Costs, Bounds, RowBounds []int32
	// The entries of the new variables in the held rows: variable Vars+i has those from ColumnStart[i] up to
	// ColumnStart[i+1].
	ColumnStart, Row []int32
	Value            []float64
}

// changeBetween reports false if next is not held with more variables and rows and other costs and bounds.
func changeBetween(held, next *model.Arrays) (Change, bool) {
	c := Change{Vars: len(held.Cost), Rows: len(held.RowLower)}
	if len(next.Cost) < c.Vars || len(next.RowLower) < c.Rows {
		return c, false
	}
	c.ColumnStart = make([]int32, len(next.Cost)-c.Vars+1)
	for row := range c.Rows {
		heldColumns, heldValues := held.Row(row)
		columns, values := next.Row(row)
		count := len(heldColumns)
		if len(columns) < count || !slices.Equal(columns[:count], heldColumns) || !slices.Equal(values[:count], heldValues) {
			return c, false
		}
		for _, column := range columns[count:] {
			if int(column) < c.Vars {
				return c, false
			}
			c.ColumnStart[int(column)-c.Vars+1]++
		}
		if held.RowLower[row] != next.RowLower[row] || held.RowUpper[row] != next.RowUpper[row] {
			c.RowBounds = append(c.RowBounds, int32(row))
		}
	}
	for index := range c.Vars {
		if held.Cost[index] != next.Cost[index] {
			c.Costs = append(c.Costs, int32(index))
		}
		if held.Lower[index] != next.Lower[index] || held.Upper[index] != next.Upper[index] {
			c.Bounds = append(c.Bounds, int32(index))
		}
	}
	c.gatherColumns(held, next)
	return c, true
}

// gatherColumns fills in the entries of the new variables, whose numbers ColumnStart holds so far.
func (c *Change) gatherColumns(held, next *model.Arrays) {
	var total int32
	for i, count := range c.ColumnStart {
		total += count
		c.ColumnStart[i] = total
	}
	c.Row, c.Value = make([]int32, total), make([]float64, total)
	free := slices.Clone(c.ColumnStart)
	for row := range c.Rows {
		columns, values := next.Row(row)
		for i := int(held.RowStart[row+1] - held.RowStart[row]); i < len(columns); i++ {
			at := &free[int(columns[i])-c.Vars]
			c.Row[*at], c.Value[*at] = int32(row), values[i]
			*at++
		}
	}
}
