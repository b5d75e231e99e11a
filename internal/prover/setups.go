package prover

import "slices"

// withSetups lists the durations of a mode after each task that can come before it.
func (m *Model) withSetups(task int, mode Mode, users [][]int) []Ticks {
	for _, r := range mode.Resources {
		if setup := m.Resources[r].Setup; setup != nil {
			durations := []Ticks{mode.Duration + setup(NoTask, task)}
			for _, before := range users[r] {
				if before != task {
					durations = append(durations, mode.Duration+setup(before, task))
				}
			}
			return durations
		}
	}
	return []Ticks{mode.Duration}
}

func (n *network) addSetups(r int, d *disjunctive) {
	for i, m := range d.members {
		var setups []rise
		for _, p := range n.addPredecessors(d, i) {
			setups = append(setups, rise{p.literal, n.Resources[r].Setup(p.task, m.task)})
		}
		iv, task := &n.intervals[m.task], &n.Tasks[m.task]
		for _, mode := range task.Modes {
			if iv.duration == origin || !slices.Contains(mode.Resources, r) {
				continue
			}
			ways := slices.Clone(setups)
			for i := range ways {
				ways[i].value += mode.Duration
			}
			n.requireRise(iv.duration, n.options[task.Choice][mode.Option], ways)
		}
	}
}

// predecessor says that a task, or NoTask, comes straight before another.
type predecessor struct {
	task    int
	literal literal
}

// addPredecessors gives a member a literal for each task that may come straight before it. Those
// fail as the orders rule them out, so setups need not keep the triangle inequality.
func (n *network) addPredecessors(d *disjunctive, i int) []predecessor {
	m, first := d.members[i], n.newBoolean()
	all, some := []predecessor{{NoTask, first}}, []literal{m.present.not(), first}
	n.require(first.not(), m.present)
	for j, other := range d.members {
		if j == i || d.order(j, i) == never {
			continue
		}
		next := n.newBoolean()
		all, some = append(all, predecessor{other.task, next}), append(some, next)
		n.require(first.not(), other.present.not(), d.order(j, i).not())
		n.require(next.not(), m.present)
		n.require(next.not(), other.present)
		n.require(next.not(), d.order(j, i))
		for k, between := range d.members {
			if k != i && k != j {
				n.require(next.not(), between.present.not(), d.order(j, k).not(), d.order(k, i).not())
			}
		}
	}
	n.require(some...)
	return all
}

// forbidCycles is for the tasks of no length, since only they could stand in one.
func (n *network) forbidCycles(d *disjunctive) {
	var instant []int
	for i, m := range d.members {
		if m.shortest == 0 {
			instant = append(instant, i)
		}
	}
	for at, i := range instant {
		for _, j := range instant[:at] {
			for _, k := range instant[:at] {
				n.require(d.order(i, j).not(), d.order(j, k).not(), d.order(k, i).not())
			}
		}
	}
}
