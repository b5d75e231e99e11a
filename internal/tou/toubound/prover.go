package toubound

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/milp/internal/tou/toudata"
)

// maxQuickCells is the most jobs × cells with which a round of paths is quick.
const maxQuickCells = 4e6

// pollEvery is the work, in steps of about a nanosecond, between two looks at the budget.
const pollEvery = 200_000

// Prover raises a lower bound by branch and price, a slice of work at a time.
// It is not safe for concurrent use, and must be closed.
type Prover struct {
	shop     *toudata.Shop
	timer    *toudata.Timer
	networks []*network
	master   *master
	// size is about the cost of a schedule, and noise the rounding error of a path's.
	size, noise float64
	fullStride  float64
	gap         float64

	rootPrices []float64 // nil until the root's first stage is over
	current    *node
	open       []*node // by falling bound
	settled    float64 // the least bound of the nodes that are done with
	ceiling    float64 // above the cost of any schedule
	cutoff     float64 // the best known cost, or the ceiling

	inbox []parcel
	news  News

	// Only a diver has these.
	random *rand.Rand
	seeds  [][][]stop // by machine, its prover's paths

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
	c := newClock(shop)
	if c == nil {
		return nil
	}
	p := newProver(c, start, gap)
	p.run(p.explore)
	return p
}

func newProver(c *clock, start Estimate, gap float64) *Prover {
	shop := c.shop
	p := &Prover{
		shop: shop, timer: shop.NewTimer(), networks: newNetworks(c), gap: gap,
		size: shop.Scale * float64(len(shop.Jobs)), noise: 1e-11 * shop.Scale, fullStride: 0.05 * shop.Scale,
		current: &node{bound: start.Bound}, settled: math.Inf(1), ceiling: ceiling(shop),
	}
	p.timer.Stopped = func() bool { return !p.spend(len(shop.Tariff.Prices) * 20) }
	p.cutoff, p.master = p.ceiling, newMaster(len(shop.Machines), start.Prices, p.fullStride)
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

func ceiling(shop *toudata.Shop) float64 {
	highest, sum := max(0, slices.Max(shop.Tariff.Prices)), shop.Scale
	for job, machines := range shop.Eligible {
		most := 0.0
		for _, machine := range machines {
			most = max(most, shop.Op(job, machine).Energy())
		}
		sum += 1.01 * highest * most
	}
	return sum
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
func (p *Prover) Slow() bool { return len(p.shop.Jobs)*p.networks[0].clock.cells > maxQuickCells }

// spend counts work and pauses when the slice is used up. It reports false once
// the prover is closed; what is computed after that is not used.
func (p *Prover) spend(work int) bool {
	if p.work += work; p.work >= p.nextPoll && !p.halted {
		p.nextPoll = p.work + pollEvery
		p.halted = !p.more(p.work) && !p.pause(struct{}{})
	}
	return !p.halted
}

// Close frees the prover.
func (p *Prover) Close() { onFreeThread(p.release) }

func (p *Prover) raise(value float64) {
	if p.guessing() {
		p.current.bound = value
	} else {
		p.current.bound = max(p.current.bound, p.shop.RoundUp(value))
	}
}

// beaten reports whether no schedule above a bound is worth finding.
func (p *Prover) beaten(bound float64) bool {
	if p.cutoff == p.ceiling {
		return bound >= p.ceiling
	}
	return bound >= p.cutoff-max(0.9*p.gap, 5e-11)*math.Abs(p.cutoff)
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

// News is what a prover has learnt that helps a search. Each part may be nil.
type News struct {
	// Found is a timed plan that beats every cost given to Advance so far.
	Found toudata.Plan
	// Hint holds promising orders that fit, untimed and with some jobs left out.
	Hint toudata.Plan
	// Regret is as in Estimate, and sharper.
	Regret [][]float64
}

// News returns what is new since the last call.
func (p *Prover) News() News {
	news := p.news
	p.news = News{}
	return news
}
