package projectsearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/base/splitmix"
	"example.com/milp/problems"
)

// member is a schedule, as its activities in order of time in each direction.
type member struct {
	lists    [2][]int32
	makespan ticks
}

func newMember(p *project) member {
	return member{[2][]int32{make([]int32, len(p.activities)), make([]int32, len(p.activities))}, math.MaxInt64}
}

// breeder is one worker's means to make members.
type breeder struct {
	*scheduler
	worker *heuristics.Worker
	rng    splitmix.Source
	// lists are those of the child in the making.
	lists   [2][]int32
	marked  []bool
	offered ticks
}

func newBreeder(p *project, w *heuristics.Worker) *breeder {
	return &breeder{
		scheduler: newScheduler(p), worker: w, rng: splitmix.Source(w.Rand.Uint64()),
		lists: newMember(p).lists, marked: make([]bool, len(p.activities)), offered: math.MaxInt64,
	}
}

// breed makes a child of two members, in either direction.
func (b *breeder) breed(child, father, mother *member) {
	direction := b.rng.IntN(2)
	b.cross(b.lists[direction], father.lists[direction], mother.lists[direction])
	for range shifts {
		b.shift(b.lists[direction], direction)
	}
	b.develop(child, direction)
}

// construct makes a member that prefers the activities with the longest path to the end, each stretched at random.
func (b *breeder) construct(m *member) {
	left := make([]float64, len(b.activities))
	for a, own := range slices.Backward(b.activities) {
		for _, later := range own.waitsFor[backward] {
			left[a] = max(left[a], left[later])
		}
		left[a] += float64(own.duration) * 2 * b.rng.Float64()
	}
	b.lists[forward] = numbering.Below(int32(len(left)))
	slices.SortStableFunc(b.lists[forward], func(x, y int32) int { return cmp.Compare(left[y], left[x]) })
	b.develop(m, forward)
}

// cross gives a stretch of the father's list the order that it has in the mother's.
func (b *breeder) cross(child, father, mother []int32) {
	copy(child, father)
	length := 1 + b.rng.IntN(len(child))
	from := b.rng.IntN(len(child)+length) - length
	from, to := max(0, from), min(len(child), from+length)
	for _, a := range father[from:to] {
		b.marked[a] = true
	}
	for _, a := range mother {
		if b.marked[a] {
			child[from], b.marked[a] = a, false
			from++
		}
	}
}

// shift moves an activity to any place between its predecessors and its successors.
func (b *breeder) shift(list []int32, direction int) {
	at := b.rng.IntN(len(list))
	a := list[at]
	own, first, last := &b.activities[a], at, at
	for first > 0 && !slices.Contains(own.waitsFor[direction], list[first-1]) {
		first--
	}
	for last+1 < len(list) && !slices.Contains(own.waitsFor[1-direction], list[last+1]) {
		last++
	}
	to := first + b.rng.IntN(last-first+1)
	if to < at {
		copy(list[to+1:], list[to:at])
	} else {
		copy(list[at:], list[at+1:to+1])
	}
	list[to] = a
}

// develop decodes the breeder's list for a direction, justifies it in the other, and keeps that as a member.
func (b *breeder) develop(m *member, direction int) {
	b.generate(b.lists[direction], direction)
	b.mirror(b.lists[1-direction], b.lists[direction])
	direction = 1 - direction
	m.makespan = b.generate(b.lists[direction], direction)
	b.sort(m.lists[direction], b.lists[direction], b.starts)
	b.mirror(m.lists[1-direction], b.lists[direction])
	if m.makespan < b.offered {
		b.offered = b.generate(m.lists[forward], forward)
		b.worker.Offer(b.data.MakespanWeight*float64(b.offered), func() problems.Schedule { return b.write(b.scheduler) })
	}
}
