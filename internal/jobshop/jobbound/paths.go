// Package jobbound proves lower bounds for the job shops without a solver.
package jobbound

import (
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/jobshop/jobgraph"
)

type ticks = jobgraph.Ticks

// Bounds holds what every schedule of a shop must respect.
type Bounds struct {
	// Makespan is the best of the longest job and the one-machine bounds.
	Makespan ticks
	// Head is the least time before each operation, and Tail the least after it.
	Head, Tail []ticks

	shop *jobgraph.Shop
}

// New computes the bounds that take next to no time.
func New(shop *jobgraph.Shop) *Bounds {
	b := &Bounds{shop: shop, Head: make([]ticks, len(shop.Ops)), Tail: make([]ticks, len(shop.Ops))}
	b.tracePaths()
	for _, job := range shop.Jobs {
		shortest := ticks(jobgraph.Never)
		for _, route := range job.Routes {
			shortest = min(shortest, b.length(route))
		}
		b.Makespan = max(b.Makespan, shortest)
	}
	for _, tasks := range b.certainTasks() {
		b.Makespan = max(b.Makespan, preemptive(tasks))
	}
	return b
}

// length is the least makespan of a schedule that takes a route.
func (b *Bounds) length(route int32) ticks {
	last := b.shop.Routes[route].Last
	return b.Head[last] + b.shop.Ops[last].Shortest + b.Tail[last]
}

func (b *Bounds) tracePaths() {
	shop := b.shop
	order := shop.AnyOrder(numbering.Below(int32(len(shop.Routes)))).Order
	for _, op := range order {
		for _, pred := range shop.Fixed(op).Pred {
			b.Head[op] = max(b.Head[op], b.Head[pred]+shop.Ops[pred].Shortest)
		}
	}
	for _, op := range slices.Backward(order) {
		for _, succ := range shop.Fixed(op).Succ {
			b.Tail[op] = max(b.Tail[op], b.Tail[succ]+shop.Ops[succ].Shortest)
		}
	}
}

// certainTasks lists, by resource, the work that no choice of modes and routes can take from it.
func (b *Bounds) certainTasks() [][]Task {
	tasks := make([][]Task, b.shop.Resources)
	for _, job := range b.shop.Jobs {
		if len(job.Routes) == 1 {
			b.eachCertain(job.Routes[0], func(resource int32, task Task) { tasks[resource] = append(tasks[resource], task) })
			continue
		}
		common := b.workOf(job.Routes[0])
		for _, route := range job.Routes[1:] {
			work := b.workOf(route)
			for resource, task := range common {
				if other, shared := work[resource]; shared {
					common[resource] = Task{min(task.Head, other.Head), min(task.Time, other.Time), min(task.Tail, other.Tail)}
				} else {
					delete(common, resource)
				}
			}
		}
		for resource, task := range common {
			tasks[resource] = append(tasks[resource], task)
		}
	}
	return tasks
}

// workOf merges a route's visits to each resource into one task.
func (b *Bounds) workOf(route int32) map[int32]Task {
	work := map[int32]Task{}
	b.eachCertain(route, func(resource int32, task Task) {
		if earlier, visited := work[resource]; visited {
			task.Head, task.Time = earlier.Head, earlier.Time+task.Time
		}
		work[resource] = task
	})
	return work
}

func (b *Bounds) eachCertain(route int32, visit func(resource int32, task Task)) {
	shop := b.shop
	for op := shop.Routes[route].First; op <= shop.Routes[route].Last; op++ {
		modes := shop.Modes[shop.Ops[op].FirstMode:shop.Ops[op].EndMode]
		for link, resource := range modes[0].Uses {
			avoidable := slices.ContainsFunc(modes, func(mode jobgraph.Mode) bool { return mode.Uses[link] != resource })
			if resource != jobgraph.Absent && !avoidable {
				visit(resource, Task{b.Head[op], shop.Ops[op].Shortest, b.Tail[op]})
			}
		}
	}
}
