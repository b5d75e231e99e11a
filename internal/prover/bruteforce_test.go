package prover

import (
	"math"
	"math/rand/v2"
	"slices"
)

// drawModel makes a tiny model with every feature: routes, modes with one or two resources, no time at all,
// lags, setups that break the triangle inequality, windows, a limit on the makespan and costs that fall with a load.
func drawModel(rng *rand.Rand, mostTasks int) *Model {
	sometimes := func(n int) int { return rng.IntN(2) * rng.IntN(n) }
	m := &Model{MakespanWeight: float64(rng.IntN(3)), Resources: make([]Resource, 1+rng.IntN(3))}
	m.Granularity = float64(rng.IntN(2))
	longest := 1 + rng.IntN(7)
	drawMode := func(option int) Mode {
		resources := rng.Perm(len(m.Resources))[:min(len(m.Resources), 1+sometimes(2))]
		return Mode{Option: option, Duration: Ticks(min(rng.IntN(longest+1)+rng.IntN(2), longest)), Resources: resources}
	}
	chain := func(task Task, follows bool) {
		m.Tasks = append(m.Tasks, task)
		if follows {
			last := len(m.Tasks) - 1
			m.Precedences = append(m.Precedences, Precedence{Before: last - 1, After: last, Lag: Ticks(sometimes(3))})
		}
	}
	for present, wanted := 0, 1+rng.IntN(mostTasks); present < wanted; {
		steps := min(1+rng.IntN(2), wanted-present)
		present += steps
		if rng.IntN(4) == 0 {
			m.Choices = append(m.Choices, []float64{float64(sometimes(5)), float64(sometimes(5))})
			for step := range 2 * steps {
				chain(Task{Choice: len(m.Choices) - 1, Modes: []Mode{drawMode(step / steps)}}, step%steps > 0)
			}
			continue
		}
		for step := range steps {
			task, costs := Task{Choice: len(m.Choices)}, []float64{}
			for option := range 1 + sometimes(3) {
				task.Modes, costs = append(task.Modes, drawMode(option)), append(costs, float64(sometimes(3)))
			}
			task.Earliest, task.EarlinessWeight = Ticks(rng.IntN(12)), float64(sometimes(4))
			task.Latest, task.TardinessWeight = task.Earliest+Ticks(sometimes(4)), float64(sometimes(4))
			m.Choices = append(m.Choices, costs)
			chain(task, step > 0)
		}
	}
	if rng.IntN(3) == 0 {
		setups := make([]Ticks, (len(m.Tasks)+1)*len(m.Tasks))
		for i := range setups {
			setups[i] = Ticks(sometimes(6))
		}
		m.Resources[0].Setup = func(before, task int) Ticks { return setups[(before+1)*len(m.Tasks)+task] }
	}
	if rng.IntN(5) == 0 {
		m.MaxMakespan = new(Ticks(rng.IntN(20)))
	}
	if rng.IntN(4) == 0 {
		m.LoadCost = drawLoadCost(rng)
	}
	return m
}

// drawLoadCost prices the load of the first resource by a table that rises on the whole.
func drawLoadCost(rng *rand.Rand) *LoadCost {
	const heaviest = 512
	slope, table := float64(rng.IntN(2)), make([]float64, heaviest)
	for load := range table {
		table[load] = slope*float64(load) + float64(rng.IntN(4))
	}
	bound := func(least, most []Ticks) float64 { return slices.Min(table[least[0] : most[0]+1]) }
	return &LoadCost{
		Steps: [][]Ticks{{2, 3, 7}}, Slopes: []float64{slope}, Most: 2 * heaviest,
		NewBound: func() func(least, most []Ticks) float64 { return bound },
	}
}

// leastCost tries every option, every order of the tasks, and every time until which each early task waits.
func leastCost(m *Model) float64 {
	b := bruteForce{Model: m, best: math.Inf(1), options: make([]int, len(m.Choices)), ends: make([]Ticks, len(m.Tasks))}
	b.choose(0)
	return b.best
}

