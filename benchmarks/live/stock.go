//go:build unix

package main

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// The widths lie between a twentieth and a half of the roll, and up to 100 pieces of each are ordered.
const (
	roll              = 4000
	narrowest, widest = roll / 20, roll / 2
	mostOrdered       = 100
)

type stock struct {
	widths  []int
	ordered []float64
}

// A pattern says how many pieces of which widths are cut from a roll.
type pattern struct {
	Rows   []int     `json:"rows"`
	Counts []float64 `json:"counts"`
}

func newStock(count int, seed uint64) (s stock) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for _, extra := range rng.Perm(widest - narrowest)[:count] {
		s.widths, s.ordered = append(s.widths, narrowest+extra), append(s.ordered, float64(1+rng.IntN(mostOrdered)))
	}
	return s
}

func (s stock) firstPatterns() (patterns []pattern) {
	for row, width := range s.widths {
		patterns = append(patterns, pattern{[]int{row}, []float64{float64(roll / width)}})
	}
	return patterns
}

// price returns the patterns that are worth most, and more than a roll, among the best that has each width.
func (s stock) price(duals []float64, batch int) (patterns []pattern) {
	best, last, rows := make([]float64, roll+1), make([]int, roll+1), make([]int, len(s.widths))
	for row, width := range s.widths {
		rows[row] = row
		for room := width; room <= roll; room++ {
			if worth := best[room-width] + duals[row]; worth > best[room] {
				best[room], last[room] = worth, row
			}
		}
	}
	worthWith := func(row int) float64 { return duals[row] + best[roll-s.widths[row]] }
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(worthWith(b), worthWith(a)) })
	for _, row := range rows {
		if len(patterns) == batch || worthWith(row) <= 1+1e-6 {
			break
		}
		pieces := []int{row}
		for room := roll - s.widths[row]; best[room] > 0; room -= s.widths[last[room]] {
			pieces = append(pieces, last[room])
		}
		if p := patternOf(pieces); !slices.ContainsFunc(patterns, p.equal) {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

func patternOf(pieces []int) (p pattern) {
	slices.Sort(pieces)
	for i, row := range pieces {
		if i == 0 || row != pieces[i-1] {
			p.Rows, p.Counts = append(p.Rows, row), append(p.Counts, 0)
		}
		p.Counts[len(p.Counts)-1]++
	}
	return p
}

func (p pattern) equal(other pattern) bool {
	return slices.Equal(p.Rows, other.Rows) && slices.Equal(p.Counts, other.Counts)
}
