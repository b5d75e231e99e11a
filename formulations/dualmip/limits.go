package dualmip

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
)

// limits bound the times of every schedule that the model must keep.
type limits struct {
	shop *dualdata.Shop
	// By step: the least time before it, in it, after it in its own job, and after it in all.
	heads, shortest, rests, tails []float64
	leastMakespan, horizon        float64
	// serial is the time for all steps to run one by one, each in its slowest way.
	serial float64
	// lateness is the most by which a job may be late.
	lateness float64
}

func newLimits(shop *dualdata.Shop) *limits {
	steps := len(shop.Steps)
	l := &limits{
		shop: shop, lateness: math.Inf(1),
		heads: make([]float64, steps), shortest: make([]float64, steps),
		rests: make([]float64, steps), tails: make([]float64, steps),
	}
	if shop.WindowWeight > 0 {
		l.horizon = shop.LastOpening()
	}
	byTime := func(a, b dualdata.Mode) int { return cmp.Compare(a.Time, b.Time) }
	for s, step := range shop.Steps {
		l.shortest[s] = slices.MinFunc(step.Modes, byTime).Time
		longest := slices.MaxFunc(step.Modes, byTime).Time
		l.horizon, l.serial = l.horizon+longest, l.serial+longest
	}
	l.findHeads()
	l.findTails()
	return l
}

func (l *limits) leastEnd(job int) float64 {
	last := l.shop.Jobs[job].End - 1
	return l.heads[last] + l.shortest[last]
}

func (l *limits) findHeads() {
	for _, j := range l.shop.Order {
		job, head := l.shop.Jobs[j], 0.0
		for _, before := range job.Before {
			head = max(head, l.leastEnd(before))
		}
		for step := job.First; step < job.End; step++ {
			l.heads[step], head = head, head+l.shortest[step]
		}
		l.leastMakespan = max(l.leastMakespan, head)
	}
}

func (l *limits) findTails() {
	for _, j := range slices.Backward(l.shop.Order) {
		job, beyond, rest := l.shop.Jobs[j], 0.0, 0.0
		for _, after := range job.After {
			first := l.shop.Jobs[after].First
			beyond = max(beyond, l.shortest[first]+l.tails[first])
		}
		for step := job.End - 1; step >= job.First; step-- {
			l.rests[step], l.tails[step] = rest, rest+beyond
			rest += l.shortest[step]
		}
	}
}

// cutOff drops the schedules that surely cost more than the incumbent.
func (l *limits) cutOff(cost float64) {
	const rounding = 1e-7
	spare := cost*(1+rounding) - l.leastRepairCost()
	l.horizon = min(l.horizon, spare/l.shop.MakespanWeight())
	if l.shop.WindowWeight > 0 {
		l.lateness = (spare - l.shop.MakespanWeight()*l.leastMakespan) / l.shop.WindowWeight
	}
}

// leastRepairCost drops the rounding up of breakdowns and the deviation, and takes the worst case to be the mean.
func (l *limits) leastRepairCost() float64 {
	delayPerLoad, mean := make([]float64, len(l.shop.Machines)), 0.0
	for machine, repair := range l.shop.RepairTimes {
		for scenario, rate := range l.shop.Rates[machine] {
			delayPerLoad[machine] += l.shop.Probabilities[scenario] * rate * repair
		}
		mean -= repair * dualdata.CountTolerance
	}
	for _, step := range l.shop.Steps {
		least := math.Inf(1)
		for _, mode := range step.Modes {
			least = min(least, delayPerLoad[mode.Machine]*mode.Time)
		}
		mean += least
	}
	return l.shop.MakespanWeight() * max(0, mean)
}

// due is when a step must end for its job to be on time.
func (l *limits) due(step int) float64 {
	return l.shop.Jobs[l.shop.Steps[step].Job].Latest - l.rests[step]
}

func (l *limits) deadline(step int) float64 {
	return min(l.horizon-l.tails[step], l.due(step)+l.lateness)
}
