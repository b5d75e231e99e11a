package projectsearch

import (
	"slices"

	"example.com/milp/internal/base/calendar"
)

// scheduler is the serial schedule generation scheme. Its profile of the pools is a linked list with a
// segment for each end of an activity, so that its time does not depend on the lengths of the activities.
type scheduler struct {
	*project
	segments []segment
	// starts and ends hold the segment that begins where each activity does so.
	starts, ends []int32
	places       []int32
}

// segment is a stretch of time with what is free of the pools, guards included. It lasts until the next begins.
type segment struct {
	from ticks
	free uint64
	next int32
}

// The first segment begins at 0, and the last never.
const firstSegment, lastSegment = 0, 1

func newScheduler(p *project) *scheduler {
	n := len(p.activities)
	return &scheduler{p, make([]segment, n+2), make([]int32, n), make([]int32, n), make([]int32, n+2)}
}

// generate starts each activity of a list in turn as early as it fits, and returns the makespan.
func (s *scheduler) generate(list []int32, direction int) (makespan ticks) {
	segments, guards, count := s.segments, s.guards, int32(2)
	segments[firstSegment], segments[lastSegment] = segment{0, s.capacity, lastSegment}, segment{from: calendar.Forever}
	for _, a := range list {
		own := &s.activities[a]
		first, start := int32(firstSegment), ticks(0)
		for _, earlier := range own.waitsFor[direction] {
			at := s.ends[earlier]
			if from := segments[at].from; from > start {
				first, start = at, from
			}
		}
		demand, duration := own.demand, own.duration
		for at, from := first, start; from-start < duration; {
			fits := (segments[at].free - demand) & guards
			at = segments[at].next
			from = segments[at].from
			if fits != guards {
				first, start = at, from
			}
		}
		at, end := first, start+duration
		for segments[at].from < end {
			held := &segments[at]
			if segments[held.next].from > end {
				segments[count], held.next = segment{end, held.free, held.next}, count
				count++
			}
			held.free -= demand
			at = held.next
		}
		s.starts[a], s.ends[a], makespan = first, at, max(makespan, end)
	}
	return makespan
}

// sort lists the activities by their starts or their ends, in linear time. Ties keep the order of the list.
func (s *scheduler) sort(sorted, list, segmentOf []int32) {
	clear(s.places)
	for _, at := range segmentOf {
		s.places[at]++
	}
	for at, before := int32(firstSegment), int32(0); at != lastSegment; at = s.segments[at].next {
		s.places[at], before = before, before+s.places[at]
	}
	for _, a := range list {
		sorted[s.places[segmentOf[a]]] = a
		s.places[segmentOf[a]]++
	}
}

// mirror lists the activities by their starts in the other direction. Generating
// that list justifies the schedule, and never lengthens it (Valls, Ballestín and Quintanilla, 2005).
func (s *scheduler) mirror(mirrored, list []int32) {
	s.sort(mirrored, list, s.ends)
	slices.Reverse(mirrored)
}
