package prover

import "math"

// disjunctive reasons on sets of the tasks of one resource, in one direction of time. Its mirror
// image sees the negated times. Its rules take time quadratic in the number of tasks, of which
// a provable shop has a few dozen on a resource.
type disjunctive struct {
	members []member
	// before[i*n+j] says that member j ends before member i starts.
	before []literal
	// byStart lists the members, nearly sorted by their earliest start.
	byStart []int32
}

// order is the literal that puts one member before another.
func (d *disjunctive) order(first, second int) literal { return d.before[second*len(d.members)+first] }

// member is a task that may use the resource.
type member struct {
	task int
	// start and negatedEnd are bounded from below by the earliest start and by minus the latest end.
	start, negatedEnd point
	present           literal
	// shortest is its least duration here, and duration the variable that may say more.
	shortest Ticks
	duration view
}

// window is where a member lies at some moment of the search.
type window struct {
	release, deadline, length Ticks
	// slack is the time to spare for the tasks that must end by this one's deadline.
	slack  Ticks
	member int32
}

func (s *solver) propagateDisjunctive(index int32) bool {
	d := &s.resources[index]
	windows, optional := s.windows[:0], s.optional[:0]
	for _, i := range d.byStart {
		m := &d.members[i]
		present := s.holds(m.present)
		// An overload is the same in both directions, so only one looks at the undecided tasks.
		if !present && (index&1 == 1 || s.fails(m.present)) {
			continue
		}
		w := window{s.earliest(m.start), -s.earliest(m.negatedEnd), max(m.shortest, s.lower[m.duration]), 0, i}
		if !present {
			optional = append(optional, w)
			continue
		}
		at := len(windows)
		windows = append(windows, w)
		for ; at > 0 && windows[at-1].release > w.release; at-- {
			windows[at] = windows[at-1]
		}
		windows[at] = w
	}
	if len(windows) == len(d.members) {
		for i, w := range windows {
			d.byStart[i] = w.member
		}
	}
	s.work += len(d.members) + len(windows)*(len(windows)+len(optional))/2
	return s.pushPastPredecessors(index, windows) && s.findEdges(index, windows) &&
		s.excludeOverloads(index, windows, optional)
}

// pushPastPredecessors starts each task no sooner than the tasks known to precede it can all have ended.
func (s *solver) pushPastPredecessors(index int32, windows []window) bool {
	d := &s.resources[index]
	n, lower := len(d.members), s.lower
	for at, w := range windows {
		before, end := d.before[int(w.member)*n:][:n], Ticks(longAgo)
		for i := range windows[:at] {
			other := &windows[i]
			l := before[other.member]
			unknown := (lower[l.view()] - l.value()) >> 63
			end = max(end, other.release+longAgo&unknown) + other.length&^unknown
		}
		if end > w.release && !s.set(d.members[w.member].start.atLeast(end), reason{byPredecessors, index, w.member}) {
			return false
		}
	}
	return true
}

// findEdges is edge finding (Carlier and Pinson 1994): a task that cannot end by a deadline
// together with the tasks that must do so comes after them all.
func (s *solver) findEdges(index int32, windows []window) bool {
	d := &s.resources[index]
	n := len(d.members)
	for k, last := range windows {
		deadline := last.deadline
		end, endWithOne := earliestEnds(windows, deadline)
		windows[k].slack = deadline - end
		if end > deadline {
			return s.set(never, reason{byOverload, index, last.member<<memberBits | last.member})
		}
		if endWithOne <= deadline {
			continue
		}
		for at, w := range windows {
			if w.release >= end {
				break
			}
			// The edges have already placed a task that cannot end by the deadline even alone.
			undecided := w.deadline > deadline && w.release+w.length <= deadline
			if !undecided || w.length <= deadline-end || !missesWith(windows, at, w, deadline) {
				continue
			}
			for _, other := range windows {
				why := reason{byEdgeFinding, index, (other.member<<memberBits|w.member)<<memberBits | last.member}
				if other.deadline <= deadline && !s.set(d.before[int(w.member)*n+int(other.member)], why) {
					return false
				}
			}
		}
	}
	return true
}

// longAgo is before any time, and safe to add to itself.
const longAgo = math.MinInt64 / 4

// earliestEnds gives the earliest end of the tasks that must end by a deadline, and the latest that
// any one other task makes of it. Masks stand in for branches, which the processor could not predict.
func earliestEnds(windows []window, deadline Ticks) (end, endWithOne Ticks) {
	end, endWithOne = longAgo, longAgo
	for i := range windows {
		w := &windows[i]
		if w.release > deadline {
			break
		}
		outside, tooLate := (deadline-w.deadline)>>63, (deadline-w.release-w.length)>>63
		endWithOne = max(endWithOne+w.length&^outside, max(end, w.release)+w.length+longAgo&tooLate)
		end = max(end, w.release+longAgo&outside) + w.length&^outside
	}
	return end, endWithOne
}

// missesWith reports whether the tasks that must end by a deadline cannot do so with one more, whose place is at.
func missesWith(windows []window, at int, extra window, deadline Ticks) bool {
	extend := func(end Ticks, windows []window) Ticks {
		for i := range windows {
			outside := (deadline - windows[i].deadline) >> 63
			end = max(end, windows[i].release+longAgo&outside) + windows[i].length&^outside
		}
		return end
	}
	return extend(max(extend(longAgo, windows[:at]), extra.release)+extra.length, windows[at:]) > deadline
}

// memberBits is the room for a member in a reason's detail.
const (
	memberBits = 10
	memberMask = 1<<memberBits - 1
)

// excludeOverloads takes from the resource each undecided task for which it has no room.
func (s *solver) excludeOverloads(index int32, windows, optional []window) bool {
	d := &s.resources[index]
	for _, w := range optional {
		at := 0
		for at < len(windows) && windows[at].release < w.release {
			at++
		}
		last, misses := w.member, missesWith(windows, at, w, w.deadline)
		for i := 0; i < len(windows) && !misses; i++ {
			other := &windows[i]
			last = other.member
			misses = other.slack < w.length && other.deadline > w.deadline && missesWith(windows, at, w, other.deadline)
		}
		if misses && !s.set(d.members[w.member].present.not(), reason{byOverload, index, w.member<<memberBits | last}) {
			return false
		}
	}
	return true
}
