package jobgraph

import (
	"container/heap"
	"math"
)

// Priority ranks a step whose job is ready at some time. The lowest goes first.
type Priority func(op int32, ready Ticks) float64

// Chooser picks the mode of a step, given when each resource is free.
type Chooser func(op int32, ready Ticks, free []Ticks) int32

// Dispatch builds a solution on the given routes, one step at a time.
func (s *Shop) Dispatch(routes []int32, priority Priority, choose Chooser) *Solution {
	solution, free, end := s.Blank(), make([]Ticks, s.Resources), make([]Ticks, len(s.Ops))
	var waiting queue
	done := func(op int32) bool { return op == None || solution.Modes[op] != Absent }
	release := func(op int32) {
		pred := s.fixed[op].Pred
		if op == None || !done(pred[InJob]) || !done(pred[OnMachine]) {
			return
		}
		next := entry{op: op, ready: max(end[pred[InJob]], end[pred[OnMachine]]), priority: math.Inf(-1)}
		if !s.IsDummy(op) {
			next.priority = priority(op, next.ready)
		}
		heap.Push(&waiting, next)
	}
	for _, route := range routes {
		release(s.Routes[route].First)
	}
	for len(waiting) > 0 {
		next := heap.Pop(&waiting).(entry)
		op, mode := next.op, s.Ops[next.op].FirstMode
		if !s.IsDummy(op) {
			mode = choose(op, next.ready, free)
		}
		end[op] = s.Modes[mode].endFrom(next.ready, free)
		for _, resource := range s.Modes[mode].Uses {
			if resource != Absent {
				free[resource] = end[op]
			}
		}
		solution.Order, solution.Modes[op] = append(solution.Order, op), mode
		release(s.fixed[op].Succ[InJob])
		release(s.fixed[op].Succ[OnMachine])
	}
	return solution
}

// AnyOrder takes the routes one after another as far as precedences allow, each step in its first mode.
func (s *Shop) AnyOrder(routes []int32) *Solution {
	return s.Dispatch(routes,
		func(op int32, _ Ticks) float64 { return float64(op) },
		func(op int32, _ Ticks, _ []Ticks) int32 { return s.Ops[op].FirstMode })
}

// Soonest chooses the mode with the least sum of its end and its penalty.
func (s *Shop) Soonest(penalty func(mode int32) float64) Chooser {
	return func(op int32, ready Ticks, free []Ticks) int32 {
		best, least := s.Ops[op].FirstMode, math.Inf(1)
		for mode := best; mode < s.Ops[op].EndMode; mode++ {
			if cost := float64(s.Modes[mode].endFrom(ready, free)) + penalty(mode); cost < least {
				best, least = mode, cost
			}
		}
		return best
	}
}

// WorkLeft gives, for each step, the shortest time from its start to its route's end.
func (s *Shop) WorkLeft() []Ticks {
	left := make([]Ticks, len(s.Ops))
	for _, route := range s.Routes {
		sum := Ticks(0)
		for op := route.Last; op >= route.First; op-- {
			sum += s.Ops[op].Shortest
			left[op] = sum
		}
	}
	return left
}

func (m *Mode) endFrom(ready Ticks, free []Ticks) Ticks {
	for _, resource := range m.Uses {
		if resource != Absent {
			ready = max(ready, free[resource])
		}
	}
	return ready + m.Time
}

type entry struct {
	priority float64
	ready    Ticks
	op       int32
}

type queue []entry

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].priority < q[j].priority }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(item any)     { *q = append(*q, item.(entry)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
