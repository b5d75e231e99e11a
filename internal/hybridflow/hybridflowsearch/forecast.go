package hybridflowsearch

import (
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// profile holds a shop's typical times, in ticks.
type profile struct {
	shop *hybriddata.Shop
	// length is by stage and job: halfway between the least and the mean over the machines, with a short setup.
	length [][]float64
	// load is each stage's work per machine.
	load []float64
	// unit is the cost of delaying one job by one operation: the scale of temperatures.
	unit       float64
	meanLength float64
	operations int
}

func newProfile(shop *hybriddata.Shop) *profile {
	p := &profile{shop: shop, load: make([]float64, len(shop.Stages))}
	for s, stage := range shop.Stages {
		length := make([]float64, len(shop.Jobs))
		for _, j := range stage.Jobs {
			var mean, setup float64
			for _, m := range stage.Eligible[j] {
				least, most := shop.Machines[m].BusyRange(j)
				mean += float64(least) / float64(len(stage.Eligible[j]))
				setup += float64(most-least) * typicalSetup / float64(len(stage.Eligible[j]))
			}
			length[j] = (float64(stage.Least[j])+mean)/2 + setup
			p.load[s] += length[j] / float64(len(stage.Machines))
			p.unit += length[j] * (shop.Jobs[j].TardinessWeight + shop.Jobs[j].EarlinessWeight) / 2
			p.meanLength += length[j]
			p.operations++
		}
		p.length = append(p.length, length)
	}
	p.unit /= float64(p.operations)
	p.meanLength = max(1, p.meanLength/float64(p.operations))
	return p
}

// forecast estimates the tardiness of the jobs that a partial schedule leaves. It
// aggregates the stages into one machine, and runs the jobs there in a fixed order.
type forecast struct {
	// share is the weight in the aggregate of each machine of a stage.
	share []float64
	jobs  []aggregateJob
	order []int
}

// aggregateJob has a due date that leaves time for the later stages.
type aggregateJob struct{ load, due, weight float64 }

// forecast weighs the stages by their loads to the power focus: the higher, the
// more the bottleneck alone counts. Queueing stretches the time that later stages take.
func (p *profile) forecast(focus, queueing float64) *forecast {
	shop := p.shop
	f := &forecast{share: make([]float64, len(shop.Stages)), jobs: make([]aggregateJob, len(shop.Jobs))}
	most, total := slices.Max(p.load), 0.0
	for s, load := range p.load {
		f.share[s] = math.Pow((load+1)/(most+1), focus)
		total += f.share[s]
	}
	for j, job := range shop.Jobs {
		f.jobs[j] = aggregateJob{due: float64(job.Due), weight: job.TardinessWeight}
	}
	for s, stage := range shop.Stages {
		f.share[s] /= total * float64(len(stage.Machines))
	}
	var opens float64
	for j := range f.jobs {
		job, head, work := &f.jobs[j], 0.0, 0.0
		for _, length := range p.length {
			work += length[j]
		}
		for s, length := range p.length {
			load, weight := f.share[s]*length[j], f.share[s]*float64(len(shop.Stages[s].Machines))
			job.load += load
			job.due -= (weight*(work-head) - load) * queueing
			opens += weight * head / float64(len(f.jobs))
			head += length[j]
		}
	}
	f.order = hybriddata.SortedJobs(shop, func(job int) float64 { return f.jobs[job].due })
	f.orderByUrgency(opens)
	return f
}

// orderByUrgency applies the weighted modified-due-date rule of Kanet and Li, among the jobs that are due soonest.
func (f *forecast) orderByUrgency(clock float64) {
	candidates := 1 + mostRuleWork/len(f.order)
	for i := range f.order {
		best, bestKey := i, math.Inf(1)
		for k := i; k < min(len(f.order), i+candidates); k++ {
			job := &f.jobs[f.order[k]]
			if key := max(job.load, job.due-clock) / job.weight; key < bestKey {
				best, bestKey = k, key
			}
		}
		hybriddata.Shift(f.order, best, i)
		clock += f.jobs[f.order[i]].load
	}
}

// rest scores the waiting jobs, less the one at a place, from a clock on.
func (f *forecast) rest(waiting []int, place int, clock float64) float64 {
	var twiceTardiness, weight float64
	for i, j := range waiting {
		if i != place {
			job := &f.jobs[j]
			clock, weight = clock+job.load, job.weight
			late := clock - job.due
			twiceTardiness += weight * (late + math.Abs(late))
		}
	}
	return twiceTardiness/2 + makespanTieBreak*weight*clock
}
