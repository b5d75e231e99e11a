package prover

import (
	"math/rand/v2"
	"slices"
)

// branching picks the candidate that recent conflicts involved most (VSIDS; Moskewicz et al. 2001).
type branching struct {
	activity  []float64
	increment float64
	// heap orders the open candidates by activity; place is each one's index in it, or -1.
	heap, place []int32
	// phase is the value to try first: that in the guide, or without one the last that it had.
	phase []bool
	guide *Solution
	// By time variable, splits holds its last bound in a conflict, and guideTimes its value in the guide.
	splits     []literal
	guideTimes []Ticks
	// parked holds the orders of tasks that cannot meet, with the level from which they cannot.
	parked [][2]int32
}

func newBranching(n *network, rng *rand.Rand) branching {
	// Until the first conflicts, options come before orders, and chance parts the threads.
	const negligible = 1e-6
	count := len(n.candidates)
	b := branching{increment: 1, place: make([]int32, count), phase: slices.Repeat([]bool{true}, count)}
	b.splits, b.guideTimes = make([]literal, n.timeViews/2), make([]Ticks, n.timeViews/2)
	for _, c := range n.candidates {
		activity := rng.Float64()
		if c.first == NoTask {
			activity++
		}
		b.activity = append(b.activity, activity*negligible)
	}
	return b
}

func (b *branching) resetBranching() {
	b.heap, b.parked = b.heap[:0], b.parked[:0]
	for c := range b.place {
		b.place[c] = -1
		b.push(int32(c))
	}
}

func (b *branching) push(c int32) {
	if b.place[c] < 0 {
		b.heap = append(b.heap, c)
		b.rise(c, int32(len(b.heap)-1))
	}
}

func (b *branching) rise(c, at int32) {
	for parent := (at - 1) / 2; at > 0 && b.activity[b.heap[parent]] < b.activity[c]; parent = (at - 1) / 2 {
		b.heap[at], b.place[b.heap[parent]] = b.heap[parent], at
		at = parent
	}
	b.heap[at], b.place[c] = c, at
}

func (b *branching) pop() {
	last := int32(len(b.heap) - 1)
	top, c, at := b.heap[0], b.heap[last], int32(0)
	for child := int32(1); child < last; child = 2*at + 1 {
		if child+1 < last && b.activity[b.heap[child+1]] > b.activity[b.heap[child]] {
			child++
		}
		if b.activity[b.heap[child]] <= b.activity[c] {
			break
		}
		b.heap[at], b.place[b.heap[child]] = b.heap[child], at
		at = child
	}
	b.heap[at], b.place[c] = c, at
	b.heap, b.place[top] = b.heap[:last], -1
}

// reopen makes a candidate available again, after an event on a view of it is undone.
func (s *solver) reopen(c int32, v view) {
	if s.guide == nil {
		s.phase[c] = v&1 == 0
	}
	s.push(c)
}

func (b *branching) unpark(level int) {
	for last := len(b.parked) - 1; last >= 0 && int(b.parked[last][1]) > level; last-- {
		b.push(b.parked[last][0])
		b.parked = b.parked[:last]
	}
}

func (s *solver) bump(l literal) {
	c := s.candidateOf[l.view()/2] - 1
	if c < 0 {
		return
	}
	s.activity[c] += s.increment
	if s.place[c] >= 0 {
		s.rise(c, s.place[c])
	}
	if int(l.view()) < s.timeViews {
		s.splits[l.view()/2] = l
		s.push(c)
	}
}

func (b *branching) decayActivity() {
	const huge = 1e100
	b.increment /= activityDecay
	if b.increment > huge {
		for c := range b.activity {
			b.activity[c] /= huge
		}
		b.increment /= huge
	}
}

// nextDecision gives a literal to branch on, or always if all but the times is decided.
// Before it orders two tasks, it decides whether they share a resource.
func (s *solver) nextDecision() literal {
	for ; len(s.heap) > 0; s.pop() {
		c := s.heap[0]
		candidate := s.candidates[c]
		if v := candidate.literal.view(); int(v) < s.timeViews {
			// Leaving the last conflict's bound takes half the conflicts that following the guide does.
			if l := s.splits[v/2]; s.open(l) {
				return l.not()
			}
			continue
		}
		if !s.open(candidate.literal) {
			continue
		}
		if candidate.first == NoTask {
			return s.preferred(c)
		}
		switch meeting := s.meeting(candidate.first, candidate.second); meeting {
		case never:
			s.parked = append(s.parked, [2]int32{c, int32(len(s.levels))})
		case always:
			return s.preferred(c)
		default:
			return s.preferred(s.candidateOf[meeting.view()/2] - 1)
		}
	}
	return s.nextPricedSlot()
}

func (s *solver) preferred(c int32) literal {
	if s.phase[c] {
		return s.candidates[c].literal
	}
	return s.candidates[c].literal.not()
}

// branchOnTimes makes a task's start and end candidates.
func (n *network) branchOnTimes(iv *interval) {
	if !iv.timed {
		for _, v := range slices.Compact([]view{iv.start.view, iv.end.view}) {
			n.candidates = append(n.candidates, candidate{atLeast(v, 0), NoTask, NoTask})
		}
	}
	iv.timed, n.bounded = true, true
}

// meeting tells whether two tasks share a resource: always, never, or an open literal on which that depends.
func (s *solver) meeting(first, second int32) literal {
	result := never
	for _, a := range s.intervals[first].uses {
		if s.fails(a.holds) {
			continue
		}
		for _, b := range s.intervals[second].uses {
			switch {
			case a.resource != b.resource || s.fails(b.holds):
			case !s.holds(a.holds):
				result = a.holds
			case !s.holds(b.holds):
				result = b.holds
			default:
				return always
			}
		}
	}
	return result
}

// follow makes a solution's values the ones to try first.
func (s *solver) follow(guide *Solution) {
	s.guide = guide
	prefer := func(l literal) {
		if c := s.candidateOf[l.view()/2]; c > 0 {
			s.phase[c-1] = true
		}
	}
	clear(s.phase)
	for c, options := range s.options {
		prefer(options[guide.Options[c]])
	}
	// These are twice the tasks' middles, which order even those of no length.
	middles := make([]Ticks, len(s.Tasks))
	for t, iv := range s.intervals {
		mode := s.Tasks[t].mode(guide.Options)
		if mode == nil {
			middles[t] = s.lower[iv.start.view] + s.upper(iv.start.view)
			continue
		}
		middles[t] = 2*guide.Ends[t] - mode.Duration
		if guide.Starts != nil {
			s.guideTimes[iv.end.view/2], s.guideTimes[iv.start.view/2] = guide.Ends[t], guide.Starts[t]
		}
		prefer(iv.present)
		for _, u := range iv.uses {
			if slices.Contains(mode.Resources, u.resource) {
				prefer(u.holds)
			}
		}
	}
	for c, candidate := range s.candidates {
		if candidate.first != NoTask {
			s.phase[c] = middles[candidate.first] < middles[candidate.second]
		}
	}
	s.arrange(middles)
}
