package prover

import (
	"maps"
	"slices"
)

// addResources gives each two tasks that may share a resource a literal for each order. The
// literal serves all their resources, so that what is learned on one machine holds on another.
func (n *network) addResources() {
	orders := map[[2]int]literal{}
	n.orderByPrecedences(orders)
	for r, tasks := range n.users() {
		count := len(tasks)
		forward := disjunctive{before: slices.Repeat([]literal{never}, count*count)}
		backward := disjunctive{before: slices.Clone(forward.before)}
		for i, task := range tasks {
			iv := &n.intervals[task]
			use := iv.uses[slices.IndexFunc(iv.uses, func(u use) bool { return u.resource == r })]
			m := member{task, iv.start, iv.end.negated(), use.holds, max(use.shortest, iv.shortest), iv.duration}
			for j, other := range forward.members {
				earlier, later := n.separate(orders, other, m)
				forward.before[i*count+j], forward.before[j*count+i] = earlier, later
				backward.before[i*count+j], backward.before[j*count+i] = later, earlier
			}
			forward.members, forward.byStart = append(forward.members, m), append(forward.byStart, int32(i))
			m.start, m.negatedEnd = m.negatedEnd, m.start
			backward.members, backward.byStart = append(backward.members, m), append(backward.byStart, int32(i))
		}
		n.disjunctives = append(n.disjunctives, forward, backward)
		if n.Resources[r].Setup != nil {
			n.addSetups(r, &forward)
			n.forbidCycles(&forward)
		}
		if n.Resources[r].Changeovers != nil {
			n.addChangeovers(r, &forward, tasks)
			n.forbidCycles(&forward)
		}
	}
}

// orderByPrecedences fixes the order of the tasks that a chain of precedences joins.
func (n *network) orderByPrecedences(orders map[[2]int]literal) {
	successors := make([][]int, len(n.Tasks))
	for _, p := range n.Precedences {
		if !p.Optional {
			successors[p.Before] = append(successors[p.Before], p.After)
		}
	}
	var reach func(first, task int)
	reach = func(first, task int) {
		for _, next := range successors[task] {
			if _, known := orders[[2]int{first, next}]; !known {
				orders[[2]int{first, next}], orders[[2]int{next, first}] = always, never
				reach(first, next)
			}
		}
	}
	for task := range n.Tasks {
		reach(task, task)
	}
	// Two tasks of no length at one moment may change over in either order.
	if slices.ContainsFunc(n.Resources, func(r Resource) bool { return r.Changeovers != nil }) {
		maps.DeleteFunc(orders, func(pair [2]int, _ literal) bool {
			return n.intervals[pair[0]].shortest+n.intervals[pair[1]].shortest == 0
		})
	}
}

// separate keeps two members of a resource apart, and gives the literals that put a first and b first.
func (n *network) separate(orders map[[2]int]literal, a, b member) (aFirst, bFirst literal) {
	if n.exclusive(a.task, b.task) {
		return never, never
	}
	aFirst, known := orders[[2]int{a.task, b.task}]
	bFirst = orders[[2]int{b.task, a.task}]
	if !known {
		aFirst = n.newOrder(a.task, b.task)
		bFirst = aFirst.not()
		if !n.alwaysMeet(a.task, b.task) {
			bFirst = n.newOrder(b.task, a.task)
			n.require(aFirst.not(), bFirst.not())
		}
		orders[[2]int{a.task, b.task}], orders[[2]int{b.task, a.task}] = aFirst, bFirst
		n.addEdge(n.intervals[a.task].end, n.intervals[b.task].start, 0, aFirst)
		n.addEdge(n.intervals[b.task].end, n.intervals[a.task].start, 0, bFirst)
	}
	if bFirst != aFirst.not() {
		n.require(a.present.not(), b.present.not(), aFirst, bFirst)
	}
	return aFirst, bFirst
}

func (n *network) newOrder(first, second int) literal {
	order := n.newBoolean()
	n.candidates = append(n.candidates, candidate{order, int32(first), int32(second)})
	return order
}

// exclusive reports whether two tasks are never both present.
func (n *network) exclusive(a, b int) bool {
	first, second := &n.Tasks[a], &n.Tasks[b]
	return first.Choice == second.Choice && !slices.ContainsFunc(first.Modes, func(mode Mode) bool {
		return slices.ContainsFunc(second.Modes, func(other Mode) bool { return other.Option == mode.Option })
	})
}

func (n *network) alwaysMeet(a, b int) bool {
	return slices.ContainsFunc(n.intervals[a].uses, func(u use) bool {
		return u.holds == always && slices.ContainsFunc(n.intervals[b].uses, func(other use) bool {
			return other.holds == always && other.resource == u.resource
		})
	})
}
