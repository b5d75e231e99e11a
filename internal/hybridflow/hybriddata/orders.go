package hybriddata

import (
	"cmp"
	"slices"

	"example.com/milp/internal/base/numbering"
)

// ByDueDate is the earliest-due-date order.
func (shop *Shop) ByDueDate() []int {
	return SortedJobs(shop, func(job int) Ticks { return shop.Jobs[job].Due })
}

// SortedJobs lists the jobs by a rising key, and by number on a tie.
func SortedJobs[K cmp.Ordered](shop *Shop, key func(job int) K) []int {
	order := numbering.Below(len(shop.Jobs))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return order
}

// Shift moves the item at one place to another, and the items between by one.
func Shift(items []int, from, to int) {
	item := items[from]
	if from < to {
		copy(items[from:to], items[from+1:to+1])
	} else {
		copy(items[to+1:from+1], items[to:from])
	}
	items[to] = item
}

// Rearrange swaps the items at two places, or else shifts one to the other's place.
func Rearrange(items []int, from, to int, swap bool) {
	if swap {
		items[from], items[to] = items[to], items[from]
	} else {
		Shift(items, from, to)
	}
}
