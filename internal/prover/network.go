package prover

import (
	"cmp"
	"slices"
)

// network is a model as variables and constraints. Every solver reads it, and none changes it.
type network struct {
	*Model
	// initial holds the bounds of all views. The first timeViews of them are times.
	initial   []Ticks
	timeViews int
	// inARow is the time that all tasks take one after another, from the last time worth waiting for.
	inARow, horizon Ticks
	// bounded says that times have bounds of their own, beyond the edges, and
	// regular that the earliest times are always the cheapest.
	bounded, regular bool

	makespan  view
	intervals []interval
	// tails holds the least time after each task, and chains the first task of its job.
	tails  []Ticks
	chains []int
	// options holds each choice's literals. A rise of view v makes those of excludes[v] fail, but for its own.
	options, excludes [][]literal

	modelClauses []literal
	modelEdges   []edge
	disjunctives []disjunctive
	spans        []span
	pools        []pool
	// The costs of the tasks' slots are the views from slotCosts[0] up to slotCosts[1].
	slotCosts [2]view
	// changeoverTimes has a variable for each task that may pay for a changeover.
	changeoverTimes []view
	// modelSums are the objective, its relaxation and then the loads.
	modelSums []sum
	// loads has a variable for each priced resource, and loadCost their cost in units of costUnit.
	loads    []view
	loadCost view
	costUnit float64

	// candidates are the literals to branch on, and candidateOf gives each variable's plus 1.
	candidates  []candidate
	candidateOf []int32
	// wakes lists by view the propagators that read it: disjunctives, sums, the load cost, spans and pools.
	wakes [][]int32
}

// interval holds a task's variables.
type interval struct {
	start, end point
	// duration is the origin for a task that always takes as long.
	duration view
	present  literal
	shortest Ticks
	uses     []use
	// timed says that its times are candidates, and pauses that it can last longer than a mode's duration.
	timed, pauses bool
}

// use says that a task holds a resource, for at least so long.
type use struct {
	resource int
	holds    literal
	shortest Ticks
}

// A candidate is an option, the order of two tasks, another Boolean, or a time.
type candidate struct {
	literal literal
	// For an order, the literal puts first before second.
	first, second int32
}

func newNetwork(model *Model) *network {
	n := &network{Model: model}
	n.newVariable(0, 0) // the origin
	durations := n.addTimes()
	n.addChoices()
	for task := range n.Tasks {
		n.addModes(task, durations[task])
	}
	n.addSlots()
	for _, p := range n.Precedences {
		n.addPrecedence(p)
	}
	n.measureTails()
	n.findChains()
	n.addResources()
	n.addPools()
	n.addCosts()
	n.index()
	return n
}

func (n *network) newVariable(least, most Ticks) view {
	n.initial, n.excludes = append(n.initial, least, -most), append(n.excludes, nil, nil)
	return view(len(n.initial) - 2)
}

func (n *network) newBoolean() literal { return atLeast(n.newVariable(0, 1), 1) }

func (n *network) require(clause ...literal) {
	if slices.Contains(clause, always) {
		return
	}
	at := len(n.modelClauses)
	n.modelClauses = append(append(n.modelClauses, 0, 0, 0), clause...)
	// A view must not come twice in a clause. The callers repeat none but Booleans.
	stored := n.modelClauses[at+headerSize:]
	slices.Sort(stored)
	size := len(slices.Compact(stored))
	n.modelClauses = n.modelClauses[:at+headerSize+size]
	n.modelClauses[at+sizeAt] = literal(size)
}

// addEdge puts one point at least a lag after another where a guard holds.
func (n *network) addEdge(from, to point, lag Ticks, guard literal) {
	e := edge{from.view, to.view, from.offset + lag - to.offset, guard}
	n.modelEdges = append(n.modelEdges, e, e.mirrored())
}

// allOf gives a literal that holds if all of some literals do.
func (n *network) allOf(literals ...literal) literal {
	literals = slices.DeleteFunc(literals, func(l literal) bool { return l == always })
	switch len(literals) {
	case 0:
		return always
	case 1:
		return literals[0]
	}
	all := n.newBoolean()
	for i, l := range literals {
		literals[i] = l.not()
	}
	n.require(append(literals, all)...)
	return all
}

