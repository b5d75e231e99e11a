package toubound

import "math/bits"

// memory says where a path may not repeat a job: a job that it has run stays
// barred for as long as every cell it passes remembers that job. This is the
// ng-route relaxation of Baldacci, Mingozzi and Roberti, with neighbourhoods in
// time that grow only where the relaxation's solution repeats a job.
type memory struct {
	byCell []uint64 // nil while nothing is remembered
	used   uint64
}

// repeats calls visit for each two consecutive stops of one job on a path.
func repeats(path []stop, visit func(earlier, later stop)) {
	for i, later := range path {
		for k := i - 1; k >= 0; k-- {
			if path[k].job == later.job {
				visit(path[k], later)
				break
			}
		}
	}
}

// forbids reports whether a path repeats a job that is still remembered.
func (n *network) forbids(path []stop) bool {
	forbidden := false
	repeats(path, func(earlier, later stop) {
		bit := n.choices[n.byJob[later.job]].bit
		for cell := earlier.to; cell <= later.from && bit != 0; cell++ {
			bit &= n.memory.byCell[cell]
		}
		forbidden = forbidden || bit != 0
	})
	return forbidden
}

// remember forbids a path's repeats, and those shifted by up to the job's
// length. It reports whether anything changed; there is room for 64 jobs.
func (n *network) remember(path []stop) bool {
	changed := false
	repeats(path, func(earlier, later stop) {
		c := &n.choices[n.byJob[later.job]]
		if c.bit == 0 {
			c.bit = 1 << bits.OnesCount64(n.memory.used)
			n.memory.used |= c.bit
		}
		if n.memory.byCell == nil {
			n.memory.byCell = make([]uint64, n.clock.cells+1)
		}
		for cell := max(0, int(earlier.to)-c.span); cell <= min(n.clock.cells, int(later.from)+c.span); cell++ {
			changed = changed || n.memory.byCell[cell]&c.bit != c.bit
			n.memory.byCell[cell] |= c.bit
		}
	})
	return changed
}
