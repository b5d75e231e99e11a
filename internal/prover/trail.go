package prover

// A reason names the constraint that raised a bound. It is explained only if a conflict needs it.
type reason struct {
	rule rule
	// index and detail mean what the rule makes of them.
	index, detail int32
}

type rule uint8

const (
	byDecision rule = iota
	byClause
	byOption
	byEdge
	byEdgeGuard
	byEdgeFinding
	byPredecessors
	byOverload
	bySum
	byLoadCost
	bySpan
	byPool
)

// An event is one rise of a view's lower bound.
type event struct {
	from, to Ticks
	view     view
	// previous is the view's event before this one, or noEvent.
	previous int32
	level    int32
	reason   reason
}

const noEvent = -1

// trail holds the bounds of all variables, and the events that led to them.
type trail struct {
	lower []Ticks
	// latest is each view's last event, or noEvent. Events at the root are forgotten.
	latest []int32
	events []event
	// levels holds the index of each decision's event.
	levels []int32
	// refused is the literal that could not be set, if failed.
	failed    bool
	refused   literal
	refusedBy reason
}

func (t *trail) holds(l literal) bool { return t.lower[l.view()] >= l.value() }
func (t *trail) fails(l literal) bool { return t.lower[l.view()^1]+l.value() > 0 }
func (t *trail) open(l literal) bool  { return !t.holds(l) && !t.fails(l) }

func (t *trail) upper(v view) Ticks     { return -t.lower[v^1] }
func (t *trail) earliest(p point) Ticks { return t.lower[p.view] + p.offset }
func (t *trail) latestOf(p point) Ticks { return t.upper(p.view) + p.offset }

// set makes a literal hold. It reports false on a conflict.
func (t *trail) set(l literal, why reason) bool {
	v, value := l.view(), l.value()
	if t.lower[v] >= value {
		return true
	}
	if t.lower[v^1]+value > 0 {
		t.failed, t.refused, t.refusedBy = true, l, why
		return false
	}
	t.events = append(t.events, event{t.lower[v], value, v, t.latest[v], int32(len(t.levels)), why})
	t.lower[v], t.latest[v] = value, int32(len(t.events)-1)
	return true
}

// lowerAt is a view's bound before an event.
func (t *trail) lowerAt(v view, at int32) Ticks {
	value := t.lower[v]
	for e := t.latest[v]; e >= at; e = t.events[e].previous {
		value = t.events[e].from
	}
	return value
}

func (t *trail) earliestAt(p point, at int32) Ticks { return t.lowerAt(p.view, at) + p.offset }

func (t *trail) heldAt(l literal, at int32) bool {
	return t.holds(l) && t.lowerAt(l.view(), at) >= l.value()
}

// cause is the event that made a literal hold, or noEvent if it holds at the root.
func (t *trail) cause(l literal) int32 {
	e := t.latest[l.view()]
	for e != noEvent && t.events[e].from >= l.value() {
		e = t.events[e].previous
	}
	return e
}
