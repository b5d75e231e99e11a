package flowdata

import (
	"cmp"
	"slices"
)

// Line is a classic flow shop in whole ticks. Durations are rounded down, so a
// bound in ticks holds for the true times.
type Line struct {
	Jobs, Machines int
	Ticks          []int32 // by operation
	Tick           float64 // the length of one
}

// maxTicks bounds the sum of all durations, and leaves room to add two such sums.
const maxTicks = 1 << 29

// Line runs each machine at one pace. Where all durations are multiples of a
// power of ten that is the tick, and bounds are as sharp as whole numbers make them.
func (s *Shop) Line(paces []float64) *Line {
	durations, total := make([]float64, len(s.Mean)), 0.0
	for op, time := range s.Mean {
		durations[op] = time * paces[op%s.Machines]
		total += durations[op]
	}
	l := &Line{Jobs: s.Jobs, Machines: s.Machines, Ticks: make([]int32, len(durations))}
	for tick := paces[0]; total/tick <= maxTicks; tick /= 10 {
		if l.measure(durations, tick) {
			return l
		}
	}
	l.measure(durations, max(total/maxTicks, 1e-300))
	return l
}

// measure sets the ticks, and reports whether they are exact.
func (l *Line) measure(durations []float64, tick float64) (exact bool) {
	const rounding = 1e-14
	l.Tick, exact = tick, true
	for op, duration := range durations {
		count := duration / tick
		l.Ticks[op] = int32(count * (1 + rounding))
		exact = exact && count*(1-rounding) <= float64(l.Ticks[op])
	}
	return exact
}

// FastestLine runs each machine at its first option.
func (m *Menu) FastestLine() *Line {
	paces := make([]float64, m.Machines)
	for machine, options := range m.Options {
		paces[machine] = options[0].Pace
	}
	return m.Line(paces)
}

// Times gives a job's durations, by machine.
func (l *Line) Times(job int) []int32 { return l.Ticks[job*l.Machines:][:l.Machines] }

// Makespan is that of an order, in ticks.
func (l *Line) Makespan(order []int) int32 {
	free := make([]int32, l.Machines)
	for _, job := range order {
		Forward(free, free, l.Times(job))
	}
	return free[l.Machines-1]
}

// SortedJobs lists the jobs by a falling sum of their times, weighted by machine.
func (l *Line) SortedJobs(weight func(machine int) int) []int {
	order, keys := make([]int, l.Jobs), make([]int64, l.Jobs)
	for job := range order {
		order[job] = job
		for machine, time := range l.Times(job) {
			keys[job] += int64(weight(machine)) * int64(time)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[b], keys[a]) })
	return order
}

// QuickOrder is the better of the given order and Palmer's, in which jobs that
// grow longer down the line go first.
func (l *Line) QuickOrder() []int {
	given := l.SortedJobs(func(int) int { return 0 })
	bySlope := l.SortedJobs(func(machine int) int { return 2*machine - l.Machines + 1 })
	if l.Makespan(given) < l.Makespan(bySlope) {
		return given
	}
	return bySlope
}

// Forward sets ends to a job's ends on machines that are free at the given times.
func Forward(ends, free, times []int32) {
	var end int32
	ends, free = ends[:len(times)], free[:len(times)]
	for machine, time := range times {
		end = max(end, free[machine]) + time
		ends[machine] = end
	}
}
