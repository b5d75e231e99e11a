package flowshopsearch

import "math"

// child is a node that the beam may keep.
type child struct {
	guide float32
	bound int32
	waste float32
	step
}

// shortlist keeps the children with the lowest guides. It lets twice as many
// gather and then drops half, which is quicker than a heap.
type shortlist struct {
	kept   []child
	width  int
	cutoff float32
	// leastDropped is the lowest bound of any child that was not kept.
	leastDropped int32
}

func (s *shortlist) reset(width int) {
	*s = shortlist{kept: s.kept[:0], width: width, cutoff: math.MaxFloat32, leastDropped: never}
}

func (s *shortlist) offer(c child) {
	if c.guide >= s.cutoff {
		s.leastDropped = min(s.leastDropped, c.bound)
		return
	}
	s.add(c)
}

func (s *shortlist) add(c child) {
	if s.kept = append(s.kept, c); len(s.kept) == 2*s.width {
		s.trim()
	}
}

// take empties the list. Its result holds until the next offer.
func (s *shortlist) take() []child {
	s.trim()
	kept := s.kept
	s.kept, s.cutoff = s.kept[:0], math.MaxFloat32
	return kept
}

func (s *shortlist) trim() {
	if len(s.kept) <= s.width {
		return
	}
	selectLowest(s.kept, s.width)
	s.cutoff = s.kept[s.width].guide
	for _, dropped := range s.kept[s.width:] {
		s.leastDropped = min(s.leastDropped, dropped.bound)
	}
	s.kept = s.kept[:s.width]
}

// selectLowest is Hoare's selection: it puts the child of the given rank in its
// place, with none of a higher guide before it.
func selectLowest(children []child, rank int) {
	for low, high := 0, len(children)-1; low < high; {
		pivot, left, right := children[rank].guide, low, high
		for left <= right {
			for children[left].guide < pivot {
				left++
			}
			for children[right].guide > pivot {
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
