package jobbound

import (
	"cmp"
	"container/heap"
	"slices"
)

// Task is work for one resource that can start at Head and is followed by Tail.
type Task struct{ Head, Time, Tail ticks }

// preemptive is the least makespan of tasks on one resource that may interrupt
// them: Jackson's rule always runs the ready task with the longest tail. It
// reorders tasks.
func preemptive(tasks []Task) ticks {
	slices.SortFunc(tasks, func(a, b Task) int { return cmp.Compare(a.Head, b.Head) })
	var ready byTail
	var now, makespan ticks
	for len(tasks) > 0 || len(ready) > 0 {
		if len(ready) == 0 {
			now = max(now, tasks[0].Head)
		}
		for ; len(tasks) > 0 && tasks[0].Head <= now; tasks = tasks[1:] {
			heap.Push(&ready, tasks[0])
		}
		if running := &ready[0]; len(tasks) > 0 && now+running.Time > tasks[0].Head {
			running.Time -= tasks[0].Head - now
			now = tasks[0].Head
			continue
		}
		done := heap.Pop(&ready).(Task)
		now += done.Time
		makespan = max(makespan, now+done.Tail)
	}
	return makespan
}

type byTail []Task

func (h byTail) Len() int           { return len(h) }
func (h byTail) Less(i, j int) bool { return h[i].Tail > h[j].Tail }
func (h byTail) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byTail) Push(task any)     { *h = append(*h, task.(Task)) }

func (h *byTail) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
