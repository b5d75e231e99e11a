// Package nameset numbers distinct names. Unlike a map of strings it allocates
// nothing for each name and gives the garbage collector nothing to scan.
package nameset

import (
	"bytes"
	"hash/maphash"
)

// Set numbers names from 0 in the order they were added. The zero Set is empty.
type Set struct {
	text  []byte
	ends  []int // name i is text[ends[i]:ends[i+1]]
	slots []slot
	seed  maphash.Seed
}

// slot is a cell of an open-addressed table. It is free if numberPlusOne is 0.
type slot struct {
	hash, numberPlusOne uint32
}

// Len returns the number of names.
func (s *Set) Len() int { return max(len(s.ends)-1, 0) }

// At returns the name with the given number. The caller must not change it.
func (s *Set) At(number int) []byte { return s.text[s.ends[number]:s.ends[number+1]] }

// Find returns the number of a name, if it has one.
func (s *Set) Find(name []byte) (number int, ok bool) {
	if s.slots == nil {
		return -1, false
	}
	found, _ := s.probe(name)
	return int(found.numberPlusOne) - 1, found.numberPlusOne != 0
}

// Add returns the number of a name, and whether the name is new.
func (s *Set) Add(name []byte) (number int, added bool) {
	s.Reserve(s.Len() + 1)
	found, hash := s.probe(name)
	if found.numberPlusOne != 0 {
		return int(found.numberPlusOne) - 1, false
	}
	if cap(s.text)-len(s.text) < len(name) {
		s.text = append(make([]byte, 0, 2*len(s.text)+len(name)), s.text...)
	}
	s.text = append(s.text, name...)
	s.ends = append(s.ends, len(s.text))
	*found = slot{hash, uint32(s.Len())}
	return s.Len() - 1, true
}

// probe returns the slot that holds name, or the free one where it belongs.
func (s *Set) probe(name []byte) (*slot, uint32) {
	hash, mask := uint32(maphash.Bytes(s.seed, name)), uint32(len(s.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		cell := &s.slots[at]
		if cell.numberPlusOne == 0 || cell.hash == hash && bytes.Equal(s.At(int(cell.numberPlusOne)-1), name) {
			return cell, hash
		}
	}
}

// Reserve makes room for count names in all.
func (s *Set) Reserve(count int) {
	if 2*count <= len(s.slots) {
		return
	}
	if s.slots == nil {
		s.seed, s.ends = maphash.MakeSeed(), []int{0}
	}
	size := max(len(s.slots), 16)
	for size < 2*count {
		size *= 2
	}
	slots, mask := make([]slot, size), uint32(size-1)
	for _, cell := range s.slots {
		if cell.numberPlusOne == 0 {
			continue
		}
		at := cell.hash & mask
		for slots[at].numberPlusOne != 0 {
			at = (at + 1) & mask
		}
		slots[at] = cell
	}
	s.slots, s.ends = slots, append(make([]int, 0, size/2+1), s.ends...)
}
