// Package projectsearch searches a shop that is only a resource-constrained project: operations that need no machine
// or worker, share pools, and should all end soon. A genetic algorithm breeds lists of activities, which the serial
// schedule generation scheme decodes and justification improves.
package projectsearch

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
)

type ticks = shopdata.Ticks

// A project is scheduled from its start forward, or from its end backward.
const (
	forward = iota
	backward
)

// project numbers its activities so that each comes after those that it waits for.
type project struct {
	data       *shopdata.Data
	activities []activity
	// ofOp is each operation's activity. The others stand for releases, waits and lags, and demand nothing.
	ofOp []int32
	// capacity has a field of bits for each pool. The top bit of each is set, as in guards, and is
	// cleared by a demand that does not fit. So one subtraction tests all pools.
	capacity, guards uint64
}

type activity struct {
	duration ticks
	demand   uint64
	// waitsFor lists its predecessors in each direction.
	waitsFor [2][]int32
}

// newProject reports false if the shop is more than a project, or if its pools do not fit into one word.
func newProject(d *shopdata.Data) (*project, bool) {
	if len(d.Machines)+len(d.Workers) > 0 || !d.OnlyMakespan() {
		return nil, false
	}
	p := &project{data: d}
	demands, fits := p.packPools()
	for o, op := range d.Ops {
		var before []int32
		if op.Release > 0 {
			before = append(before, p.add(op.Release, 0, nil))
		}
		if op.Prev != shopdata.None {
			before = append(before, p.delayed(op.Prev, d.Ops[op.Prev].Modes[0].Wait))
		} else {
			for _, link := range d.Jobs[op.Job].Before {
				before = append(before, p.delayed(d.Jobs[link.Job].Routes[0].Last, link.Lag))
			}
		}
		p.ofOp = append(p.ofOp, p.add(op.Modes[0].Duration, demands[o], before))
	}
	return p, fits
}

func (p *project) add(duration ticks, demand uint64, before []int32) int32 {
	a := int32(len(p.activities))
	p.activities = append(p.activities, activity{duration, demand, [2][]int32{forward: before}})
	for _, earlier := range before {
		later := &p.activities[earlier].waitsFor[backward]
		*later = append(*later, a)
	}
	return a
}

// delayed gives an activity that ends some time after an operation.
func (p *project) delayed(op int, lag ticks) int32 {
	if lag == 0 {
		return p.ofOp[op]
	}
	return p.add(lag, 0, []int32{p.ofOp[op]})
}

// packPools counts each pool in the step that divides its amounts, and gives each operation's demands as a word.
func (p *project) packPools() (demands []uint64, fits bool) {
	const wordBits = 64
	d := p.data
	amounts := make([][]float64, len(d.Pools))
	for _, op := range d.Ops {
		for _, demand := range op.Demands {
			if op.Modes[0].Duration > 0 {
				amounts[demand.Pool] = append(amounts[demand.Pool], demand.Amount)
			}
		}
	}
	grids, shifts, used := make([]timegrid.Grid, len(d.Pools)), make([]int, len(d.Pools)), 0
	demands = make([]uint64, len(d.Ops))
	for k, pool := range d.Pools {
		if len(amounts[k]) == 0 {
			continue
		}
		grids[k], shifts[k] = timegrid.Of(amounts[k]), used
		steps := math.Round(pool.Capacity / grids[k].Step())
		if !(steps < 1<<(wordBits-2)) || shopdata.Exceeds(slices.Max(amounts[k]), pool.Capacity) {
			return demands, false
		}
		if shopdata.Exceeds(steps*grids[k].Step(), pool.Capacity) {
			steps--
		}
		used += bits.Len64(uint64(steps)) + 1
		p.guards |= 1 << (used - 1)
		p.capacity |= uint64(steps)<<shifts[k] | p.guards
	}
	for o, op := range d.Ops {
		for _, demand := range op.Demands {
			if op.Modes[0].Duration > 0 {
				demands[o] |= uint64(grids[demand.Pool].Steps(demand.Amount)) << shifts[demand.Pool]
			}
		}
	}
	return demands, used <= wordBits
}

// write gives the rows of a schedule that was generated forward.
func (p *project) write(s *scheduler) problems.Schedule {
	plan := make(shopdata.Plan, len(p.ofOp))
	for o, a := range p.ofOp {
		plan[o] = shopdata.Placement{Op: o, Start: s.segments[s.starts[a]].from}
	}
	return p.data.Schedule(plan)
}

// read lists the activities of a valid schedule by their starts.
func (p *project) read(schedule problems.Schedule) []int32 {
	starts := make([]ticks, len(p.activities))
	for _, placement := range p.data.ReadKnown(schedule) {
		starts[p.ofOp[placement.Op]] = placement.Start
	}
	for a, own := range p.activities {
		for _, earlier := range own.waitsFor[forward] {
			starts[a] = max(starts[a], starts[earlier]+p.activities[earlier].duration)
		}
	}
	list := numbering.Below(int32(len(starts)))
	slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(starts[a], starts[b]) })
	return list
}
