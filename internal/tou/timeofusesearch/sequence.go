package timeofusesearch

import (
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// sequence is a machine between two moments, with an order of jobs. It caches the
// curves of the order's beginnings and endings, so that one more job anywhere in
// it is timed exactly in a single step.
type sequence struct {
	machine  int
	from, to float64
	jobs     []int
	load     float64
	cost     float64 // NaN after a removal, until it is needed
	// heads[k] is the curve of the first k jobs, and tails[k] of the last k. Only
	// those that are up to date are in the slices.
	heads, tails []toudata.Curve
}

// copyFrom makes seq equal to other. They share curves, which never change.
func (seq *sequence) copyFrom(other *sequence) {
	jobs, heads, tails := seq.jobs[:0], seq.heads[:0], seq.tails[:0]
	*seq = *other
	seq.jobs = append(jobs, other.jobs...)
	seq.heads, seq.tails = append(heads, other.heads...), append(tails, other.tails...)
}

// evaluator changes and prices sequences. The curves that it makes last
// until reset.
type evaluator struct {
	shop         *toudata.Shop
	timer        *toudata.Timer
	arena, trial toudata.Curve
}

func (e *evaluator) reset() { e.arena = e.arena[:0] }

// open makes a sequence of jobs that fit.
func (e *evaluator) open(machine int, from, to float64, jobs []int) sequence {
	seq := sequence{
		machine: machine, from: from, to: to, jobs: jobs, cost: math.NaN(),
		heads: []toudata.Curve{{{Time: from}}}, tails: []toudata.Curve{{{Time: -to}}},
	}
	for _, job := range jobs {
		seq.load += e.shop.Op(job, machine).Span()
	}
	return seq
}

// prepare brings the curves of the first heads and the last tails jobs up to date.
func (e *evaluator) prepare(seq *sequence, heads, tails int) {
	for k := len(seq.heads) - 1; k < heads; k++ {
		mark := len(e.arena)
		e.arena = e.timer.Forward(e.arena, seq.heads[k], e.shop.Op(seq.jobs[k], seq.machine), seq.to)
		seq.heads = append(seq.heads, e.arena[mark:])
	}
	for k := len(seq.tails) - 1; k < tails; k++ {
		mark := len(e.arena)
		e.arena = e.timer.Backward(e.arena, seq.tails[k], e.shop.Op(seq.jobs[len(seq.jobs)-1-k], seq.machine), seq.from)
		seq.tails = append(seq.tails, e.arena[mark:])
	}
}

// cost is the least cost of a sequence's order.
func (e *evaluator) cost(seq *sequence) float64 {
	if math.IsNaN(seq.cost) {
		split := len(seq.heads) - 1
		e.prepare(seq, split, len(seq.jobs)-split)
		seq.cost, _ = toudata.Join(seq.heads[split], seq.tails[len(seq.jobs)-split])
	}
	return seq.cost
}

func (e *evaluator) fits(seq *sequence, job int) bool {
	op := e.shop.Op(job, seq.machine)
	return op.Time > 0 && seq.load+op.Span() <= seq.to-seq.from+e.shop.Tolerance
}

// costWith is the cost of a sequence with a job that fits put at a position.
func (e *evaluator) costWith(seq *sequence, job, position int) float64 {
	e.prepare(seq, position, len(seq.jobs)-position)
	tail := seq.tails[len(seq.jobs)-position]
	e.trial = e.timer.Forward(e.trial[:0], seq.heads[position], e.shop.Op(job, seq.machine), -tail[0].Time)
	cost, _ := toudata.Join(e.trial, tail)
	return cost
}

// insert puts a job at a position, where the sequence then has the given cost.
func (e *evaluator) insert(seq *sequence, job, position int, cost float64) {
	seq.outdate(position, len(seq.jobs)-position)
	seq.jobs = slices.Insert(seq.jobs, position, job)
	seq.load, seq.cost = seq.load+e.shop.Op(job, seq.machine).Span(), cost
}

func (e *evaluator) remove(seq *sequence, position int) {
	seq.outdate(position, len(seq.jobs)-position-1)
	seq.load, seq.cost = seq.load-e.shop.Op(seq.jobs[position], seq.machine).Span(), math.NaN()
	seq.jobs = slices.Delete(seq.jobs, position, position+1)
}

// outdate keeps only the curves of the first heads and the last tails jobs.
func (seq *sequence) outdate(heads, tails int) {
	seq.heads, seq.tails = seq.heads[:min(len(seq.heads), heads+1)], seq.tails[:min(len(seq.tails), tails+1)]
}

// storedSequence is a sequence that owns its curves, and so outlives the evaluator's reset.
type storedSequence struct {
	sequence
	store, spare toudata.Curve
}

// keep makes k a copy of seq with every curve up to date. seq may share k's curves.
func (e *evaluator) keep(k *storedSequence, seq *sequence) {
	e.prepare(seq, len(seq.jobs), len(seq.jobs))
	e.cost(seq)
	k.copyFrom(seq)
	k.load = seq.heads[len(seq.jobs)][0].Time - seq.from // afresh, so that rounding errors do not add up
	store := k.spare[:0]
	for _, curves := range [...][]toudata.Curve{k.heads, k.tails} {
		for i, curve := range curves {
			store = append(store, curve...)
			curves[i] = store[len(store)-len(curve):]
		}
	}
	k.store, k.spare = store, k.store
}
