package prover

import "slices"

// analysis turns a conflict into a clause at its first unique implication point. Bounds stand in
// clauses as they are, with no Boolean made for them (Feydy and Stuckey 2009; Bit-Monnot 2023).
type analysis struct {
	// premises receives explanations: literals that hold and together imply another.
	premises []literal
	// marks has an entry for each event.
	marks   []mark
	touched []int32
	// earlier lists the needed events below the conflict's level.
	earlier []int32
	clause  []literal
	// levelSeen is twice the count of the last conflict that needed a level, plus 1 if its clause has that level.
	levelSeen []int
	// strongest is, by view, the latest needed event below the conflict's level, plus 1.
	strongest []int32
}

type mark struct {
	// value is the bound that the conflict needs of the event, or for implied the bound that was shown.
	value Ticks
	state markState
}

type markState uint8

const (
	unmarked markState = iota
	needed
	implied
	notImplied
)

// explain appends to the premises why a literal held from an event on.
func (s *solver) explain(l literal, why reason, at int32) {
	switch why.rule {
	case byDecision:
	case byClause:
		s.explainClause(l, why.index)
	case byOption:
		s.premises = append(s.premises, atLeast(view(why.index), 1))
	case byEdge:
		s.explainEdge(l, &s.edges[why.index])
	case byEdgeGuard:
		s.explainEdgeGuard(&s.edges[why.index], at)
	case byEdgeFinding, byOverload:
		s.explainOverload(l, why, at)
	case byPredecessors:
		s.explainPredecessors(l, why, at)
	case bySum:
		s.explainSum(l, why, at)
	case byLoadCost:
		s.explainLoadCost(l, at)
	case bySpan:
		s.explainSpan(l, why, at)
	case byPool:
		s.explainPool(l, why, at)
	}
}

// explainFailure makes the premises those of the last conflict.
func (s *solver) explainFailure() {
	if !s.failed {
		return
	}
	l := s.refused
	if l != never {
		l = atLeast(l.view(), s.upper(l.view())+1)
	}
	s.premises, s.failed = append(s.premises[:0], l.not()), false
	s.explain(l, s.refusedBy, int32(len(s.events)))
}

// learn makes a clause from premises that cannot all hold, and jumps back to where it
// propagates. It reports false if they hold at the root.
func (s *solver) learn() bool {
	s.conflicts++
	last := int32(noEvent)
	for _, l := range s.premises {
		last = max(last, s.cause(l))
	}
	if last == noEvent {
		return false
	}
	if len(s.marks) < len(s.events) {
		s.marks = append(s.marks, make([]mark, 2*len(s.events))...)
		// Each level has an event, but a time can be decided at many.
		s.levelSeen = append(s.levelSeen, make([]int, len(s.marks)+1-len(s.levelSeen))...)
	}
	level := s.events[last].level
	pending := s.markPremises(level)
	at := last
	for ; ; at-- {
		if s.marks[at].state != needed {
			continue
		}
		e := &s.events[at]
		pending--
		if pending == 0 {
			break
		}
		s.marks[at].state, s.premises = unmarked, s.premises[:0]
		s.explain(atLeast(e.view, s.marks[at].value), e.reason, at)
		pending += s.markPremises(level)
	}
	jump, glue := s.collectClause(at)
	s.decayActivity()
	s.backtrack(jump)
	if glue <= sharedGlue {
		s.exported = append(append(s.exported, literal(len(s.clause)), literal(glue), 0), s.clause...)
	}
	if len(s.clause) == 1 {
		return s.set(s.clause[0], reason{})
	}
	return s.set(s.clause[0], reason{rule: byClause, index: s.attach(s.clause, glue, s.conflicts)})
}

// markPremises marks the premises' events as needed, and counts the new ones at a level.
func (s *solver) markPremises(level int32) (added int) {
	s.work += len(s.premises)
	for _, l := range s.premises {
		at := s.cause(l)
		if at == noEvent {
			continue
		}
		m := &s.marks[at]
		if m.state == needed {
			m.value = max(m.value, l.value())
			continue
		}
		*m = mark{l.value(), needed}
		s.touched = append(s.touched, at)
		s.bump(l)
		if s.events[at].level == level {
			added++
		} else {
			s.earlier = append(s.earlier, at)
			s.strongest[l.view()] = max(s.strongest[l.view()], at+1)
		}
	}
	return added
}

// collectClause negates the needed bounds, less those that the others imply. The literal
// to assert comes first, and then the one of the level to jump to.
func (s *solver) collectClause(asserting int32) (jump, glue int) {
	negation := func(at int32) literal { return atLeast(s.events[at].view, s.marks[at].value).not() }
	s.clause, glue = append(s.clause[:0], negation(asserting)), 1
	for _, at := range s.earlier {
		s.levelSeen[s.events[at].level] = 2 * s.conflicts
	}
	for _, at := range s.earlier {
		e := &s.events[at]
		if e.view == s.events[asserting].view || s.strongest[e.view] != at+1 || s.isImplied(at, s.marks[at].value, 0) {
			continue
		}
		s.clause = append(s.clause, negation(at))
		if s.levelSeen[e.level] == 2*s.conflicts {
			s.levelSeen[e.level]++
			glue++
		}
		if int(e.level) > jump {
			last := len(s.clause) - 1
			jump, s.clause[1], s.clause[last] = int(e.level), s.clause[last], s.clause[1]
		}
	}
	for _, at := range s.earlier {
		s.strongest[s.events[at].view] = 0
	}
	for _, at := range s.touched {
		s.marks[at].state = unmarked
	}
	s.earlier, s.touched = s.earlier[:0], s.touched[:0]
	return jump, glue
}

// isImplied reports whether a bound follows from needed bounds that came before it (Sörensson and Biere 2009).
func (s *solver) isImplied(at int32, value Ticks, depth int) bool {
	e := &s.events[at]
	if e.reason.rule == byDecision || depth > maxImplicationDepth || s.levelSeen[e.level] < 2*s.conflicts {
		return false
	}
	first := len(s.premises)
	s.explain(atLeast(e.view, value), e.reason, at)
	s.work += len(s.premises) - first
	all := !slices.ContainsFunc(s.premises[first:], func(l literal) bool {
		cause := s.cause(l)
		if cause == noEvent {
			return false
		}
		// A weaker bound on a view does not count: it may be dropped for the very one in question.
		m, strongest := &s.marks[cause], s.strongest[l.view()]-1
		switch {
		case strongest == cause:
			return m.value < l.value() && !s.isImplied(cause, l.value(), depth+1)
		case strongest > cause && strongest < at, m.state == implied && m.value >= l.value():
			return false
		case m.state == notImplied:
			return true
		}
		result := mark{l.value(), notImplied}
		if s.isImplied(cause, l.value(), depth+1) {
			result.state = implied
		}
		s.marks[cause], s.touched = result, append(s.touched, cause)
		return result.state == notImplied
	})
	s.premises = s.premises[:first]
	return all
}
