package prover

import (
	"cmp"
	"slices"
)

func (n *network) addChoices() {
	for _, costs := range n.Choices {
		options := []literal{always}
		if len(costs) > 1 {
			options = options[:0]
			for range costs {
				options = append(options, n.newBoolean())
				n.candidates = append(n.candidates, candidate{options[len(options)-1], NoTask, NoTask})
			}
			n.require(options...)
			for _, option := range options {
				n.excludes[option.view()] = options
			}
		}
		n.options = append(n.options, options)
	}
}

// anyOf gives a literal that holds if a task takes one of the wanted modes.
func (n *network) anyOf(task *Task, wanted func(Mode) bool) literal {
	var options []literal
	for _, mode := range task.Modes {
		if wanted(mode) {
			options = append(options, n.options[task.Choice][mode.Option])
		}
	}
	switch len(options) {
	case len(n.options[task.Choice]):
		return always
	case 1:
		return options[0]
	}
	some := n.newBoolean()
	n.candidates = append(n.candidates, candidate{some, NoTask, NoTask})
	isWanted := func(option literal) bool { return slices.Contains(options, option) }
	n.excludes[some.view()] = slices.DeleteFunc(slices.Clone(n.options[task.Choice]), isWanted)
	n.require(append(options, some.not())...)
	for _, option := range options {
		n.require(option.not(), some)
	}
	return some
}

// addModes ties a task's presence, resources and duration to its choice. A task
// may last longer than it must, which is as good as starting later.
func (n *network) addModes(t int, durations []Ticks) {
	task, iv := &n.Tasks[t], &n.intervals[t]
	iv.present = n.anyOf(task, func(Mode) bool { return true })
	if !slices.ContainsFunc(n.Precedences, func(p Precedence) bool { return p.Before == t && !p.Optional }) {
		n.addEdge(iv.end, point{view: n.makespan}, 0, iv.present)
	}
	for _, mode := range task.Modes {
		for _, r := range mode.Resources {
			if at := slices.IndexFunc(iv.uses, func(u use) bool { return u.resource == r }); at >= 0 {
				iv.uses[at].shortest = min(iv.uses[at].shortest, mode.Duration)
				continue
			}
			holds := n.anyOf(task, func(m Mode) bool { return slices.Contains(m.Resources, r) })
			iv.uses = append(iv.uses, use{r, holds, mode.Duration})
		}
	}
	if len(durations) == 1 {
		if iv.end.view != iv.start.view {
			n.addEdge(iv.start, iv.end, durations[0], always)
		}
		return
	}
	iv.duration = n.newVariable(durations[0], durations[len(durations)-1])
	for _, duration := range slices.Backward(durations) {
		n.addEdge(iv.start, iv.end, duration, atLeast(iv.duration, duration))
	}
	var ways []rise
	for _, mode := range task.Modes {
		ways = append(ways, rise{n.options[task.Choice][mode.Option], mode.Duration})
	}
	n.requireRise(iv.duration, iv.present, ways)
}

// rise is one reason for a view to reach a value.
type rise struct {
	literal literal
	value   Ticks
}

// requireRise makes a view, where a condition holds, as high as a way that holds, and as the lowest way left.
func (n *network) requireRise(v view, condition literal, ways []rise) {
	slices.SortStableFunc(ways, func(a, b rise) int { return cmp.Compare(a.value, b.value) })
	lower := []literal{condition.not()}
	for i, way := range ways {
		high := atLeast(v, way.value)
		n.require(condition.not(), way.literal.not(), high)
		if i == 0 || way.value > ways[i-1].value {
			n.require(append(lower, high)...)
		}
		lower = append(lower, way.literal)
	}
}
