package timeofusesearch

import (
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// lane is a machine between two moments, with an order of jobs. It caches the
// curves of the order's beginnings and endings, so that one more job anywhere in
// it is timed exactly in a single step.
type lane struct {
	machine  int
	from, to float64
	jobs     []int
	load     float64
	cost     float64 // NaN after a removal, until it is needed
	// heads[k] is the curve of the first k jobs, and tails[k] of the last k. Only
	// those that are up to date are in the slices.
	heads, tails []toudata.Curve
}

// copyFrom makes l equal to other. They share curves, which never change.
func (l *lane) copyFrom(other *lane) {
	jobs, heads, tails := l.jobs[:0], l.heads[:0], l.tails[:0]
	*l = *other
	l.jobs, l.heads, l.tails = append(jobs, other.jobs...), append(heads, other.heads...), append(tails, other.tails...)
}

// bench is where lanes are changed and priced. The curves that it makes last
// until reset.
type bench struct {
	shop         *toudata.Shop
	timer        *toudata.Timer
	arena, trial toudata.Curve
}

func (b *bench) reset() { b.arena = b.arena[:0] }

// open makes a lane of jobs that fit.
func (b *bench) open(machine int, from, to float64, jobs []int) lane {
	l := lane{
		machine: machine, from: from, to: to, jobs: jobs, cost: math.NaN(),
		heads: []toudata.Curve{{{Time: from}}}, tails: []toudata.Curve{{{Time: -to}}},
	}
	for _, job := range jobs {
		l.load += b.shop.Op(job, machine).Span()
	}
	return l
}

// prepare brings the curves of the first heads and the last tails jobs up to date.
func (b *bench) prepare(l *lane, heads, tails int) {
	for k := len(l.heads) - 1; k < heads; k++ {
		mark := len(b.arena)
		b.arena = b.timer.Forward(b.arena, l.heads[k], b.shop.Op(l.jobs[k], l.machine), l.to)
		l.heads = append(l.heads, b.arena[mark:])
	}
	for k := len(l.tails) - 1; k < tails; k++ {
		mark := len(b.arena)
		b.arena = b.timer.Backward(b.arena, l.tails[k], b.shop.Op(l.jobs[len(l.jobs)-1-k], l.machine), l.from)
		l.tails = append(l.tails, b.arena[mark:])
	}
}

// cost is the least cost of a lane's order.
func (b *bench) cost(l *lane) float64 {
	if math.IsNaN(l.cost) {
		split := len(l.heads) - 1
		b.prepare(l, split, len(l.jobs)-split)
		l.cost, _ = toudata.Join(l.heads[split], l.tails[len(l.jobs)-split])
	}
	return l.cost
}

func (b *bench) fits(l *lane, job int) bool {
	op := b.shop.Op(job, l.machine)
	return op.Time > 0 && l.load+op.Span() <= l.to-l.from+b.shop.Tolerance
}

// costWith is the cost of a lane with a job that fits put at a position.
func (b *bench) costWith(l *lane, job, position int) float64 {
	b.prepare(l, position, len(l.jobs)-position)
	tail := l.tails[len(l.jobs)-position]
	b.trial = b.timer.Forward(b.trial[:0], l.heads[position], b.shop.Op(job, l.machine), -tail[0].Time)
	cost, _ := toudata.Join(b.trial, tail)
	return cost
}

// insert puts a job at a position, where the lane then has the given cost.
func (b *bench) insert(l *lane, job, position int, cost float64) {
	l.outdate(position, len(l.jobs)-position)
	l.jobs = slices.Insert(l.jobs, position, job)
	l.load, l.cost = l.load+b.shop.Op(job, l.machine).Span(), cost
}

func (b *bench) remove(l *lane, position int) {
	l.outdate(position, len(l.jobs)-position-1)
	l.load, l.cost = l.load-b.shop.Op(l.jobs[position], l.machine).Span(), math.NaN()
	l.jobs = slices.Delete(l.jobs, position, position+1)
}

// outdate keeps only the curves of the first heads and the last tails jobs.
func (l *lane) outdate(heads, tails int) {
	l.heads, l.tails = l.heads[:min(len(l.heads), heads+1)], l.tails[:min(len(l.tails), tails+1)]
}

// keptLane is a lane that owns its curves, and so outlives the bench's reset.
type keptLane struct {
	lane
	store, spare toudata.Curve
}

// keep makes k a copy of l with every curve up to date. l may share k's curves.
func (b *bench) keep(k *keptLane, l *lane) {
	b.prepare(l, len(l.jobs), len(l.jobs))
	b.cost(l)
	k.copyFrom(l)
	k.load = l.heads[len(l.jobs)][0].Time - l.from // afresh, so that rounding errors do not add up
	store := k.spare[:0]
	for _, curves := range [...][]toudata.Curve{k.heads, k.tails} {
		for i, curve := range curves {
			store = append(store, curve...)
			curves[i] = store[len(store)-len(curve):]
		}
	}
	k.store, k.spare = store, k.store
}
