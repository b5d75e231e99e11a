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

// addSetups gives each task a literal for each task that may come straight before it. Those
// fail as the orders rule them out, so setups need not keep the triangle inequality.
func (n *network) addSetups(r int, d *disjunctive) {
	count := len(d.members)
	before := func(a, b int) literal { return d.before[b*count+a] }
	for i, m := range d.members {
		iv, first := &n.intervals[m.task], n.newBoolean()
		setups := []lengthening{{first, n.Resources[r].Setup(NoTask, m.task)}}
		n.require(first.not(), m.present)
		for j, other := range d.members {
			if j == i || before(j, i) == never {
				continue
			}
			next := n.newBoolean()
			setups = append(setups, lengthening{next, n.Resources[r].Setup(other.task, m.task)})
			n.require(first.not(), other.present.not(), before(j, i).not())
			n.require(next.not(), m.present)
			n.require(next.not(), other.present)
			n.require(next.not(), before(j, i))
			for k, between := range d.members {
				if k == i || k == j {
					continue
				}
				n.require(next.not(), between.present.not(), before(j, k).not(), before(k, i).not())
				// Only tasks of no length could stand in a cycle.
				if m.shortest+other.shortest+between.shortest == 0 {
					n.require(before(j, k).not(), before(k, i).not(), before(i, j).not())
				}
			}
		}
		n.addSetupDurations(iv, &n.Tasks[m.task], r, m.present, setups)
	}
}

func (n *network) addSetupDurations(iv *interval, task *Task, r int, present literal, setups []lengthening) {
	some := []literal{present.not()}
	for _, setup := range setups {
		some = append(some, setup.literal)
	}
	n.require(some...)
	for _, mode := range task.Modes {
		if iv.duration == origin || !slices.Contains(mode.Resources, r) {
			continue
		}
		ways := slices.Clone(setups)
		for i := range ways {
			ways[i].duration += mode.Duration
		}
		n.requireDuration(iv, n.options[task.Choice][mode.Option], ways)
	}
}
