package hybridbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// path holds, for one machine and each job, the ways to reach that job, shortest first.
type path struct{ entries [][]entry }

// entry is a job after another, which takes length periods and ends no sooner than period earliest.
type entry struct{ before, length, earliest int32 }

// What can come before a job, besides another.
const (
	nothing  = -1
	anything = -2
)

func (r *relaxation) newPath(machine *hybriddata.Machine, stage *hybriddata.Stage) *path {
	p := &path{entries: make([][]entry, len(r.jobs))}
	for i, job := range r.jobs {
		if !machine.Runs(job.index) {
			continue
		}
		// A job that is left out may stand between any two, and bring its own setup.
		shortcut := hybriddata.Never
		for _, other := range machine.Jobs {
			if stage.Least[other] < r.period {
				shortcut = min(shortcut, machine.Busy(other, job.index))
			}
		}
		add := func(before int, busy ticks) {
			busy = min(busy, shortcut)
			length, earliest := busy/r.period, (job.arrival+busy)/r.period
			p.entries[i] = append(p.entries[i], entry{int32(before), int32(length), int32(earliest)})
		}
		if len(r.jobs) > maxDetailedJobs {
			least, _ := machine.BusyRange(job.index)
			add(anything, least)
			continue
		}
		add(nothing, machine.Busy(hybriddata.NoJob, job.index))
		for k, other := range r.jobs {
			if k != i && machine.Runs(other.index) {
				add(k, machine.Busy(other.index, job.index))
			}
		}
		slices.SortStableFunc(p.entries[i], func(a, b entry) int {
			return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.earliest, b.earliest))
		})
	}
	return p
}

// label is a path's cost and the cell, period × jobs + job, in which it ends; -1 for the empty path.
type label struct {
	cost float64
	cell int32
}

var (
	emptyPath = label{0, -1}
	noPath    = label{math.Inf(1), -1}
)

// table is the dynamic program's memory.
type table struct {
	periods int
	// byJob is the best path that has ended with a job by a period, and byPeriod the best with any.
	byJob, byPeriod []label
	parent          []int32
	// entering is the best path after which each job can end by the present period.
	entering []label
}

func newTable(periods, jobs int) table {
	cells := periods * jobs
	return table{periods, make([]label, cells), make([]label, periods), make([]int32, cells), make([]label, jobs)}
}

// shortestPath finds a machine's cheapest path, and subtracts its jobs from the subgradient.
// Once stopped, it gives minus infinity.
func (r *relaxation) shortestPath(p *path, subgradient []float64, stopped func() bool) (cost float64, effort int) {
	t, jobs, best := &r.table, len(r.jobs), emptyPath
	for i := range jobs {
		t.entering[i], t.byJob[i] = noPath, noPath
	}
	t.byPeriod[0] = best
	for period, last := 1, r.lastPeriod(); period <= last; period++ {
		if stopped() {
			return math.Inf(-1), effort
		}
		row := t.byJob[period*jobs : (period+1)*jobs]
		copy(row, t.byJob[(period-1)*jobs:])
		for i := range row {
			effort += 2 + t.enter(&t.entering[i], p.entries[i], int32(period))
			if cost := t.entering[i].cost + r.cost(&r.jobs[i], period) - r.multipliers[i]; cost < row[i].cost {
				cell := period*jobs + i
				row[i], t.parent[cell] = label{cost, int32(cell)}, t.entering[i].cell
				if cost < best.cost {
					best = row[i]
				}
			}
		}
		t.byPeriod[period] = best
	}
	for cell := best.cell; cell >= 0; cell = t.parent[cell] {
		subgradient[int(cell)%jobs]--
	}
	return best.cost, effort + jobs
}

// enter improves the best path into a job. It stops at the entry past which not
// even the best path of all would do, and gives the number that it tried.
func (t *table) enter(best *label, entries []entry, period int32) (tried int) {
	jobs := len(t.entering)
	for tried, e := range entries {
		if e.earliest > period || t.byPeriod[period-e.length].cost >= best.cost {
			return tried
		}
		from := emptyPath
		switch {
		case e.before >= 0:
			from = t.byJob[int(period-e.length)*jobs+int(e.before)]
		case e.before == anything:
			from = t.byPeriod[period-e.length]
		}
		if from.cost < best.cost {
			*best = from
		}
	}
	return len(entries)
}
