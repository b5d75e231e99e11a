package hybridtest

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"example.com/milp/problems/hybridflow"
)

// Optimum tries every sequence of every machine. The instance's times must be whole numbers.
func Optimum(inst *hybridflow.Instance) float64 {
	b := bruteForce{inst: inst, best: math.Inf(1), setups: map[[3]string]float64{}, queues: map[string][]placed{}}
	for _, setup := range inst.Setups {
		b.setups[[3]string{setup.Machine, setup.From, setup.To}] = setup.Time
	}
	for j, job := range inst.Jobs {
		byStage := map[int][]hybridflow.Operation{}
		for _, op := range inst.Operations {
			if op.Job == job.Job {
				byStage[op.Stage] = append(byStage[op.Stage], op)
			}
		}
		for i, stage := range slices.Sorted(maps.Keys(byStage)) {
			b.visits = append(b.visits, visit{j, i == len(byStage)-1, byStage[stage]})
		}
	}
	b.place(0)
	return b.best
}

type bruteForce struct {
	inst   *hybridflow.Instance
	setups map[[3]string]float64
	visits []visit
	queues map[string][]placed
	best   float64
}

type visit struct {
	job     int
	last    bool
	choices []hybridflow.Operation
}

type placed struct {
	visit
	hybridflow.Operation
	first bool
	busy  float64
}

func (b *bruteForce) place(next int) {
	if next == len(b.visits) {
		b.time(b.list())
		return
	}
	for _, op := range b.visits[next].choices {
		queue := b.queues[op.Machine]
		for at := range len(queue) + 1 {
			b.queues[op.Machine] = slices.Insert(slices.Clone(queue), at, placed{visit: b.visits[next], Operation: op})
			b.place(next + 1)
		}
		b.queues[op.Machine] = queue
	}
}

// list gives the operations machine by machine, in the order of the stages.
func (b *bruteForce) list() (all []placed) {
	for _, queue := range b.queues {
		before := ""
		for _, op := range queue {
			op.first, op.busy = before == "", op.Time+b.setups[[3]string{op.Machine, before, op.Job}]
			all, before = append(all, op), op.Job
		}
	}
	slices.SortStableFunc(all, func(x, y placed) int { return cmp.Compare(x.Stage, y.Stage) })
	return all
}

// time starts from the earliest ends, and delays the best set of jobs by one unit
// for as long as that pays. The cost is L-convex in the ends, so this is exact.
func (b *bruteForce) time(all []placed) {
	ends, cost, tardiness := b.simulate(all, make([]float64, len(b.inst.Jobs)))
	for improved := tardiness < b.best; improved; {
		improved = false
		from := ends
		// A set comes after its subsets, so a tie goes to the smaller.
		for set := 1; set < 1<<len(from); set++ {
			held := slices.Clone(from)
			for j := range held {
				held[j] += float64(set >> j & 1)
			}
			if later, price, _ := b.simulate(all, held); price < cost {
				ends, cost, improved = later, price, true
			}
		}
	}
	b.best = min(b.best, cost)
}

// simulate runs everything at its earliest, but lets no job end before it is held to.
func (b *bruteForce) simulate(all []placed, held []float64) (ends []float64, cost, tardiness float64) {
	ends = make([]float64, len(held))
	free := 0.0
	for _, op := range all {
		if op.first {
			free = 0
		}
		free = max(free, ends[op.job]) + op.busy
		if op.last {
			free = max(free, held[op.job])
		}
		ends[op.job] = free
	}
	for j, job := range b.inst.Jobs {
		early, late := job.Weights()
		cost += early * max(0, job.Due-ends[j])
		tardiness += late * max(0, ends[j]-job.Due)
	}
	return ends, cost + tardiness, tardiness
}
