// Package numbering gives names the numbers 0, 1, … in order of first appearance.
package numbering

// Of numbers keys of type K. The zero value is empty.
type Of[K comparable] struct {
	// Keys lists the keys by number.
	Keys    []K
	numbers map[K]int
}

// Add gives the key's number, and whether the key is new.
func (n *Of[K]) Add(key K) (number int, added bool) {
	if number, known := n.numbers[key]; known {
		return number, false
	}
	if n.numbers == nil {
		n.numbers = map[K]int{}
	}
	n.numbers[key] = len(n.Keys)
	n.Keys = append(n.Keys, key)
	return len(n.Keys) - 1, true
}

// Find gives the key's number, and whether it has one.
func (n *Of[K]) Find(key K) (number int, known bool) {
	number, known = n.numbers[key]
	return number, known
}

// Below lists the numbers from 0 to count − 1.
func Below[N int | int32](count N) []N {
	numbers := make([]N, count)
	for n := range numbers {
		numbers[n] = N(n)
	}
	return numbers
}
