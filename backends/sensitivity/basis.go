package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// pivotThreshold is how much smaller than the largest a pivot may be, for the sake of a sparser row.
	pivotThreshold = 0.25
	// dependence is the size, relative to the whole column, below which what elimination leaves of it is noise.
	dependence = 1e-8
)

// A basis is held as sparse LU factors, which grow one column at a time (left-looking Gaussian elimination).
type basis struct {
	pivots  []pivot
	has     []bool // by column
	pivoted []bool // by row
	work    []float64
}

type pivot struct {
	column, row  int
	value        float64
	upper, lower []entry // the column's parts of U and of L, by row
}

// findBasis returns a basis that has the programme's values and prices. Any independent columns of price 0 are one,
// if there is one for each row and those between their bounds come first. Duals from a presolve or a barrier method
// may leave too few of price 0; others then fill the basis, and have to stay where they are.
func findBasis(ctx context.Context, p *programme) (*basis, error) {
	rows := len(p.rows)
	b := &basis{has: make([]bool, len(p.columns)), pivoted: make([]bool, rows), work: make([]float64, rows)}
	for _, index := range p.candidates() {
		if len(b.pivots) == rows {
			break
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.addIfIndependent(p, index)
	}
	if len(b.pivots) < rows {
		return nil, errUnstable
	}
	return b, nil
}

// candidates lists the columns, the likeliest to be basic first. Among equals the sparse go first, to keep
// the factors sparse, and the fixed go last, since they would let no right-hand side move.
func (p *programme) candidates() []int {
	indices := make([]int, len(p.columns))
	for index := range indices {
		indices[index] = index
	}
	rank := func(c *column) float64 {
		switch {
		case c.inside():
			return -2
		case c.price == 0 && c.bounds.lower < c.bounds.upper:
			return -1
		}
		return math.Abs(c.price)
	}
	slices.SortStableFunc(indices, func(i, j int) int {
		a, b := &p.columns[i], &p.columns[j]
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(len(a.entries), len(b.entries)))
	})
	return indices
}

func (b *basis) addIfIndependent(p *programme, index int) {
	next := pivot{column: index, row: -1}
	var largest, largestLeft float64
	for _, e := range b.eliminate(p.columns[index].entries) {
		largest = max(largest, math.Abs(e.value))
		if b.pivoted[e.index] {
			next.upper = append(next.upper, e)
		} else {
			next.lower, largestLeft = append(next.lower, e), max(largestLeft, math.Abs(e.value))
		}
	}
	if largestLeft <= dependence*largest {
		return
	}
	for _, e := range next.lower {
		if math.Abs(e.value) >= pivotThreshold*largestLeft && (next.row < 0 || len(p.rows[e.index]) < len(p.rows[next.row])) {
			next.row, next.value = e.index, e.value
		}
	}
	next.lower = slices.DeleteFunc(next.lower, func(e entry) bool { return e.index == next.row })
	for i := range next.lower {
		next.lower[i].value /= next.value
	}
	b.pivots, b.has[index], b.pivoted[next.row] = append(b.pivots, next), true, true
}

// eliminate returns the inverse of L times a column.
func (b *basis) eliminate(entries []entry) (result []entry) {
	for _, e := range entries {
		b.work[e.index] = e.value
	}
	for i := range b.pivots {
		if value := b.work[b.pivots[i].row]; value != 0 {
			for _, e := range b.pivots[i].lower {
				b.work[e.index] = difference(b.work[e.index], value*e.value)
			}
		}
	}
	for row, value := range b.work {
		if value != 0 {
			result, b.work[row] = append(result, entry{row, value}), 0
		}
	}
	return result
}

// difference returns a − b, or 0 if they differ by rounding alone, which keeps noise from filling the factors.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= roundingError*math.Abs(a) {
		return 0
	}
	return a - b
}

// inverseRow sets result to the row of the basis's inverse that belongs to the pivot at position.
func (b *basis) inverseRow(position int, result []float64) {
	clear(result)
	result[b.pivots[position].row] = 1
	subtract := func(p *pivot, entries []entry) {
		for _, e := range entries {
			result[p.row] -= e.value * result[e.index]
		}
	}
	for i := position; i < len(b.pivots); i++ {
		p := &b.pivots[i]
		subtract(p, p.upper)
		result[p.row] /= p.value
	}
	for i := len(b.pivots) - 1; i >= 0; i-- {
		subtract(&b.pivots[i], b.pivots[i].lower)
	}
}
