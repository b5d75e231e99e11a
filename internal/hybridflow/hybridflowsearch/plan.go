package hybridflowsearch

import (
	"math"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// plan is a full set of sequences with their cost, and a draft of a change to them.
//
// A move calls begin, edits and runs stages in increasing order, and calls acceptWithin.
type plan struct {
	shop      *hybriddata.Shop
	evaluator *evaluator

	sequences sequences
	machineOf [][]int   // by stage and job
	ends      [][]ticks // the Rows of earliest ends
	cost      float64

	// tardiness is the part of cost that no timing avoids. It is convex in the
	// departures from a stage, and slopes holds a subgradient for each row of ends:
	// the weight of the late jobs whose critical path passes there.
	tardiness float64
	slopes    [][]float64
	// slopesFrom is the first row of slopes that is up to date.
	slopesFrom int

	penalty penalty
	// totals and draftTotals are by stage.
	totals, draftTotals []hybriddata.Totals

	// draft holds the Rows of the change, which share those before its first stage with ends.
	draft, spareRows [][]ticks
	first, next      int
	// penaltyChange is what the penalty adds to the change, in the stages run so far.
	penaltyChange float64
	// kept holds the sequences from before the change, for the machines that it has edited.
	kept     sequences
	edited   []int
	isEdited []bool

	// work counts the operations timed, as a measure of effort that repeats.
	work int
}

// penalty is a secondary objective on every operation's earliest end and length. Without
// it annealing uses up all the slack that costs nothing, and then no job can move.
type penalty struct{ onEnds, onBusy float64 }

func newPlan(shop *hybriddata.Shop, evaluator *evaluator) *plan {
	p := &plan{
		shop: shop, evaluator: evaluator, sequences: shop.NewSequences(), kept: shop.NewSequences(),
		ends: shop.Rows(), spareRows: shop.Rows(), draft: make([][]ticks, len(shop.Stages)+1),
		totals: make([]hybriddata.Totals, len(shop.Stages)), draftTotals: make([]hybriddata.Totals, len(shop.Stages)),
		edited: make([]int, 0, len(shop.Machines)), isEdited: make([]bool, len(shop.Machines)),
	}
	for range p.ends {
		p.machineOf = append(p.machineOf, make([]int, len(shop.Jobs)))
		p.slopes = append(p.slopes, make([]float64, len(shop.Jobs)))
	}
	return p
}

// load replaces the plan.
func (p *plan) load(q sequences) {
	p.begin(0)
	for m := range q {
		p.sequences[m] = append(p.edit(m)[:0], q[m]...)
	}
	p.acceptWithin(math.Inf(1))
}

// setPenalty also makes the slopes out of date.
func (p *plan) setPenalty(by penalty) { p.penalty, p.slopesFrom = by, len(p.ends) }

// begin starts a change that leaves the stages before first alone.
func (p *plan) begin(first int) {
	p.first, p.next, p.penaltyChange = first, first, 0
	p.draft[first] = p.ends[first]
}

// edit gives a machine's sequence to change in place.
func (p *plan) edit(m int) []int {
	if !p.isEdited[m] {
		p.isEdited[m], p.edited = true, append(p.edited, m)
		p.sequences[m], p.kept[m] = append(p.kept[m][:0], p.sequences[m]...), p.sequences[m]
	}
	return p.sequences[m]
}

// run times the draft's next stage.
func (p *plan) run() {
	s := p.next
	p.draft[s+1] = p.spareRows[s+1]
	now, before := p.shop.RunStage(s, p.sequences, p.draft[s], p.draft[s+1]), p.totals[s]
	p.penaltyChange += p.penalty.onEnds*float64(now.Ends-before.Ends) + p.penalty.onBusy*float64(now.Busy-before.Busy)
	p.draftTotals[s], p.next = now, s+1
	p.work += len(p.shop.Jobs) + stageOverhead
}

// acceptWithin keeps the change if its cost and penaltyChange come to at most limit, and otherwise undoes it.
func (p *plan) acceptWithin(limit float64) (kept bool) {
	if len(p.edited) > 0 && p.runWithin(limit) {
		limit -= p.penaltyChange
		copy(p.draft[:p.first], p.ends)
		p.work += 2 * len(p.shop.Jobs)
		if cost := p.evaluator.cost(p.sequences, p.draft, limit); cost <= limit {
			p.commit(cost)
			return true
		}
	}
	for _, m := range p.edited {
		p.sequences[m], p.kept[m], p.isEdited[m] = p.kept[m], p.sequences[m], false
	}
	p.edited = p.edited[:0]
	return false
}

// runWithin times the remaining stages, unless the slopes show on the way that the cost must pass the limit.
func (p *plan) runWithin(limit float64) bool {
	lastEdited := p.shop.Machines[p.edited[len(p.edited)-1]].Stage
	for p.next <= lastEdited {
		p.run()
	}
	for p.next < len(p.shop.Stages) {
		if limit < math.MaxFloat64 && p.tardinessBound(p.next)+p.penaltyChange > limit {
			return false
		}
		p.run()
	}
	return true
}

// tardinessBound is a lower bound on the draft's cost and its penaltyChange from row on,
// given that no stage from row on is edited.
func (p *plan) tardinessBound(row int) float64 {
	for p.slopesFrom > row {
		p.slopesFrom--
		p.findSlopes(p.slopesFrom)
	}
	bound, draft := p.tardiness, p.draft[row]
	ends, slopes := p.ends[row][:len(draft)], p.slopes[row][:len(draft)]
	for job, end := range draft {
		bound += slopes[job] * float64(end-ends[job])
	}
	p.work += len(draft)
	return bound
}

// findSlopes passes the slopes of the departures from a stage back to the arrivals.
func (p *plan) findSlopes(s int) {
	slopes, ends := p.slopes[s], p.ends[s]
	p.work += 2 * len(slopes)
	if s == len(p.shop.Stages) {
		for j := range slopes {
			slopes[j] = 0
			if ends[j] > p.shop.Jobs[j].Due {
				slopes[j] = p.shop.Jobs[j].TardinessWeight
			}
		}
		return
	}
	copy(slopes, p.slopes[s+1])
	for _, job := range p.shop.Stages[s].Jobs {
		slopes[job] += p.penalty.onEnds
	}
	departures := p.ends[s+1]
	for _, m := range p.shop.Stages[s].Machines {
		sequence := p.sequences[m]
		for i := len(sequence) - 1; i > 0; i-- {
			if job, before := sequence[i], sequence[i-1]; departures[before] > ends[job] {
				slopes[before], slopes[job] = slopes[before]+slopes[job], 0
			}
		}
	}
}

func (p *plan) commit(cost float64) {
	for row := p.first + 1; row < len(p.ends); row++ {
		p.ends[row], p.spareRows[row] = p.spareRows[row], p.ends[row]
	}
	copy(p.totals[p.first:], p.draftTotals[p.first:])
	for _, m := range p.edited {
		machineOf := p.machineOf[p.shop.Machines[m].Stage]
		for _, job := range p.sequences[m] {
			machineOf[job] = m
		}
		p.isEdited[m] = false
	}
	p.edited = p.edited[:0]
	p.cost, p.tardiness, p.slopesFrom = cost, p.evaluator.tardiness(p.ends[len(p.ends)-1]), len(p.ends)
}

// effort is the work so far, with that of exact timings.
func (p *plan) effort() int { return p.work + p.evaluator.timer.Work }
