package prover

import (
	"cmp"
	"math"
	"slices"
)

// explainPredecessors names the fewest predecessors that push a task as far as a literal needs.
func (s *solver) explainPredecessors(l literal, why reason, at int32) {
	d := &s.resources[why.index]
	n := len(d.members)
	before, target := d.before[int(why.detail)*n:][:n], l.value()+d.members[why.detail].start.offset
	windows := s.windowsAt(d, at, func(w window) bool { return s.heldAt(before[w.member], at) })
	windows, length := shortestPrefix(windows, target, math.MaxInt64, 0)
	for _, w := range windows {
		s.premises = append(s.premises, before[w.member], d.members[w.member].start.atLeast(target-length))
		s.explainLength(d, w)
	}
}

// explainOverload names tasks that do not fit before a deadline together with one more. That one is
// thereby absent, or if the rule is edge finding, comes after another task that meets the deadline.
func (s *solver) explainOverload(l literal, why reason, at int32) {
	d := &s.resources[why.index]
	extra := s.windowAt(d, why.detail>>memberBits&memberMask, at)
	deadline := s.windowAt(d, why.detail&memberMask, at).deadline
	noExtra := why.rule == byOverload && l == never
	if noExtra {
		extra = window{release: math.MaxInt64, member: -1}
	}
	windows := s.windowsAt(d, at, func(w window) bool { return w.deadline <= deadline && w.member != extra.member })
	windows, length := shortestPrefix(windows, deadline+1, extra.release, extra.length)
	release := extra.release
	if len(windows) > 0 {
		release = min(release, windows[len(windows)-1].release)
	}
	slack := release + length - deadline - 1
	release, deadline = release-slack/2, deadline+(slack-slack/2)
	for _, w := range windows {
		m := &d.members[w.member]
		s.premises = append(s.premises, m.start.atLeast(release), m.negatedEnd.atLeast(-deadline))
		s.explainLength(d, w)
	}
	if noExtra {
		return
	}
	m := &d.members[extra.member]
	s.premises = append(s.premises, m.start.atLeast(release))
	if extra.length > m.shortest {
		s.premises = append(s.premises, atLeast(m.duration, extra.length))
	}
	if why.rule == byOverload {
		s.premises = append(s.premises, m.negatedEnd.atLeast(-deadline))
		return
	}
	other := &d.members[why.detail>>(2*memberBits)]
	s.premises = append(s.premises, m.present, other.present, other.negatedEnd.atLeast(-deadline-other.shortest))
}

// shortestPrefix takes windows, latest release first, until they and some extra work cannot end before a target.
func shortestPrefix(windows []window, target, extraRelease, extraLength Ticks) (taken []window, length Ticks) {
	length = extraLength
	if extraLength > 0 && extraRelease+length >= target {
		return nil, length
	}
	for i, w := range windows {
		length += w.length
		if min(w.release, extraRelease)+length >= target {
			return windows[:i+1], length
		}
	}
	panic("prover: a resource cannot explain its own deduction")
}

func (s *solver) explainLength(d *disjunctive, w window) {
	m := &d.members[w.member]
	if m.present != always {
		s.premises = append(s.premises, m.present)
	}
	if w.length > m.shortest {
		s.premises = append(s.premises, atLeast(m.duration, w.length))
	}
}

func (s *solver) windowAt(d *disjunctive, i, at int32) window {
	m := &d.members[i]
	return window{
		release:  s.lowerAt(m.start.view, at) + m.start.offset,
		deadline: -s.lowerAt(m.negatedEnd.view, at) - m.negatedEnd.offset,
		length:   max(m.shortest, s.lowerAt(m.duration, at)), member: i,
	}
}

// windowsAt lists the wanted windows of the tasks that were present before an event, latest release first.
func (s *solver) windowsAt(d *disjunctive, at int32, wanted func(window) bool) []window {
	windows := s.windows[:0]
	for _, i := range slices.Backward(d.byStart) {
		if !s.heldAt(d.members[i].present, at) {
			continue
		}
		if w := s.windowAt(d, i, at); wanted(w) {
			windows = append(windows, w)
		}
	}
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(b.release, a.release) })
	return windows
}
