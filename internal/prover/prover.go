package prover

import (
	"math"
)

// Settings are a prover's choices.
type Settings struct {
	Seed    uint64
	Threads int
	// Gap is the share of its objective by which a solution must beat the best to be worth finding.
	Gap float64
	// Repeatable keeps the threads' speeds from steering a round, at the price of some idle time.
	Repeatable bool
	// Stopped ends a round early. It is asked often, from every thread.
	Stopped func() bool
}

// Prover works on one model, in rounds of some milliseconds on all its threads.
// Between rounds it can be asked, and told, what is known. It is not safe for concurrent use.
type Prover struct {
	settings Settings
	network  *network
	best     *Solution
	bound    float64
	// refuted is the highest limit within which there is no solution.
	refuted float64

	// closing looks for any better solution, and raising for one within a trial limit.
	closing, raising team
	trials           trials
	roundWork        float64
	// stride is the gain that the next solution must make, or 0. It lapses at the conflict easyUntil.
	stride    float64
	easyUntil int
	// improving is the work on neighbourhoods, and improved that at their last success.
	improving, improved float64
}

// New prepares a model that is no larger than MaxSize.
func New(model *Model, settings Settings) *Prover {
	settings.Threads = max(1, min(settings.Threads, maxTotalSize/(model.Size()+1)))
	return &Prover{settings: settings, network: newNetwork(model), refuted: math.Inf(-1), roundWork: firstRoundWork}
}

// Best is the best solution so far, or nil.
func (p *Prover) Best() *Solution { return p.best }

// Offer takes in a solution.
func (p *Prover) Offer(solution *Solution) {
	if p.best == nil || solution.Cost < p.best.Cost {
		p.best = solution
	}
}

// Bound is a cost that no solution goes below. It is infinite once there is proof that none exists.
func (p *Prover) Bound() float64 {
	if p.best != nil && p.bound >= p.best.Cost-2*p.noise() {
		return p.best.Cost
	}
	return p.bound
}

// Assume takes in a bound that was proven elsewhere, and raises it to the next cost that a solution can have.
func (p *Prover) Assume(bound float64) {
	if step := p.network.Granularity; p.granular(bound) {
		if next := step * math.Ceil(bound/step-stepMargin/2); next-bound > costNoise*math.Abs(bound) {
			bound = next
		}
	}
	p.bound = max(p.bound, bound)
}

// Done reports whether nothing is left to find.
func (p *Prover) Done() bool { return p.refuted >= p.target() || p.bound > p.target() }

// target is the highest cost that would be a gain.
func (p *Prover) target() float64 {
	switch {
	case p.best == nil:
		return math.Inf(1)
	case p.best.Cost <= 0:
		return math.Inf(-1)
	}
	return p.snap(p.best.Cost - max(p.settings.Gap*math.Abs(p.best.Cost+p.network.Offset), p.noise()))
}

// noise is above the rounding error of the best cost. A cost of 0 can have one too, where its parts cancel.
func (p *Prover) noise() float64 {
	return costNoise * max(p.best.Cost, p.network.Granularity/stepMargin)
}

// granular reports whether the steps between costs stand clear of the rounding errors in a cost.
func (p *Prover) granular(cost float64) bool {
	return p.network.Granularity*stepMargin > math.Abs(cost)*costNoise
}

// snap moves a limit to just above the highest cost within it that a solution can have.
func (p *Prover) snap(limit float64) float64 {
	if step := p.network.Granularity; p.granular(limit) {
		return step * (math.Floor(limit/step) + stepMargin)
	}
	return limit
}

// refute records that no solution is within a limit that snap gave.
func (p *Prover) refute(limit float64) {
	p.refuted = max(p.refuted, limit)
	p.Assume(limit)
}

// CloseGap runs a round of the search for any better solution, which ends in the proof that there
// is none. While better solutions come easily, it asks each to gain twice as much as the last.
func (p *Prover) CloseGap() {
	before, limit := p.best, p.target()
	if p.stride > 0 {
		limit = min(limit, p.snap(max(before.Cost-p.stride, (before.Cost+p.bound)/2)))
	}
	p.closing.work += p.round(&p.closing, limit, (*solver).advance)
	conflicts := p.closing.solvers[0].conflicts
	switch {
	case conflicts > p.easyUntil || p.refuted >= limit:
		p.stride = 0
	case p.best != before && before != nil:
		p.stride = 2 * (before.Cost - p.best.Cost)
	}
	if p.best != before {
		p.easyUntil = conflicts + easyConflicts
	}
}

// improve runs a round of large neighbourhood search around the best solution.
func (p *Prover) improve() {
	before := p.best
	p.improving += p.round(&p.closing, p.target(), (*solver).searchNeighbourhood)
	if p.best != before {
		p.improved = p.improving
	}
}

// Step runs the kind of round that is likely to help most. Affordable
// is the work that is left, as a multiple of the work so far.
func (p *Prover) Step(affordable float64) {
	switch {
	case p.opening(affordable), p.lastTrial(),
		p.Outlook(affordable) > Unlikely && p.raising.work > raisingShare*p.closing.work:
		p.CloseGap()
	case p.improving < improvingShare*p.raising.work+improvingReward*min(p.improved, p.raising.work):
		p.improve()
	default:
		p.raise()
	}
}

// Outlook is how likely a proof is.
type Outlook int

// The outlooks, from worst to best.
const (
	Unlikely Outlook = iota
	Possible
	Likely
)

// Outlook tells whether the proof may come within the affordable work. The forecast says
// nothing where the first trial is as hard as the proof, as it is on many small models.
func (p *Prover) Outlook(affordable float64) Outlook {
	if p.opening(affordable) || len(p.network.Tasks) <= fewTasks {
		return Likely
	}
	switch needed := (p.forecast() - p.closing.work) / p.work(); {
	case needed <= affordable:
		return Likely
	case needed <= forecastError*affordable, p.nearlyClosed():
		return Possible
	}
	return Unlikely
}

// nearlyClosed reports a gap so small that a proof is worth seeking without a forecast.
func (p *Prover) nearlyClosed() bool {
	gap := p.best.Cost - p.bound
	return gap < (fewSteps+stepMargin)*p.network.Granularity ||
		len(p.network.Tasks) <= someTasks && gap < smallGap*p.best.Cost
}

// opening is the first try at the whole proof, which settles most small models.
func (p *Prover) opening(affordable float64) bool {
	return p.best == nil || p.work() == 0 || p.stride > 0 || p.work() < openingWork && openingShare*(1+affordable) > 1
}

func (p *Prover) work() float64 { return p.closing.work + p.raising.work + p.improving }
