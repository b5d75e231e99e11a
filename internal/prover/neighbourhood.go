package prover

import (
	"cmp"
	"slices"
)

// neighbourhood is the state of large neighbourhood search (Shaw 1998). Some tasks are freed, and the
// others keep their options and their order on each resource (Godard, Laborie and Nuijten 2005).
type neighbourhood struct {
	free    []bool
	assumed []literal
	// order lists the tasks of the guide by their middles, and sequences each resource's members likewise.
	order     []int
	sequences [][]int32
	// shares holds the part of the tasks that each way to choose them frees. It adapts to the effort needed.
	shares [selections]float64
}

// The ways to choose the free tasks.
const (
	byTime = iota
	byChain
	byResource
	selections
)

// arrange reads the order of the tasks from their middles in the guide.
func (s *solver) arrange(middles []Ticks) {
	nb := &s.neighbourhood
	nb.free, nb.order, nb.sequences = make([]bool, len(s.Tasks)), nb.order[:0], make([][]int32, len(s.Resources))
	for t := range s.Tasks {
		if s.Tasks[t].mode(s.guide.Options) != nil {
			nb.order = append(nb.order, t)
		}
	}
	slices.SortStableFunc(nb.order, func(a, b int) int { return cmp.Compare(middles[a], middles[b]) })
	for _, t := range nb.order {
		for _, r := range s.Tasks[t].mode(s.guide.Options).Resources {
			at, _ := slices.BinarySearchFunc(s.resources[2*r].members, t, func(m member, t int) int { return m.task - t })
			nb.sequences[r] = append(nb.sequences[r], int32(at))
		}
	}
}

// searchNeighbourhood looks for a better solution in one neighbourhood of the guide.
func (s *solver) searchNeighbourhood() outcome {
	if !s.restart() {
		return refuted
	}
	nb, selection := &s.neighbourhood, s.rng.IntN(selections)
	share := &nb.shares[selection]
	*share = cmp.Or(*share, firstFreeShare)
	s.freeTasks(selection, 1+int(*share*float64(len(nb.order))))
	s.assumeOthers()
	result := s.search(neighbourhoodConflicts, nb.assumed)
	switch result {
	case exhausted:
		*share = min(1, *share*freeShareGrowth)
		return paused
	case paused:
		*share /= freeShareGrowth
	}
	return result
}

func (s *solver) freeTasks(selection, count int) {
	nb := &s.neighbourhood
	clear(nb.free)
	count = min(count, len(nb.order))
	free := func(task int) {
		if !nb.free[task] {
			nb.free[task] = true
			count--
		}
	}
	if selection == byTime {
		// A window may reach past either end, so that the first and last tasks are freed as often as any.
		first := min(max(0, s.rng.IntN(len(nb.order)+count)-count), len(nb.order)-count)
		for _, task := range nb.order[first:][:count] {
			free(task)
		}
	}
	for count > 0 {
		task := nb.order[s.rng.IntN(len(nb.order))]
		free(task)
		if resources := s.Tasks[task].mode(s.guide.Options).Resources; selection == byResource && len(resources) > 0 {
			r := resources[s.rng.IntN(len(resources))]
			for _, member := range nb.sequences[r] {
				free(s.resources[2*r].members[member].task)
			}
			continue
		}
		for _, other := range nb.order {
			if s.chains[other] == s.chains[task] {
				free(other)
			}
		}
	}
}

// assumeOthers keeps the guide's options and orders among the tasks that are not free.
func (s *solver) assumeOthers() {
	nb := &s.neighbourhood
	nb.assumed = nb.assumed[:0]
	for _, t := range nb.order {
		if choice := s.Tasks[t].Choice; !nb.free[t] {
			nb.assumed = append(nb.assumed, s.options[choice][s.guide.Options[choice]])
		}
	}
	for r, sequence := range nb.sequences {
		d, last := &s.resources[2*r], int32(-1)
		for _, member := range sequence {
			if nb.free[d.members[member].task] {
				continue
			}
			if last >= 0 {
				nb.assumed = append(nb.assumed, d.order(int(last), int(member)))
			}
			last = member
		}
	}
}

// findChains takes tasks for one job where each is listed straight after the task that it waits for.
func (n *network) findChains() {
	n.chains = make([]int, len(n.Tasks))
	for t := range n.chains {
		n.chains[t] = t
	}
	for _, p := range n.Precedences {
		if p.After == p.Before+1 {
			n.chains[p.After] = n.chains[p.Before]
		}
	}
}
