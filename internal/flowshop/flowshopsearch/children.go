package flowshopsearch

import "math"

// child is a node that the beam may keep.
type child struct {
	priority float32
	bound    int32
	idle     float32
	step
}

// bestChildren keeps the children with the lowest priorities. It lets twice as many
// accumulate and then drops half, which is quicker than a heap.
type bestChildren struct {
	kept   []child
	width  int
	cutoff float32
	// leastDropped is the lowest bound of any child that was not kept.
	leastDropped int32
}

func (s *bestChildren) reset(width int) {
	*s = bestChildren{kept: s.kept[:0], width: width, cutoff: math.MaxFloat32, leastDropped: noLimit}
}

func (s *bestChildren) offer(c child) {
	if c.priority >= s.cutoff {
		s.leastDropped = min(s.leastDropped, c.bound)
		return
	}
	s.add(c)
}

func (s *bestChildren) add(c child) {
	s.kept = append(s.kept, c)
	if len(s.kept) == 2*s.width {
		s.trim()
	}
}

// take empties the list. Its result holds until the next offer.
func (s *bestChildren) take() []child {
	s.trim()
	kept := s.kept
	s.kept, s.cutoff = s.kept[:0], math.MaxFloat32
	return kept
}

func (s *bestChildren) trim() {
	if len(s.kept) <= s.width {
		return
	}
	selectLowest(s.kept, s.width)
	s.cutoff = s.kept[s.width].priority
	for _, dropped := range s.kept[s.width:] {
		s.leastDropped = min(s.leastDropped, dropped.bound)
	}
	s.kept = s.kept[:s.width]
}

// selectLowest is Hoare's selection: it puts the child of the given rank in its
// place, with none of a higher priority before it.
func selectLowest(children []child, rank int) {
	for low, high := 0, len(children)-1; low < high; {
		pivot, left, right := children[rank].priority, low, high
		for left <= right {
			for children[left].priority < pivot {
				left++
			}
			for children[right].priority > pivot {
				right--
			}
			if left <= right {
				children[left], children[right] = children[right], children[left]
				left, right = left+1, right-1
			}
		}
		if right < rank {
			low = left
		}
		if rank < left {
			high = right
		}
	}
}
