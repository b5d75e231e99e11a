package prover

import "slices"

// A visit is a member of a resource in one of its families.
type visit struct {
	member, task, family int
	shortest             Ticks
	holds                literal
}

func (m *Model) visits(r int, tasks []int) (all []visit) {
	for member, t := range tasks {
		first := len(all)
		for _, mode := range m.Tasks[t].Modes {
			switch at := slices.IndexFunc(all[first:], func(v visit) bool { return v.family == mode.Family }); {
			case !slices.Contains(mode.Resources, r):
			case at < 0:
				all = append(all, visit{member: member, task: t, family: mode.Family, shortest: mode.Duration})
			default:
				all[first+at].shortest = min(all[first+at].shortest, mode.Duration)
			}
		}
	}
	return all
}

// needNeighbours finds the families for which it matters what comes straight before them: their changeover is
// paid for, or a detour by another task can be quicker. The others need only keep their distance from all before.
func (m *Model) needNeighbours(c *Changeovers, visits []visit) map[int]bool {
	shortest, families := map[int]Ticks{}, []int{}
	for _, v := range visits {
		if known, seen := shortest[v.family]; !seen || v.shortest < known {
			shortest[v.family] = v.shortest
		}
		if !slices.Contains(families, v.family) {
			families = append(families, v.family)
		}
	}
	// into[b][a] is the time from family a to b. The last entry is from the beginning.
	into, needs := make([][]Ticks, len(families)), map[int]bool{}
	for b, to := range families {
		for _, from := range families {
			into[b] = append(into[b], c.Time(from, to))
		}
		needs[to] = m.ChangeoverWeight > 0 && max(c.Time(NoFamily, to), slices.Max(into[b])) > 0
		into[b] = append(into[b], c.FirstStart(to))
	}
	for target, to := range families {
		for detour := 0; detour < len(families) && !needs[to]; detour++ {
			onward := shortest[families[detour]] + into[target][detour]
			for from, direct := range into[target] {
				if direct > into[detour][from]+onward {
					needs[to] = true
				}
			}
		}
	}
	return needs
}

func (m *Model) changeoverSize(r int, tasks []int) int {
	// Each ordered pair has a literal, a clause and an edge, and often a span.
	const clausesPerPair = 4
	visits := m.visits(r, tasks)
	size := clausesPerPair * len(visits) * len(visits)
	if size > MaxSize {
		return size
	}
	needs := m.needNeighbours(m.Resources[r].Changeovers, visits)
	for _, v := range visits {
		if needs[v.family] || v.shortest == 0 {
			size += len(tasks) * len(tasks)
		}
	}
	return size
}

func (n *network) addChangeovers(r int, d *disjunctive, tasks []int) {
	c, visits := n.Resources[r].Changeovers, n.visits(r, tasks)
	byTask := map[int][]visit{}
	for i, v := range visits {
		visits[i].holds = d.members[v.member].present
		inFamily := func(mode Mode) bool { return mode.Family == v.family && slices.Contains(mode.Resources, r) }
		if slices.ContainsFunc(visits, func(other visit) bool { return other.task == v.task && other.family != v.family }) {
			visits[i].holds = n.anyOf(&n.Tasks[v.task], inFamily)
		}
		byTask[v.task] = append(byTask[v.task], visits[i])
	}
	needs := n.needNeighbours(c, visits)
	for _, to := range visits {
		if needs[to.family] {
			n.addChangeoverFromNeighbour(c, n.addPredecessors(d, to.member), byTask, to)
			continue
		}
		n.require(to.holds.not(), n.intervals[to.task].start.atLeast(min(c.FirstStart(to.family), n.horizon+1)))
		for _, from := range visits {
			if order := d.order(from.member, to.member); order != never {
				n.addChangeover(c, from, to, order, from.holds, to.holds)
			}
		}
	}
}

// addChangeover keeps two visits apart where some conditions all hold.
func (n *network) addChangeover(c *Changeovers, from, to visit, conditions ...literal) {
	time := min(c.Time(from.family, to.family), n.horizon+1)
	if time == 0 {
		return
	}
	end, start, guard := n.intervals[from.task].end, n.intervals[to.task].start, n.allOf(conditions...)
	n.addEdge(end, start, time, guard)
	if c.Slots != nil {
		sp := newSpan(end, start, guard)
		sp.ways = []spanWay{{guard, c.Slots(time)}}
		n.spans = append(n.spans, sp)
	}
}

func (n *network) addChangeoverFromNeighbour(c *Changeovers, before []predecessor, byTask map[int][]visit, to visit) {
	// A predecessor's literal says that both tasks are on the resource, which settles the family if there is one.
	given := func(v visit) literal {
		if len(byTask[v.task]) == 1 {
			return always
		}
		return v.holds
	}
	capped := func(from int) Ticks { return min(c.Time(from, to.family), n.horizon) }
	paid, least := n.newVariable(0, n.horizon), []rise{{before[0].literal, capped(NoFamily)}}
	first := n.intervals[to.task].start.atLeast(min(c.FirstStart(to.family), n.horizon+1))
	n.require(before[0].literal.not(), given(to).not(), first)
	for _, p := range before[1:] {
		shortest := n.horizon
		for _, from := range byTask[p.task] {
			n.addChangeover(c, from, to, p.literal, given(from), given(to))
			shortest = min(shortest, capped(from.family))
			if given(from) != always {
				n.require(p.literal.not(), from.holds.not(), to.holds.not(), atLeast(paid, capped(from.family)))
			}
		}
		least = append(least, rise{p.literal, shortest})
	}
	n.requireRise(paid, to.holds, least)
	n.changeoverTimes = append(n.changeoverTimes, paid)
}