func (n *network) addPrecedence(p Precedence) {
	first, before, after := &n.Tasks[p.Before], &n.intervals[p.Before], &n.intervals[p.After]
	guard := always
	switch {
	case p.Optional:
		guard = n.allOf(before.present, after.present)
	case first.Choice != n.Tasks[p.After].Choice:
		n.require(before.present.not(), after.present)
		n.require(after.present.not(), before.present)
	}
	n.addEdge(before.end, after.start, p.Lag, guard)
	if p.Exact {
		n.addEdge(after.start, before.end, -p.Lag, guard)
	}
	for _, mode := range first.Modes {
		if mode.Wait > 0 {
			n.addEdge(before.end, after.start, p.Lag+mode.Wait, n.allOf(guard, n.options[first.Choice][mode.Option]))
		}
	}
}

// addTimes makes the time variables, and gives the rising durations that each task can have.
func (n *network) addTimes() (durations [][]Ticks) {
	users := n.users()
	var lastWait, lastSlot Ticks
	for t, task := range n.Tasks {
		var own []Ticks
		for _, mode := range task.Modes {
			own = append(own, n.withSetups(t, mode, users)...)
			n.inARow += mode.Wait
			for _, slot := range mode.Slots {
				lastSlot, n.bounded = max(lastSlot, slot.From, slot.To+slot.Length), true
			}
		}
		slices.Sort(own)
		durations = append(durations, slices.Compact(own))
		n.inARow += slices.Max(durations[t])
		if task.EarlinessWeight > 0 {
			lastWait = max(lastWait, task.Earliest)
		}
	}
	for _, p := range n.Precedences {
		n.inARow += p.Lag
	}
	n.inARow += lastWait
	n.horizon = n.inARow + lastSlot
	n.makespan = n.newVariable(0, n.horizon)
	if n.MaxMakespan != nil {
		n.require(atMost(n.makespan, min(*n.MaxMakespan, n.horizon)))
	}
	for t, own := range durations {
		start := point{view: n.newVariable(0, n.horizon-own[0])}
		end := point{start.view, own[0]}
		pauses := slices.ContainsFunc(n.Tasks[t].Modes, Mode.pauses)
		if len(own) > 1 || pauses {
			end = point{view: n.newVariable(0, n.horizon)}
		}
		n.intervals = append(n.intervals, interval{start: start, end: end, shortest: own[0], pauses: pauses})
	}
	n.timeViews = len(n.initial)
	return durations
}

// measureTails finds the least time from each task's end to the makespan, by the precedences alone.
func (n *network) measureTails() {
	n.tails = make([]Ticks, len(n.Tasks))
	for changed := true; changed; {
		changed = false
		for _, p := range slices.Backward(n.Precedences) {
			tail := p.Lag + n.intervals[p.After].shortest + n.tails[p.After]
			if !p.Optional && tail > n.tails[p.Before] {
				n.tails[p.Before], changed = tail, true
			}
		}
	}
}

// index builds the tables that go by view.
func (n *network) index() {
	slices.SortStableFunc(n.modelEdges, func(a, b edge) int { return cmp.Compare(a.from, b.from) })
	views := len(n.initial)
	n.candidateOf, n.wakes = make([]int32, views/2), make([][]int32, views)
	for i, c := range n.candidates {
		n.candidateOf[c.literal.view()/2] = int32(i + 1)
	}
	var propagator int32
	wake := func(views ...view) {
		for _, v := range views {
			if own := n.wakes[v]; v > origin^1 && (len(own) == 0 || own[len(own)-1] != propagator) {
				n.wakes[v] = append(own, propagator)
			}
		}
	}
	for _, d := range n.disjunctives {
		for _, m := range d.members {
			wake(m.start.view, m.negatedEnd.view, m.present.view(), m.duration)
		}
		for _, l := range d.before {
			wake(l.view())
		}
		propagator++
	}
	for _, sum := range n.modelSums {
		for _, term := range sum.terms {
			wake(term.view)
		}
		for _, options := range sum.choices {
			for _, o := range options {
				wake(o.option.not().view())
			}
		}
		propagator++
	}
	for _, load := range n.loads {
		wake(load, load^1)
	}
	for i := range n.spans {
		propagator++
		wake(n.spans[i].inputs()...)
	}
	for _, p := range n.pools {
		propagator++
		for _, m := range p {
			wake(m.start.view, m.start.view^1, m.end.view, m.end.view^1, m.holds.view())
		}
	}
}
