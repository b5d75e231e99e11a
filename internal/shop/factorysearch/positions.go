package factorysearch

import "math/bits"

// positions is a set of places in the list. It never holds 0, which stands for none.
type positions []uint64

func (set positions) add(p int)      { set[p>>6] |= 1 << (p & 63) }
func (set positions) remove(p int)   { set[p>>6] &^= 1 << (p & 63) }
func (set positions) has(p int) bool { return set[p>>6]>>(p&63)&1 != 0 }

func (set positions) before(p int) int {
	w := p >> 6
	word := set[w] & (1<<(p&63) - 1)
	for ; word == 0; word = set[w] {
		w--
		if w < 0 {
			return 0
		}
	}
	return w<<6 + bits.Len64(word) - 1
}

func (set positions) after(p int) int {
	w := p >> 6
	word := set[w] & (^uint64(1) << (p & 63))
	for ; word == 0; word = set[w] {
		w++
		if w == len(set) {
			return 0
		}
	}
	return w<<6 + bits.TrailingZeros64(word)
}

// beside is the nearest member in a direction, -1 or 1.
func (set positions) beside(p, direction int) int {
	if direction < 0 {
		return set.before(p)
	}
	return set.after(p)
}
