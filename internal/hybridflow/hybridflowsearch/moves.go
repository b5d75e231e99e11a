package hybridflowsearch

import (
	"slices"

	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// propose drafts a random move of one of some jobs. It may leave the plan as it is.
func (p *plan) propose(random *splitmix.Source, jobs []int) {
	s := random.IntN(len(p.shop.Stages))
	job := random.Pick(jobs)
	p.work += moveOverhead
	switch kind := random.IntN(100); {
	case !p.shop.Stages[s].Visits(job):
	case kind < insertionPercent:
		p.moveOperation(random, s, job)
	case kind < insertionPercent+crossExchangePercent:
		p.crossExchange(random, s, job)
	default:
		if other := p.neighbour(random, s, job); other != noJob {
			p.proposeForPair(random, s, job, other)
		}
	}
}

// placeAt counts the jobs of a sequence that end before a time.
func placeAt(sequence []int, ends []ticks, time ticks) (place int) {
	for size := len(sequence); size > 0; {
		half := (size + 1) / 2
		place += half & int((ends[sequence[place+half-1]]-time)>>63)
		size -= half
	}
	return place
}

func (p *plan) remove(m, job int) {
	sequence := p.edit(m)
	at := slices.Index(sequence, job)
	copy(sequence[at:], sequence[at+1:])
	p.sequences[m] = sequence[:len(sequence)-1]
}

func (p *plan) insert(m, at, job int) {
	sequence := append(p.edit(m), job)
	hybriddata.Shift(sequence, len(sequence)-1, at)
	p.sequences[m] = sequence
}

// exchange gives two jobs each other's places in a stage, if their machines allow.
func (p *plan) exchange(s, a, b int) {
	stage := &p.shop.Stages[s]
	if !stage.Visits(a) || !stage.Visits(b) {
		return
	}
	ofA, ofB := p.machineOf[s][a], p.machineOf[s][b]
	if p.shop.Machines[ofA].Runs(b) && p.shop.Machines[ofB].Runs(a) {
		atA, atB := slices.Index(p.edit(ofA), a), slices.Index(p.edit(ofB), b)
		p.sequences[ofA][atA], p.sequences[ofB][atB] = b, a
	}
}

// moveOperation puts one operation elsewhere on its machine, or at about its time on another.
func (p *plan) moveOperation(random *splitmix.Source, s, job int) {
	p.begin(s)
	from, to := p.machineOf[s][job], random.Pick(p.shop.Stages[s].Eligible[job])
	sequence := p.sequences[to]
	if from == to {
		at := slices.Index(sequence, job)
		if target := at + drawStep(random, len(sequence)); target >= 0 && target < len(sequence) {
			hybriddata.Shift(p.edit(to), at, target)
		}
		return
	}
	at := placeAt(sequence, p.ends[s+1], p.ends[s+1][job]) + drawOffset(random)
	p.remove(from, job)
	p.insert(to, max(0, min(at, len(sequence))), job)
}

// neighbour draws another job that passes a stage at about the same time, or noJob.
func (p *plan) neighbour(random *splitmix.Source, s, job int) int {
	sequence := p.sequences[random.Pick(p.shop.Stages[s].Machines)]
	at, step := placeAt(sequence, p.ends[s+1], p.ends[s+1][job]), drawStep(random, len(sequence))
	if step > 0 && (at == len(sequence) || sequence[at] != job) {
		step--
	}
	at += step
	if at < 0 || at >= len(sequence) || sequence[at] == job {
		return noJob
	}
	return sequence[at]
}

// crossExchange swaps a segment of jobs, from this one on, with one on another machine at about the same time.
func (p *plan) crossExchange(random *splitmix.Source, s, job int) {
	p.begin(s)
	a, b := p.machineOf[s][job], random.Pick(p.shop.Stages[s].Eligible[job])
	if a == b {
		b = random.Pick(p.shop.Stages[s].Eligible[job])
	}
	if a == b {
		return
	}
	ends, onA, onB := p.ends[s+1], p.sequences[a], p.sequences[b]
	fromA := slices.Index(onA, job)
	toA := min(len(onA), fromA+1+random.IntN(longestSegment))
	fromB := max(0, placeAt(onB, ends, ends[job])-random.IntN(2))
	toB := min(len(onB), placeAt(onB, ends, ends[onA[toA-1]])+random.IntN(2))
	if !runsAll(&p.shop.Machines[b], onA[fromA:toA]) || !runsAll(&p.shop.Machines[a], onB[fromB:toB]) {
		return
	}
	p.sequences[a] = append(append(p.edit(a)[:fromA], onB[fromB:toB]...), onA[toA:]...)
	p.sequences[b] = append(append(p.edit(b)[:fromB], onA[fromA:toA]...), onB[toB:]...)
}

func runsAll(machine *hybriddata.Machine, jobs []int) bool {
	for _, job := range jobs {
		if !machine.Runs(job) {
			return false
		}
	}
	return true
}
