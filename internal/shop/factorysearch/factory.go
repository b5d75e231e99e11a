package factorysearch

import (
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

type ticks = shopdata.Ticks

const none = shopdata.None

// factory is what all workers share. Each job has as many nodes as its longest route has operations, and a
// shorter route leaves the first of them blank.
type factory struct {
	*shopdata.Data
	// firstNode holds each job's first node, and then the number of nodes.
	firstNode []int32
	size      int
	// Resources are numbered: the machines, the workers, the pools, and last the power.
	firstPool, power int
	// waitingPays is false if starting earlier never costs more.
	waitingPays bool
	// duration is that of a typical operation, and weight the typical cost of a tick's delay.
	duration, weight float64
	// loads holds how long each machine and worker needs for its share of the work, as a share of the longest.
	loads []float64
}

var blank = shopdata.Op{Modes: []shopdata.Mode{{Machine: none, Worker: none, Family: none, Calendar: calendar.Always}}}

func newFactory(d *shopdata.Data) *factory {
	f := &factory{Data: d, firstPool: len(d.Machines) + len(d.Workers), firstNode: []int32{0}}
	f.power = f.firstPool + len(d.Pools)
	for _, job := range d.Jobs {
		longest := slices.MaxFunc(job.Routes, func(a, b shopdata.Route) int { return len(a.Ops) - len(b.Ops) })
		f.size += len(longest.Ops)
		f.firstNode = append(f.firstNode, int32(f.size))
		f.weight += (job.TardinessWeight + job.EarlinessWeight) / float64(len(d.Jobs))
		f.waitingPays = f.waitingPays || job.EarlinessWeight > 0
	}
	power := 0.0
	for o := range d.Ops {
		f.duration += float64(shortest(&d.Ops[o])) / float64(len(d.Ops))
		power += d.Ops[o].Modes[0].Power / float64(len(d.Ops))
		f.waitingPays = f.waitingPays ||
			d.Tariff != nil && slices.ContainsFunc(d.Ops[o].Modes, func(m shopdata.Mode) bool { return m.Power > 0 })
	}
	f.duration = max(f.duration, 1)
	f.weight += d.FlowWeight + setupShare*d.SetupWeight + makespanShare*d.MakespanWeight
	if d.Tariff != nil {
		f.weight += priceShare * power * max(slices.Max(d.Tariff.Prices), -slices.Min(d.Tariff.Prices))
	}
	if f.weight == 0 {
		f.weight = 1 / f.duration
	}
	f.takeLoads()
	return f
}

func (f *factory) takeLoads() {
	f.loads = make([]float64, f.firstPool)
	for _, op := range f.Ops {
		for m := range op.Modes {
			for _, r := range f.resources(&op.Modes[m]) {
				if r != none {
					f.loads[r] += float64(op.Modes[m].Duration+op.Modes[m].Setup) / float64(len(op.Modes)*len(f.Jobs[op.Job].Routes))
				}
			}
		}
	}
	longest := 1.0
	for r, resource := range slices.Concat(f.Machines, f.Workers) {
		f.loads[r] = float64(resource.Calendar.After(f.Now, ticks(f.loads[r])) - f.Now)
		longest = max(longest, f.loads[r])
	}
	for r := range f.loads {
		f.loads[r] /= longest
	}
}

func shortest(op *shopdata.Op) ticks {
	least := calendar.Forever
	for m := range op.Modes {
		least = min(least, op.Modes[m].Duration)
	}
	return least
}

// opOf is the operation that a node has on one of its job's routes, or none.
func (f *factory) opOf(id int32, job, route int) int32 {
	ops := f.Jobs[job].Routes[route].Ops
	if i := len(ops) - int(f.firstNode[job+1]-id); i >= 0 {
		return int32(ops[i])
	}
	return none
}

func (f *factory) op(o int32) *shopdata.Op {
	if o == none {
		return &blank
	}
	return &f.Ops[o]
}

// nodeOf is the node of an operation.
func (f *factory) nodeOf(o int) int32 {
	op := &f.Ops[o]
	ops := f.Jobs[op.Job].Routes[op.Route].Ops
	return f.firstNode[op.Job+1] - int32(ops[len(ops)-1]-o) - 1
}

// resources numbers a mode's machine and worker. Either may be none.
func (f *factory) resources(mode *shopdata.Mode) [2]int {
	if mode.Worker == none {
		return [2]int{mode.Machine, none}
	}
	return [2]int{mode.Machine, len(f.Machines) + mode.Worker}
}
