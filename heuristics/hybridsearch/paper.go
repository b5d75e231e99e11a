package hybridsearch

import (
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

// localShare is the part of a budget of time or evaluations that goes to the closing
// local search: about what it takes of HPSO's own evaluations on ten jobs.
const localShare = 0.1

// mainShare is the part of a budget that comes before a local search of so many tries.
func mainShare(tries int) float64 {
	if tries == 0 {
		return 1
	}
	return 1 - localShare
}

// paperDecoder is what HSA and HPSO share: the decoder with its block shifting,
// and the closing local search. It offers every complete schedule to the run.
type paperDecoder struct {
	*hybriddata.Dispatcher
	shop *hybriddata.Shop
	run  *heuristics.Run
}

func newPaperDecoder(inst *hybridflow.Instance, run *heuristics.Run) *paperDecoder {
	shop := hybriddata.New(inst)
	return &paperDecoder{shop.NewDispatcher(), shop, run}
}

// cost decodes an order of the first stage, which may leave jobs out.
func (d *paperDecoder) cost(order []int) float64 {
	d.Decode(order)
	return d.finish(order)
}

// finish shifts the blocks of the last stage and gives the cost of the jobs of the order.
func (d *paperDecoder) finish(order []int) (cost float64) {
	last := len(d.shop.Stages) - 1
	ends := d.Ends[last+1]
	for _, m := range d.shop.Stages[last].Machines {
		sequence := d.Sequences[m]
		for i := len(sequence) - 1; i >= 0 && !d.run.Stopped(); {
			if !d.shiftBlock(&d.shop.Machines[m], sequence[i:], ends) {
				i--
			}
		}
	}
	for _, job := range order {
		cost += d.shop.Jobs[job].Cost(ends[job])
	}
	if len(order) == len(d.shop.Jobs) {
		d.run.Offer(cost, func() problems.Schedule { return d.shop.Schedule(d.Sequences, d.Ends) })
	}
	d.run.Evaluated()
	return cost
}

// shiftBlock is the rule of Janiak and others. A block is an early job and those
// that follow it with no gap. If more of its weight is early than not, it moves by
// the lesser of its least earliness and the idle time after it, (19) and (20).
func (d *paperDecoder) shiftBlock(machine *hybriddata.Machine, jobs []int, ends []hybriddata.Ticks) (moved bool) {
	if ends[jobs[0]] >= d.shop.Jobs[jobs[0]].Due {
		return false
	}
	gain, distance, size := 0.0, hybriddata.Never, 0
	for idle := hybriddata.Ticks(0); idle == 0; {
		j := jobs[size]
		if job := &d.shop.Jobs[j]; ends[j] < job.Due {
			gain, distance = gain+job.EarlinessWeight, min(distance, job.Due-ends[j])
		} else {
			gain -= job.TardinessWeight
		}
		size++
		if size == len(jobs) {
			break
		}
		idle = ends[jobs[size]] - machine.Busy(j, jobs[size]) - ends[j]
		if idle > 0 {
			distance = min(distance, idle)
		}
	}
	if gain <= 0 {
		return false
	}
	for _, j := range jobs[:size] {
		ends[j] += distance
	}
	return true
}

// improve is the random local search on the best order: on the first stage, whose
// changes are decoded onward, and then on the last.
func (d *paperDecoder) improve(order []int, tries int, random *rand.Rand) {
	if d.run.Stopped() {
		return
	}
	best := d.cost(order)
	kept := d.shop.NewSequences()
	until := [2]float64{1 - localShare/2, 1}
	for phase, s := range []int{0, len(d.shop.Stages) - 1} {
		kept.Set(d.Sequences)
		for range d.run.Pace(tries, until[phase]) {
			if !d.perturb(&d.shop.Stages[s], random) {
				continue
			}
			d.Redispatch(s, order)
			if cost := d.finish(order); cost < best {
				best = cost
				kept.Set(d.Sequences)
			} else {
				d.Sequences.Set(kept)
			}
		}
		d.Redispatch(s, order)
	}
}

// perturb makes one of the paper's four moves in a stage: a swap or a
// reinsertion, on one machine or between two. It reports whether it could.
func (d *paperDecoder) perturb(stage *hybriddata.Stage, random *rand.Rand) bool {
	count := len(stage.Machines)
	first := random.IntN(count)
	from, to := stage.Machines[first], stage.Machines[first]
	if count > 1 && random.IntN(2) == 0 {
		to = stage.Machines[(first+1+random.IntN(count-1))%count]
	}
	source, target := d.Sequences[from], d.Sequences[to]
	if len(source) == 0 {
		return false
	}
	at, swap := random.IntN(len(source)), random.IntN(2) == 0
	job := source[at]
	if !d.shop.Machines[to].Runs(job) || swap && len(target) == 0 {
		return false
	}
	if !swap {
		d.Sequences[from] = slices.Delete(source, at, at+1)
		d.Sequences[to] = slices.Insert(d.Sequences[to], random.IntN(len(d.Sequences[to])+1), job)
		return true
	}
	other := random.IntN(len(target))
	if !d.shop.Machines[from].Runs(target[other]) {
		return false
	}
	source[at], target[other] = target[other], job
	return true
}
