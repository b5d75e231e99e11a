package shopmodel

import (
	"slices"
	"sort"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// Size estimates a model before it is built.
type Size struct {
	Variables, Nonzeros float64
	// Slots and Pairs count the two kinds of binaries.
	Slots, Pairs float64
}

func (s *Size) add(count, variables, nonzeros float64) {
	s.Variables, s.Nonzeros = s.Variables+count*variables, s.Nonzeros+count*nonzeros
}

// Size takes time for each mode, and none for each slot or pair.
func (k Kind) Size(scope Scope) (size Size) {
	// The variables and the nonzeros that each of these brings, about.
	const (
		slotVariables, slotNonzeros, nonzerosPerStock = 2, 14, 4
		pairVariables, pairNonzeros                   = 1, 10
		arcVariables, arcNonzeros                     = 1, 5
		transferVariables, transferNonzeros           = 2, 9
	)
	shared := capacities(scope.Data)
	users, instants := make([]float64, len(scope.Machines)+len(scope.Workers)), 0.0
	holders, cache := make([]float64, len(shared)), closures{}
	for o, op := range scope.Ops {
		uses, instant := map[int]bool{}, 0.0
		for m := range op.Modes {
			mode := &op.Modes[m]
			slots, resources := k.countSlots(scope, o, mode, cache), resourcesOf(scope.Data, mode)
			size.Slots += slots
			size.add(slots, slotVariables, slotNonzeros+nonzerosPerStock*float64(len(resources)+len(op.Demands)))
			for _, r := range resources {
				uses[r] = true
			}
			if mode.Duration == 0 {
				instant = 1
			}
		}
		instants += instant
		for r := range uses {
			users[r]++
		}
		for c := range shared {
			holds := func(mode shopdata.Mode) bool { return shared[c].share(op.Demands, &mode) > 0 }
			if k == Disjunctive && slices.ContainsFunc(op.Modes, holds) {
				holders[c]++
			}
		}
	}
	for r, count := range users {
		partners := count / 2
		if r < len(scope.Machines) && scope.Machines[r].HasSetups {
			size.add(count*count, arcVariables, arcNonzeros)
		} else if k == TimeIndexed {
			partners = min(partners, instants)
		}
		size.Pairs += count * partners
	}
	size.add(size.Pairs, pairVariables, pairNonzeros)
	for _, count := range holders {
		size.Pairs += count * count
		size.add(count*count, transferVariables, transferNonzeros)
	}
	return size
}

// closures keeps what each calendar has listed.
type closures map[*calendar.Calendar][]calendar.Span

func (k Kind) countSlots(scope Scope, o int, mode *shopdata.Mode, cache closures) float64 {
	first, last := scope.starts(o, mode)
	if first > last {
		return 0
	}
	starts := float64(mode.Calendar.Worked(last+1) - mode.Calendar.Worked(first))
	if k == TimeIndexed {
		return starts
	}
	if cache[mode.Calendar] == nil {
		cache[mode.Calendar] = mode.Calendar.Closed()
	}
	closed := cache[mode.Calendar]
	closuresBy := func(t ticks) int { return sort.Search(len(closed), func(i int) bool { return closed[i].From > t }) }
	borders := closuresBy(last) - closuresBy(first)
	if scope.Tariff != nil && mode.Power > 0 {
		borders += scope.Tariff.Period(last) - scope.Tariff.Period(first)
	}
	// The start and the end each pass every border.
	return min(starts, float64(1+2*borders))
}
