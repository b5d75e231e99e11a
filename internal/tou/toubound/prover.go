package toubound

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/milp/internal/tou/toudata"
)

// Prover raises a lower bound by branch and price, a slice of work at a time.
// It is not safe for concurrent use, and must be closed.
type Prover struct {
	shop     *toudata.Shop
	timer    *toudata.Timer
	networks []*network
	master   *master
	// size is about the cost of a schedule, and noise the rounding error of a path's.
	size, noise float64
	baseStep    float64
	gap         float64

	rootPrices []float64 // nil until the root's first stage is over
	current    *node
	open       []*node // by falling bound
	settled    float64 // the least bound of the nodes that are done with
	ceiling    float64 // above the cost of any schedule
	cutoff     float64 // the best known cost, or the ceiling

	pending  []pendingPath
	findings Findings

	// Only a primal tree has these.
	random *rand.Rand
	seeds  [][][]visit // by machine, its prover's paths

	resume         func() (struct{}, bool)
	release        func()
	pause          func(struct{}) bool
	more           func(work int) bool
	work, nextPoll int
	halted, done   bool
}

// NewProver starts from a relaxation's prices, and ignores what would improve a
// schedule by less than the relative gap. It returns nil for an instance too
// large for its paths.
func NewProver(shop *toudata.Shop, start Estimate, gap float64) *Prover {
	c := newTimeline(shop)
	if c == nil {
		return nil
	}
	p := newProver(c, start, gap)
	p.run(p.explore)
	return p
}

func newProver(c *timeline, start Estimate, gap float64) *Prover {
	shop := c.shop
	p := &Prover{
		shop: shop, timer: shop.NewTimer(), networks: newNetworks(c), gap: gap,
		size: shop.Scale * float64(len(shop.Jobs)), noise: pathNoise * shop.Scale, baseStep: initialStep * shop.Scale,
		current: &node{bound: start.Bound}, settled: math.Inf(1), ceiling: ceiling(shop),
	}
	p.timer.Stopped = func() bool { return !p.spend(len(shop.Tariff.Prices) * 20) }
	p.cutoff, p.master = p.ceiling, newMaster(len(shop.Machines), start.Prices, p.baseStep)
	return p
}

// run makes work a coroutine, which spend pauses and Advance resumes.
func (p *Prover) run(work func()) {
	onFreeThread(func() {
		p.resume, p.release = iter.Pull(func(pause func(struct{}) bool) {
			p.pause = pause
			work()
		})
	})
}

// onFreeThread calls f on a goroutine of its own. A coroutine dies if only some
// of its callers are locked to a thread, as a host program's may be.
func onFreeThread(f func()) {
	var group sync.WaitGroup
	group.Go(f)
	group.Wait()
}

// ceiling is safely above the cost of any schedule.
func ceiling(shop *toudata.Shop) float64 {
	const margin = 1.01
	highest, total := max(0, slices.Max(shop.Tariff.Prices)), shop.Scale
	for job, machines := range shop.Eligible {
		most := 0.0
		for _, machine := range machines {
			most = max(most, shop.Op(job, machine).Energy())
		}
		total += margin * highest * most
	}
	return total
}

// Advance works while more, given the work done in this call, is true. It looks
// only for schedules that cost less than best, which may be infinite.
func (p *Prover) Advance(best float64, more func(work int) bool) {
	p.cutoff, p.more, p.work, p.nextPoll = min(p.cutoff, best), more, 0, pollEvery
	_, left := p.resume()
	p.done = !left
}

// Done reports whether the tree is exhausted.
func (p *Prover) Done() bool { return p.done }

// Slow reports whether the instance is so large that one round of paths takes long.
func (p *Prover) Slow() bool { return len(p.shop.Jobs)*p.networks[0].timeline.cells > maxQuickCells }

// spend counts work and pauses when the slice is used up. It reports false once
// the prover is closed; what is computed after that is not used.
func (p *Prover) spend(work int) bool {
	p.work += work
	if p.work >= p.nextPoll && !p.halted {
		p.nextPoll = p.work + pollEvery
		p.halted = !p.more(p.work) && !p.pause(struct{}{})
	}
	return !p.halted
}

// Close frees the prover.
func (p *Prover) Close() { onFreeThread(p.release) }

func (p *Prover) raise(value float64) {
	if p.isPrimal() {
		p.current.bound = value
	} else {
		p.current.bound = max(p.current.bound, p.shop.RoundUp(value))
	}
}

// prunes reports whether no schedule above a bound is worth finding.
func (p *Prover) prunes(bound float64) bool {
	if p.cutoff == p.ceiling {
		return bound >= p.ceiling
	}
	return bound >= p.cutoff-max(gapMargin*p.gap, leastGap)*math.Abs(p.cutoff)
}

// Bound is at most the optimal cost. It is infinite if no schedule exists.
func (p *Prover) Bound() float64 {
	bound := p.settled
	if p.current != nil {
		bound = min(bound, p.current.bound)
	}
	if len(p.open) > 0 {
		bound = min(bound, p.open[len(p.open)-1].bound)
	}
	if bound >= p.ceiling && p.cutoff == p.ceiling {
		return math.Inf(1)
	}
	return min(bound, p.cutoff)
}

// Findings are what a tree has found that helps a search. Each part may be nil.
type Findings struct {
	// Found is a timed plan that beats every cost given to Advance so far.
	Found toudata.Plan
	// Hint holds promising orders that fit, untimed and with some jobs left out.
	Hint toudata.Plan
	// Regret is as in Estimate, and sharper.
	Regret [][]float64
}

// Findings returns what is new since the last call.
func (p *Prover) Findings() Findings {
	findings := p.findings
	p.findings = Findings{}
	return findings
}
