package toubound

import (
	"math"

	"example.com/milp/internal/tou/toudata"
)

// timeline cuts the horizon into equal cells. On the data's own grid nothing is
// lost. Otherwise lengths are rounded down, and a start costs the least of any
// in its cell, so that every schedule remains as a path that costs no more.
type timeline struct {
	shop   *toudata.Shop
	cells  int
	step   float64
	exact  bool
	tables map[stretch]integrals
}

// stretch is a length of time that begins at an offset from a job's start.
type stretch struct {
	offset, length float64
}

// integrals holds the integral of the price over a stretch, by the job's first cell.
type integrals struct {
	at    []float64
	least float64
}

// newTimeline returns nil where no timeline that fits in memory is fine enough to help.
func newTimeline(shop *toudata.Shop) *timeline {
	typical, pairs, lengths := 0.0, 0, map[float64]bool{}
	for job, machines := range shop.Eligible {
		shortest := math.Inf(1)
		for _, machine := range machines {
			op := shop.Op(job, machine)
			shortest = min(shortest, op.Span())
			if len(lengths) < maxLengths {
				lengths[op.Setup], lengths[op.Time] = true, true
			}
		}
		typical += shortest / float64(len(shop.Jobs))
		pairs += len(machines)
	}
	if pairs > maxPairs {
		return nil
	}
	wanted := min(max(easyCells, cellsPerJob*shop.Horizon/typical), maxJobCells/float64(len(shop.Jobs)), maxCells)
	c := &timeline{shop: shop, step: shop.Grid.Step(), tables: map[stretch]integrals{}}
	affordable := min(max(wanted, easyJobCells/float64(len(shop.Jobs))), maxTableCells/float64(len(lengths)))
	c.exact = c.step > 0 && shop.Horizon/c.step <= affordable
	if c.exact {
		c.cells = shop.Grid.Steps(shop.Horizon)
		return c
	}
	c.cells = int(min(wanted, maxTableCells/float64(2*pairs)))
	c.step = (shop.Horizon + shop.Tolerance) / float64(c.cells)
	if typical < leastCellsPerJob*c.step && len(shop.Jobs) > easyCells/leastCellsPerJob {
		return nil
	}
	return c
}

// cellsIn is the number of cells that a length of time surely covers.
func (c *timeline) cellsIn(length float64) int {
	if c.exact {
		return c.shop.Grid.Steps(length)
	}
	return int(length / c.step)
}

// integralsOf makes each table once. Its slice may be longer than the job needs.
func (c *timeline) integralsOf(s stretch) integrals {
	if c.exact && s.offset > 0 {
		shared := c.integralsOf(stretch{length: s.length})
		return integrals{shared.at[c.cellsIn(s.offset):], shared.least}
	}
	known, found := c.tables[s]
	if !found {
		known = integrals{at: make([]float64, c.cells-c.cellsIn(s.offset+s.length)+1), least: math.Inf(1)}
		for cell := range known.at {
			known.at[cell] = c.shop.Tariff.Integral(float64(cell)*c.step+s.offset, s.length)
		}
		if !c.exact {
			c.lowerToCellMinima(known.at, s)
		}
		for _, value := range known.at {
			known.least = min(known.least, value)
		}
		c.tables[s] = known
	}
	return known
}

// lowerToCellMinima looks at each cell's far end, and wherever inside it an end
// of the stretch meets a change of price.
func (c *timeline) lowerToCellMinima(at []float64, s stretch) {
	for cell := range len(at) - 1 {
		at[cell] = min(at[cell], at[cell+1])
	}
	for _, edge := range c.shop.Tariff.Edges {
		for _, start := range [...]float64{edge, edge - s.length} {
			if cell := int(math.Floor((start - s.offset) / c.step)); cell >= 0 && cell < len(at) {
				at[cell] = min(at[cell], c.shop.Tariff.Integral(start, s.length))
			}
		}
	}
}
