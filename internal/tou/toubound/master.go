package toubound

import (
	"cmp"
	"math"
	"slices"
)

// column is one machine's path, with its share in the master's solution.
type column struct {
	path   []visit
	jobs   []int32 // sorted; a repeated job comes twice
	cost   float64
	share  float64
	used   int  // the last round in which it had a share
	banned bool // by the current node of the tree
}

func (c *column) reducedCost(prices []float64) float64 {
	cost := c.cost
	for _, job := range c.jobs {
		cost -= prices[job]
	}
	return cost
}

// master chooses the next prices, as a proximal bundle method does: it finds a convex
// combination of each machine's known paths that minimises their cost plus a quadratic
// penalty on the jobs not covered exactly once. The prices are the centre plus
// step times each job's shortfall.
type master struct {
	pools          [][]*column // by machine; the first column is the empty path
	working        [][]*column
	centre, prices []float64
	step           float64
	round          int
}

func newMaster(machines int, prices []float64, step float64) *master {
	m := &master{
		centre: slices.Clone(prices), prices: slices.Clone(prices), step: step, working: make([][]*column, machines),
	}
	for range machines {
		m.pools = append(m.pools, []*column{{share: 1}})
	}
	return m
}

// add keeps a path, unless one as cheap with the same jobs is known.
func (m *master) add(machine int, path []visit, cost float64) *column {
	jobs := jobsOf(path)
	slices.Sort(jobs)
	pool := m.pools[machine]
	for _, known := range pool {
		if slices.Equal(known.jobs, jobs) {
			known.used = m.round
			if cost < known.cost {
				known.path, known.cost = path, cost
			}
			return known
		}
	}
	if len(pool) >= maxColumns {
		slices.SortStableFunc(pool[1:], func(a, b *column) int { return cmp.Compare(b.used, a.used) })
		stale := pool[maxColumns/2].used
		m.remove(machine, func(c *column) bool { return c.used <= stale && c.share == 0 })
	}
	added := &column{path: path, jobs: jobs, cost: cost, used: m.round}
	m.pools[machine] = append(m.pools[machine], added)
	return added
}

// remove drops columns for good. Their shares go to the empty path, which stays.
func (m *master) remove(machine int, unwanted func(*column) bool) {
	empty := m.pools[machine][0]
	m.pools[machine] = slices.DeleteFunc(m.pools[machine], func(c *column) bool {
		if c == empty || !unwanted(c) {
			return false
		}
		empty.share += c.share
		return true
	})
}

// cheapest is a machine's best known column at some prices.
func (m *master) cheapest(machine int, prices []float64) (best *column, least float64) {
	least = math.Inf(1)
	for _, c := range m.pools[machine] {
		if !c.banned {
			if cost := c.reducedCost(prices); cost < least {
				best, least = c, cost
			}
		}
	}
	return best, least
}

// known is the Lagrangian value of some prices if no path were missing.
func (m *master) known(prices []float64) float64 {
	value := sum(prices)
	for machine := range m.pools {
		_, least := m.cheapest(machine, prices)
		value += least
	}
	return value
}

// solve improves the solution until its error is small beside the predicted gain, or beside precision. It returns that
// gain over the centre's value: how much the bound would rise if no path were missing.
func (m *master) solve(value, precision float64, spend func(int) bool) (predicted float64) {
	m.round++
	m.reprice()
	for range masterRounds {
		slack, work := m.chooseWorking()
		predicted = m.solutionValue() - value
		if slack <= max(masterError*predicted, precision) || !spend(work) {
			break
		}
		for range roundSweeps {
			for _, columns := range m.working {
				spend(m.balance(columns))
			}
		}
	}
	for _, pool := range m.pools {
		for _, c := range pool {
			if c.share > 0 {
				c.used = m.round
			}
		}
	}
	return predicted
}

func (m *master) reprice() {
	for job, centre := range m.centre {
		m.prices[job] = centre + m.step
	}
	for _, pool := range m.pools {
		for _, c := range pool {
			if c.share > 0 {
				m.cover(c, c.share)
			}
		}
	}
}

// cover lowers the prices of a column's jobs as its share rises.
func (m *master) cover(c *column, share float64) {
	for _, job := range c.jobs {
		m.prices[job] -= m.step * share
	}
}

// chooseWorking picks the columns in the solution and those that would improve it.
// It returns what the solution loses against each machine's best column.
func (m *master) chooseWorking() (slack float64, work int) {
	for machine, pool := range m.pools {
		working, mean := m.working[machine][:0], 0.0
		for _, c := range pool {
			if c.share > 0 {
				working, mean = append(working, c), mean+c.share*c.reducedCost(m.prices)
			}
		}
		least := mean
		for _, c := range pool {
			if c.share > 0 || !c.banned {
				cost := c.reducedCost(m.prices)
				if c.share == 0 && cost < (mean+least)/2 {
					working = append(working, c)
				}
				least, work = min(least, cost), work+4+len(c.jobs)
			}
		}
		m.working[machine], slack = working, slack+mean-least
	}
	return slack, work
}

// solutionValue is the Lagrangian value of the solution at the prices.
func (m *master) solutionValue() float64 {
	value := sum(m.prices)
	for _, columns := range m.working {
		for _, c := range columns {
			value += c.share * c.reducedCost(m.prices)
		}
	}
	return value
}

// balance moves share between each of a machine's columns and the last one that
// kept some, by an exact line search. It returns the work done.
func (m *master) balance(columns []*column) (work int) {
	pivot := columns[0]
	for _, c := range columns {
		if c.share > pivot.share {
			pivot = c
		}
	}
	for _, c := range columns {
		gain := pivot.reducedCost(m.prices) - c.reducedCost(m.prices)
		work += 10 + 10*len(c.jobs)
		if c == pivot || gain <= 0 && c.share == 0 {
			continue
		}
		moved := max(-c.share, min(pivot.share, gain/(m.step*distance(pivot.jobs, c.jobs))))
		pivot.share, c.share = pivot.share-moved, c.share+moved
		m.cover(pivot, -moved)
		m.cover(c, moved)
		if c.share > 0 {
			pivot = c
		}
	}
	return work
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// distance is the squared distance between the counts of two sorted lists of jobs.
func distance(a, b []int32) float64 {
	squares := 0
	for len(a) > 0 || len(b) > 0 {
		var job int32
		if len(b) == 0 || len(a) > 0 && a[0] < b[0] {
			job = a[0]
		} else {
			job = b[0]
		}
		difference := 0
		for ; len(a) > 0 && a[0] == job; a = a[1:] {
			difference++
		}
		for ; len(b) > 0 && b[0] == job; b = b[1:] {
			difference--
		}
		squares += difference * difference
	}
	return float64(squares)
}
