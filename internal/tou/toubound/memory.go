package toubound

import "math/bits"

// A path may not repeat a job that it still remembers. It remembers the job it
// has just run, and each later job keeps only some of that memory. This is the
// ng-route relaxation of Baldacci, Mingozzi and Roberti. What a job keeps depends
// on the zone of time in which it starts, and grows only where the master's solution
// repeats a job, so that few paths need telling apart.

func (n *network) zone(cell int) int { return cell * zones / (n.timeline.cells + 1) }

func (n *network) choiceAt(s visit) *choice { return &n.choices[n.byJob[s.job]] }

// cycles calls each for each stretch of a path from a job to its next repeat.
func cycles(path []visit, each func(repeated visit, between []visit)) {
	for i, later := range path {
		for k := i - 1; k >= 0; k-- {
			if path[k].job == later.job {
				each(later, path[k+1:i])
				break
			}
		}
	}
}

func repeats(path []visit) bool {
	found := false
	cycles(path, func(visit, []visit) { found = true })
	return found
}

// keeps is what a path that starts a job at a cell goes on remembering.
func (c *choice) keeps(zone int) uint64 {
	if c.memory == nil {
		return 0
	}
	return c.memory[zone]
}

// forbids reports whether a path repeats a job that it remembers.
func (n *network) forbids(path []visit) bool {
	forbidden := false
	cycles(path, func(repeated visit, between []visit) {
		bit := n.choiceAt(repeated).bit
		for _, s := range between {
			bit &= n.choiceAt(s).keeps(n.zone(int(s.from)))
		}
		forbidden = forbidden || bit != 0
	})
	return forbidden
}

// remember forbids those of a path's cycles that have at most reach jobs inside.
// It reports whether anything changed; there is room for 64 jobs.
func (n *network) remember(path []visit, reach int) bool {
	changed := false
	cycles(path, func(repeated visit, between []visit) {
		c := n.choiceAt(repeated)
		if len(between) > reach {
			return
		}
		if c.bit == 0 {
			c.bit = 1 << bits.OnesCount64(n.remembered)
			n.remembered, changed = n.remembered|c.bit, changed || c.bit != 0
		}
		for _, s := range between {
			keeper, zone := n.choiceAt(s), n.zone(int(s.from))
			if keeper.memory == nil {
				keeper.memory = new([zones]uint64)
			}
			changed = changed || keeper.memory[zone]&c.bit != c.bit
			for near := max(0, zone-zoneSpread); near <= min(zones-1, zone+zoneSpread); near++ {
				keeper.memory[near] |= c.bit
			}
		}
	})
	return changed
}