type bruteForce struct {
	*Model
	best    float64
	options []int
	ends    []Ticks
}

func (b *bruteForce) choose(choice int) {
	if choice < len(b.Choices) {
		for option := range b.Choices[choice] {
			b.options[choice] = option
			b.choose(choice + 1)
		}
		return
	}
	var waiting []int
	for t := range b.Tasks {
		if b.Tasks[t].mode(b.options) != nil {
			waiting = append(waiting, t)
		}
	}
	b.place(waiting, slices.Repeat([]int{NoTask}, len(b.Resources)), 0, b.fixedCost(b.options))
}

func (m *Model) fixedCost(options []int) (cost float64) {
	for choice, option := range options {
		cost += m.Choices[choice][option]
	}
	if m.LoadCost == nil {
		return cost
	}
	load := []Ticks{0}
	for t := range m.Tasks {
		if mode := m.Tasks[t].mode(options); mode != nil && slices.Contains(mode.Resources, 0) {
			load[0] += mode.Duration
		}
	}
	return cost + m.LoadCost.NewBound()(load, load)
}

func (t *Task) cost(end Ticks) float64 {
	return t.EarlinessWeight*float64(max(0, t.Earliest-end)) + t.TardinessWeight*float64(max(0, end-t.Latest))
}

// soonestEnd is when a task can end, given the ends of those before it and the last task on each resource.
func (m *Model) soonestEnd(t int, mode *Mode, ends []Ticks, last []int) Ticks {
	start, duration := Ticks(0), mode.Duration
	for _, p := range m.Precedences {
		if p.After == t {
			start = max(start, ends[p.Before]+p.Lag)
		}
	}
	for _, r := range mode.Resources {
		if last[r] != NoTask {
			start = max(start, ends[last[r]])
		}
		if setup := m.Resources[r].Setup; setup != nil {
			duration += setup(last[r], t)
		}
	}
	return start + duration
}

func (b *bruteForce) place(waiting, last []int, makespan Ticks, cost float64) {
	total := cost + b.MakespanWeight*float64(makespan)
	if total >= b.best || b.MaxMakespan != nil && makespan > *b.MaxMakespan {
		return
	}
	if len(waiting) == 0 {
		b.best = total
	}
	for i, t := range waiting {
		blocks := func(p Precedence) bool { return p.After == t && slices.Contains(waiting, p.Before) }
		if slices.ContainsFunc(b.Precedences, blocks) {
			continue
		}
		task, mode := &b.Tasks[t], b.Tasks[t].mode(b.options)
		rest, next := slices.Delete(slices.Clone(waiting), i, i+1), slices.Clone(last)
		for _, r := range mode.Resources {
			next[r] = t
		}
		soonest := b.soonestEnd(t, mode, b.ends, last)
		for end := soonest; end == soonest || task.EarlinessWeight > 0 && end <= task.Earliest; end++ {
			b.ends[t] = end
			b.place(rest, next, max(makespan, end), cost+task.cost(end))
		}
	}
}

// costOf checks a solution, and gives its cost or, if it breaks a rule, NaN.
func costOf(m *Model, s *Solution) float64 {
	cost, makespan := m.fixedCost(s.Options), Ticks(0)
	for t := range m.Tasks {
		mode := m.Tasks[t].mode(s.Options)
		if mode == nil {
			continue
		}
		last := slices.Repeat([]int{NoTask}, len(m.Resources))
		for _, r := range mode.Resources {
			switch at := slices.Index(s.Sequences[r], t); {
			case at < 0:
				return math.NaN()
			case at > 0:
				last[r] = s.Sequences[r][at-1]
			}
		}
		if s.Ends[t] < m.soonestEnd(t, mode, s.Ends, last) || m.MaxMakespan != nil && s.Ends[t] > *m.MaxMakespan {
			return math.NaN()
		}
		cost, makespan = cost+m.Tasks[t].cost(s.Ends[t]), max(makespan, s.Ends[t])
	}
	return cost + m.MakespanWeight*float64(makespan)
}
