// Package shopbound proves a lower bound on a shop's cost without a solver, in time that grows about linearly with
// the operations and not with the horizon.
//
// It follows each job alone through the calendars (chains.go), and then asks where more work falls into a window of
// time than a work centre, a crew, a pool or the cap on power has room for (centres.go). That bounds the makespan, and
// at each moment the weight of the jobs that are not done yet (backlog.go). Setups and energy are bounded apart.
package shopbound

import (
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/shopdata"
)

type ticks = shopdata.Ticks

const none = shopdata.None

// The tuned numbers of the bound. They affect its strength and its time, but not its validity.
const (
	// Only so many sets of machines or workers become centres, the most heavily loaded first.
	mostSets = 100
	// A centre's visits are cut off by their tails, and by their deadlines, at so many thresholds.
	mostThresholds = 24
	// The backlog is weighed at so many moments that it looks at about backlogWork visits, within these limits.
	backlogWork, fewestMoments, mostMoments = 1_000_000, 16, 500
	// The prices of the centres hardly change after so many sweeps.
	priceSweeps = 3
	// The delays at which a job's energy is priced grow by a factor of 2 up to the horizon, in so many steps.
	delaySteps = 12
	// The tables of mean prices have about so many entries in all, of 16 bytes.
	mostPrices = 1 << 20
)

// delayShares are the parts of the cost of delay that are set against cheaper energy, and not against the backlog.
var delayShares = [...]float64{0, 1.0 / 16, 1.0 / 4, 1}

// roundoff keeps the error in a sum of work from looking like an overload.
const roundoff = 1e-9

type bounder struct {
	*shopdata.Data
	// allModes are the operations with every worker that they can have.
	allModes []shopdata.Op
	setups   map[shopdata.Run]*shopdata.LeastSetup
	// head is each operation's earliest start, and tail the least time from its end to its job's, or unlinked.
	head, tail []ticks
	// cheapestEnd is the end at which each job costs least, and after the least time from its end to the makespan.
	cheapestEnd, after []ticks
	centres            []*centre
	// areas are the centres of machines that no operation joins to another, with their operations.
	areas []area
}

// Prove gives a run a bound on the cost of any plan, or else the reason why there is no plan.
func Prove(d *shopdata.Data, run *heuristics.Run) {
	b := &bounder{Data: withoutSpareWorkers(d), allModes: d.Ops}
	b.setups = b.LeastSetups()
	makespan := b.traceHeads()
	b.traceTails()
	b.addCentres()
	for _, c := range b.centres {
		if obstacle := b.obstacle(c); obstacle != "" {
			run.ProveInfeasible(obstacle)
			return
		}
		makespan = b.raiseMakespan(c, makespan)
	}
	delaysAndEnergy := b.withEnergy(b.backlog(makespan, run.Stopped))
	run.Prove(d.HistoryCost + b.endCost(makespan) + d.SetupWeight*b.setupTime() + delaysAndEnergy)
}

// withoutSpareWorkers keeps, of the modes that differ only in their worker, the one whose worker is free first.
// A large crew multiplies the modes, and only the crew's own centres need them all.
func withoutSpareWorkers(d *shopdata.Data) *shopdata.Data {
	reduced := *d
	reduced.Ops = slices.Clone(d.Ops)
	for o, op := range d.Ops {
		var kept []shopdata.Mode
		for _, mode := range op.Modes {
			k := len(kept) - 1
			for k >= 0 && kept[k].Machine == mode.Machine && !differInWorker(kept[k], mode) {
				k--
			}
			switch {
			case k < 0 || kept[k].Machine != mode.Machine:
				kept = append(kept, mode)
			case d.Workers[mode.Worker].Free < d.Workers[kept[k].Worker].Free:
				kept[k] = mode
			}
		}
		reduced.Ops[o].Modes = kept
	}
	return &reduced
}

// differInWorker reports whether two modes both have a worker, and are the same in all else.
func differInWorker(x, y shopdata.Mode) bool {
	both := x.Worker != none && y.Worker != none
	x.Worker = y.Worker
	return both && x == y
}

// endCost is the least cost of the makespan and of each job alone. Where earliness costs more than
// the makespan saves, the best makespan is later than its bound.
func (b *bounder) endCost(makespan ticks) float64 {
	cost := func(makespan ticks) float64 {
		sum := b.MakespanWeight * float64(makespan)
		for j, end := range b.cheapestEnd {
			if !b.isDone(j) {
				sum += b.JobCost(&b.Jobs[j], min(end, makespan))
			}
		}
		return sum
	}
	return cost(firstTick(makespan, func(at ticks) bool {
		slope := b.MakespanWeight
		for j, end := range b.cheapestEnd {
			if end > at {
				slope -= b.Jobs[j].EarlinessWeight - b.FlowWeight
			}
		}
		return slope >= 0
	}))
}

// delayCost is what a job costs above its least if it ends no sooner than some moment.
func (b *bounder) delayCost(j int, end ticks) float64 {
	if end <= b.cheapestEnd[j] || b.isDone(j) {
		return 0
	}
	return b.JobCost(&b.Jobs[j], end) - b.JobCost(&b.Jobs[j], b.cheapestEnd[j])
}

// isDone reports whether history has ended a job.
func (b *bounder) isDone(j int) bool { return b.Jobs[j].Routes[0].Last == none }

// setupShare spreads the least changeover into a family over all operations that could follow it.
func (b *bounder) setupShare(mode *shopdata.Mode) float64 {
	if least := b.setups[shopdata.Run{Machine: mode.Machine, Family: mode.Family}]; least != nil {
		return float64(least.Changeover) / float64(least.Ops)
	}
	return 0
}

// setupTime counts a changeover into each family, less what each machine can save on its first.
func (b *bounder) setupTime() float64 {
	saved, total := make([]ticks, len(b.Machines)), 0.0
	for run, least := range b.setups {
		saved[run.Machine] = max(saved[run.Machine], least.Changeover-least.First)
	}
	for _, time := range saved {
		total -= float64(time)
	}
	for j := range b.Jobs {
		total += b.leastOfJob(j, func(o int) float64 { return b.leastOfOp(o, b.setupShare) })
	}
	return max(0, total)
}

// leastOfJob is the least sum of some measure over the operations of a route.
func (b *bounder) leastOfJob(j int, measure func(op int) float64) float64 {
	least := math.Inf(1)
	for _, route := range b.Jobs[j].Routes {
		sum := 0.0
		for _, o := range route.Ops {
			sum += measure(o)
		}
		least = min(least, sum)
	}
	return least
}

// leastOfOp is the least of some measure over an operation's modes.
func (b *bounder) leastOfOp(o int, measure func(*shopdata.Mode) float64) float64 {
	least := math.Inf(1)
	for m := range b.Ops[o].Modes {
		least = min(least, measure(&b.Ops[o].Modes[m]))
	}
	return least
}

func (b *bounder) hasPins() bool {
	return slices.ContainsFunc(b.Ops, func(op shopdata.Op) bool { return op.Pinned })
}

// firstTick is the first moment from some other on at which a condition holds, if it then holds for ever.
func firstTick(from ticks, holds func(ticks) bool) ticks {
	const never = 1 << 52
	fails, stride := from-1, ticks(1)
	for ; fails+stride < never && !holds(fails+stride); stride *= 2 {
		fails += stride
	}
	for stride /= 2; stride > 0; stride /= 2 {
		if !holds(fails + stride) {
			fails += stride
		}
	}
	return fails + 1
}
