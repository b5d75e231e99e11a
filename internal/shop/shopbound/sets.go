package shopbound

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/shop/shopdata"
)

// set is some machines or some workers, and the operations that have just these to choose from.
type set struct {
	bits *big.Int
	ops  []int
	// load is the operations' time for each member.
	load float64
}

// area is a centre with all operations that cannot avoid it.
type area struct {
	*centre
	ops []int
}

// addSets adds a centre for the resources that each operation can choose from, and one for each
// group of such sets that overlap. It returns the latter, which share no resource.
func (b *bounder) addSets(resources []shopdata.Resource, of func(*shopdata.Mode) int, withSetups bool) (areas []area) {
	sets := b.eligibleSets(of)
	slices.SortStableFunc(sets, func(x, y set) int { return cmp.Compare(y.load, x.load) })
	longest := make([]ticks, len(b.Machines))
	for run, least := range b.setups {
		longest[run.Machine] = max(longest[run.Machine], least.Changeover)
	}
	addSet := func(bits *big.Int) area {
		a, spare := area{centre: &centre{rate: 1}, ops: opsWithin(sets, bits)}, 0.0
		for r := range bits.BitLen() {
			if bits.Bit(r) == 1 {
				a.members = append(a.members, resources[r])
				if withSetups {
					spare += float64(longest[r])
				}
			}
		}
		b.add(a.centre, a.ops, func(_ int, mode *shopdata.Mode) float64 { return duration(mode) })
		if spare > 0 { // The changeover into a machine's first family may lie before the window.
			b.add(&centre{members: a.members, rate: 1, spare: spare}, a.ops,
				func(_ int, mode *shopdata.Mode) float64 { return duration(mode) + b.setupShare(mode) })
		}
		return a
	}
	unions := joinOverlapping(sets)
	for _, union := range unions {
		areas = append(areas, addSet(union))
	}
	for _, s := range sets[:min(len(sets), mostSets)] {
		if !slices.ContainsFunc(unions, func(union *big.Int) bool { return union.Cmp(s.bits) == 0 }) {
			addSet(s.bits)
		}
	}
	return areas
}

// eligibleSets leaves out the operations that can do without such a resource.
func (b *bounder) eligibleSets(of func(*shopdata.Mode) int) (sets []set) {
	var known numbering.Of[string]
	for o, op := range b.allModes {
		if b.leastOfOp(o, func(mode *shopdata.Mode) float64 { return float64(of(mode)) }) == none {
			continue
		}
		bits, size := new(big.Int), 0.0
		for m := range op.Modes {
			if r := of(&op.Modes[m]); bits.Bit(r) == 0 {
				bits.SetBit(bits, r, 1)
				size++
			}
		}
		s, added := known.Add(string(bits.Bytes()))
		if added {
			sets = append(sets, set{bits: bits})
		}
		sets[s].ops, sets[s].load = append(sets[s].ops, o), sets[s].load+b.leastOfOp(o, duration)/size
	}
	return sets
}

func opsWithin(sets []set, bits *big.Int) (ops []int) {
	var outside big.Int
	for _, s := range sets {
		if outside.AndNot(s.bits, bits).Sign() == 0 {
			ops = append(ops, s.ops...)
		}
	}
	slices.Sort(ops)
	return ops
}

func joinOverlapping(sets []set) (unions []*big.Int) {
	var shared big.Int
	for _, s := range sets {
		joined := new(big.Int).Set(s.bits)
		unions = append(slices.DeleteFunc(unions, func(union *big.Int) bool {
			overlaps := shared.And(union, s.bits).Sign() != 0
			if overlaps {
				joined.Or(joined, union)
			}
			return overlaps
		}), joined)
	}
	return unions
}
