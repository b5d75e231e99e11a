package simd

// Vec holds one number for each of Width schedules that are searched side by
// side. A row is a Vec for each machine.
type Vec [Width]float32

// Direction is the way in which a row is passed through.
type Direction int

// Forward gives heads, from the first machine on. Backward gives tails.
const (
	Forward  Direction = 1
	Backward Direction = -1
)

func (d Direction) first(machines int) int {
	if d == Forward {
		return 0
	}
	return machines - 1
}

// Extend sets a row of heads or tails from the one before it and a job's durations.
func Extend(row, before, durations []Vec, direction Direction) {
	before, durations = before[:len(row)], durations[:len(row)]
	if hasAVX2 {
		at := direction.first(len(row))
		extendAVX2(&row[at], &before[at], &durations[at], len(row), direction)
	} else {
		extendPortable(row, before, durations, direction)
	}
}

// Place is each schedule's best new place for a job, as a number of steps from
// the old one; 0 while none has a makespan below the first value of Makespan.
type Place struct{ Makespan, Steps Vec }

// Slide moves a job one step past another, and reports whether that is the best
// place yet in any schedule. It is Extend(row, before, passed), followed by the
// moved job and then by the tails or heads in beyond. row may be before.
func Slide(best *Place, steps float32, row, before, passed, moved, beyond []Vec, direction Direction) bool {
	machines := len(row)
	before, passed, moved, beyond = before[:machines], passed[:machines], moved[:machines], beyond[:machines]
	if !hasAVX2 {
		return slidePortable(best, steps, row, before, passed, moved, beyond, direction)
	}
	at := direction.first(machines)
	return slideAVX2(best, &row[at], &before[at], &passed[at], &moved[at], &beyond[at], machines, direction, steps)
}

// SwapFrom exchanges a and b in the schedules whose job moves at least so many steps.
func SwapFrom(best *Place, steps float32, a, b []Vec) {
	b = b[:len(a)]
	if hasAVX2 {
		swapFromAVX2(best, &a[0], &b[0], len(a), steps)
	} else {
		swapFromPortable(best, steps, a, b)
	}
}

// Speed is one that ChangeSpeeds tries for an operation.
type Speed struct{ Pace, Rate float32 }

// State is that of the schedules' annealing.
type State struct {
	// TimePerCost is the makespan that is worth one unit of cost. No move may reach Deadline.
	Temperature, TimePerCost, Deadline Vec
	// ChangeSpeeds sets Makespan, and adds the change in the operations' costs to CostChange.
	Makespan, CostChange Vec
}

// Job is a job in its place, as ChangeSpeeds takes it. All are rows.
type Job struct {
	// Heads are the ends of the job before, and Next the tails of the job after.
	Heads, Next []Vec
	// Cells are three rows: the durations, the times at factor 1, and the costs.
	Cells []Vec
	// Ends receives the job's own ends. Scratch is two rows.
	Ends, Scratch []Vec
}

// ChangeSpeeds tries a speed for each of a job's operations, and accepts it by the rule of Metropolis. variates holds
// exponential random numbers, Width for each machine.
func ChangeSpeeds(state *State, job *Job, speeds []Speed, variates []float32) {
	machines := len(speeds)
	_, _, _ = job.Heads[machines-1], job.Next[machines-1], job.Ends[machines-1]
	_, _, _ = job.Cells[3*machines-1], job.Scratch[2*machines-1], variates[Width*machines-1]
	if hasAVX2 {
		changeSpeedsAVX2(state, job, &speeds[0], &variates[0], machines)
	} else {
		changeSpeedsPortable(state, job, speeds, variates)
	}
}

// larger is max without its care for NaN, which costs more than the rest of these loops.
func larger(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func extendPortable(row, before, durations []Vec, direction Direction) {
	var end Vec
	machine := direction.first(len(row))
	for range row {
		for lane := range end {
			end[lane] = larger(end[lane], before[machine][lane]) + durations[machine][lane]
		}
		row[machine] = end
		machine += int(direction)
	}
}

func slidePortable(
	best *Place, steps float32, row, before, passed, moved, beyond []Vec, direction Direction,
) (better bool) {
	extendPortable(row, before, passed, direction)
	var end, makespan Vec
	machine := direction.first(len(row))
	for range row {
		for lane := range end {
			end[lane] = larger(end[lane], row[machine][lane]) + moved[machine][lane]
			makespan[lane] = larger(makespan[lane], end[lane]+beyond[machine][lane])
		}
		machine += int(direction)
	}
	for lane, length := range makespan {
		if length < best.Makespan[lane] {
			best.Makespan[lane], best.Steps[lane], better = length, steps, true
		}
	}
	return better
}

func swapFromPortable(best *Place, steps float32, a, b []Vec) {
	for lane, taken := range best.Steps {
		for i := 0; taken >= steps && i < len(a); i++ {
			a[i][lane], b[i][lane] = b[i][lane], a[i][lane]
		}
	}
}

// changeSpeedsPortable prices a change in constant time: a path that avoids an operation
// enters the job below it or leaves the job above it.
func changeSpeedsPortable(state *State, job *Job, speeds []Speed, variates []float32) {
	machines := len(speeds)
	durations, times, costs := job.Cells[:machines], job.Cells[machines:], job.Cells[2*machines:]
	entering, needed := job.Scratch[:machines], job.Scratch[machines:]
	for lane := range Width {
		var tail, makespan, end, leaving float32
		for machine := machines - 1; machine >= 0; machine-- {
			entering[machine][lane], needed[machine][lane] = makespan, larger(tail, job.Next[machine][lane])
			tail = needed[machine][lane] + durations[machine][lane]
			makespan = larger(makespan, job.Heads[machine][lane]+tail)
		}
		for machine, speed := range speeds {
			duration, cost := float32(times[machine][lane]*speed.Pace), float32(times[machine][lane]*speed.Rate)
			extra := cost - costs[machine][lane]
			threshold := float32(state.Temperature[lane] * variates[machine*Width+lane])
			allowance := float32((threshold - extra) * state.TimePerCost[lane])
			start := larger(end, job.Heads[machine][lane])
			changed := larger(larger(start+(needed[machine][lane]+duration), entering[machine][lane]), leaving)
			if changed < makespan+allowance && changed < state.Deadline[lane] {
				makespan, durations[machine][lane], costs[machine][lane] = changed, duration, cost
				state.CostChange[lane] += extra
			}
			end = start + durations[machine][lane]
			job.Ends[machine][lane], leaving = end, larger(leaving, end+job.Next[machine][lane])
		}
		state.Makespan[lane] = makespan
	}
}
