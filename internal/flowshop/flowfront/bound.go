package flowfront

import "math"

// The ends of an order. At the back, time and the machines run in reverse.
const (
	front = iota
	back
)

// node is an order with jobs and their speeds fixed at both ends.
type node struct {
	open jobSet
	// busy is how long the fixed jobs hold each machine, from each end, and rates is what they cost.
	busy  [2][mostMachines]float64
	rates float64
	// job was fixed last, at these options.
	job     int
	choices [mostMachines]uint8
	// No plan below the node that is within the limits is longer than deadline. energy is the relaxation's at it.
	deadline, energy float64
}

// machineAt is the machine that a job meets at a step, as seen from an end.
func (s *shop) machineAt(end, step int) int {
	if end == back {
		return s.Machines - 1 - step
	}
	return step
}

// promises reports whether a plan within the limits may lie below a node, whose job has its speeds for so many steps.
//
// Each machine fills what the deadline leaves it with its cheapest packing, and so does the path across the line.
// If that costs too much, only a shorter makespan can help, by less idle power; so the deadline falls, until the
// cost is met or something overflows.
func (t *tree) promises(n *node, end, steps int) bool {
	var knapsacks [mostMachines]knapsack
	for step := range t.Machines {
		machine, open := t.machineAt(end, step), n.open
		if step >= steps {
			open |= 1 << n.job
		}
		knapsacks[machine] = t.knapsacks[machine][open]
	}
	closed := t.headsAndTails(n, end, steps)
	for n.deadline = min(n.deadline, t.limits[makespan]); ; {
		rates, length := n.rates, 0.0
		for machine, knapsack := range knapsacks[:t.Machines] {
			taken := closed[front][machine] + closed[back][machine]
			best, fits := knapsack.cheapest(n.deadline - taken)
			if !fits {
				return false
			}
			rates, length = rates+best.rates, max(length, taken+best.load)
		}
		idleCost := t.IdleCost * (1 - rounding)
		n.energy = rates + idleCost*length
		if n.energy <= t.limits[energy] && steps == t.Machines && n.open != 0 {
			taken := closed[front][0] + closed[back][t.Machines-1]
			best, fits := t.crossing[n.open].cheapest(n.deadline - taken)
			if !fits {
				return false
			}
			rates, length = max(rates, n.rates+best.rates), max(length, taken+best.load)
			n.energy = rates + idleCost*length
		}
		if n.energy <= t.limits[energy] {
			return true
		}
		n.deadline = min(n.deadline*(1-rounding), (t.limits[energy]-rates)/idleCost)
	}
}

// headsAndTails is the least time for which each machine is closed to its open jobs, at each end.
func (s *shop) headsAndTails(n *node, jobEnd, steps int) (closed [2][mostMachines]float64) {
	for end := range n.busy {
		ready := 0.0
		for step := range s.Machines {
			machine := s.machineAt(end, step)
			ready = max(ready, n.busy[end][machine])
			closed[end][machine] = ready
			switch fastest := s.Options[machine][0].Pace; {
			case end == jobEnd && step >= steps:
				ready += fastest * s.Times(n.job)[machine]
			case steps == s.Machines && n.open != 0:
				ready += fastest * s.shortest(n.open, machine)
			}
		}
	}
	return closed
}

func (s *shop) shortest(jobs jobSet, machine int) float64 {
	least := math.Inf(1)
	for ; jobs != 0; jobs = jobs.without(jobs.first()) {
		least = min(least, s.Times(jobs.first())[machine])
	}
	return least
}
