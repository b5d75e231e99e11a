package prover

import (
	"iter"
	"math"
	"slices"
)

// naive states each propagator's rule by enumeration, on any bounds.
type naive struct {
	trail
	s *solver
}

// assuming gives the bounds at the root with some literals added.
func assuming(s *solver, literals []literal) naive {
	lower := slices.Clone(s.root)
	for _, l := range literals {
		lower[l.view()] = max(lower[l.view()], l.value())
	}
	return naive{trail{lower: lower}, s}
}

func (n naive) window(d *disjunctive, i int) window {
	m := d.members[i]
	return window{
		release: n.earliest(m.start), deadline: -n.earliest(m.negatedEnd),
		length: max(m.shortest, n.lower[m.duration]), member: int32(i),
	}
}

func (n naive) present(d *disjunctive) (windows []window) {
	for i, m := range d.members {
		if n.holds(m.present) {
			windows = append(windows, n.window(d, i))
		}
	}
	return windows
}

func precedes(d *disjunctive, first, second window) literal {
	return d.before[int(second.member)*len(d.members)+int(first.member)]
}

// canSequence tries every order of some windows that the order literals allow.
func (n naive) canSequence(d *disjunctive, windows []window, free Ticks) bool {
	for i, w := range windows {
		rest, end := slices.Delete(slices.Clone(windows), i, i+1), max(free, w.release)+w.length
		barred := slices.ContainsFunc(rest, func(other window) bool { return n.fails(precedes(d, w, other)) })
		if !barred && end <= w.deadline && n.canSequence(d, rest, end) {
			return true
		}
	}
	return len(windows) == 0
}

// subsets yields every set of one or more windows, with the window that they make together.
func subsets(windows []window) iter.Seq2[[]window, window] {
	return func(yield func([]window, window) bool) {
		for mask := 1; mask < 1<<len(windows); mask++ {
			var set []window
			whole := window{release: math.MaxInt64, deadline: math.MinInt64}
			for i, w := range windows {
				if mask>>i&1 == 1 {
					set = append(set, w)
					whole.release, whole.deadline = min(whole.release, w.release), max(whole.deadline, w.deadline)
					whole.length += w.length
				}
			}
			if !yield(set, whole) {
				return
			}
		}
	}
}

// least is a sum's lowest value, or infinite if a choice has no option left.
func (n naive) least(sum *sum) float64 {
	total := sum.constant
	for _, term := range sum.terms {
		total += term.weight * float64(max(0, n.lower[term.view]-term.threshold))
	}
	for _, options := range sum.choices {
		cheapest := math.Inf(1)
		taken := slices.IndexFunc(options, func(o pricedOption) bool { return n.holds(o.option) })
		for i, o := range options {
			if !n.fails(o.option) && (taken < 0 || taken == i) {
				cheapest = min(cheapest, o.cost)
			}
		}
		total += cheapest
	}
	return total
}

// violates reports whether the constraint behind a reason cannot hold within the bounds.
func (n naive) violates(why reason) bool {
	switch s := n.s; why.rule {
	case byClause:
		return !slices.ContainsFunc(s.literals(why.index), func(l literal) bool { return !n.fails(l) })
	case byOption:
		others := func(o literal) bool { return o.view() != view(why.index) && n.holds(o) }
		return n.lower[why.index] == 1 && slices.ContainsFunc(s.excludes[why.index], others)
	case byEdge, byEdgeGuard:
		e := s.edges[why.index]
		return n.holds(e.guard) && n.lower[e.from]+e.lag > n.upper(e.to)
	case byEdgeFinding, byOverload:
		d := &s.resources[why.index]
		return !n.canSequence(d, n.present(d), longAgo)
	case byPredecessors:
		d := &s.resources[why.index]
		own := n.window(d, int(why.detail))
		before := slices.DeleteFunc(n.present(d), func(w window) bool { return !n.holds(precedes(d, w, own)) })
		for i := range before {
			before[i].deadline = -n.earliest(d.members[own.member].start.negated())
		}
		return !n.canSequence(d, before, longAgo)
	case bySum:
		return n.least(&s.sums[why.index]) > s.sums[why.index].limit
	case bySpan:
		return n.violatesSpan(&s.spans[why.index])
	case byPool:
		return n.violatesPool(s.pools[why.index], int(why.detail>>deductionBits))
	}
	load, cost := n.s.loads[0], n.s.LoadCost.NewBound()
	return cost([]Ticks{n.lower[load]}, []Ticks{n.upper(load)}) > n.s.costUnit*float64(n.upper(n.s.loadCost))
}

// missedDeduction names a rule that could still narrow the bounds, or gives "".
func (n naive) missedDeduction() string {
	for _, e := range n.s.modelEdges {
		if n.holds(e.guard) && n.lower[e.from]+e.lag > n.lower[e.to] ||
			!n.fails(e.guard) && n.lower[e.from]+e.lag > n.upper(e.to) {
			return "an edge"
		}
	}
	for at := 0; at < len(n.s.arena); at += headerSize + int(n.s.arena[at+sizeAt]) {
		left := slices.DeleteFunc(slices.Clone(n.s.literals(int32(at))), n.fails)
		if len(left) < 2 && !slices.ContainsFunc(left, n.holds) {
			return "a clause"
		}
	}
	for i := range n.s.sums {
		if n.missedInSum(&n.s.sums[i]) {
			return "a sum"
		}
	}
	for i := range n.s.spans {
		if n.missedInSpan(&n.s.spans[i]) {
			return "a span"
		}
	}
	if slices.ContainsFunc(n.s.pools, n.missedInPool) {
		return "a pool"
	}
	for i := range n.s.resources {
		if rule := n.missedOnResource(&n.s.resources[i]); rule != "" {
			return rule
		}
	}
	return ""
}

func (n naive) missedInSum(sum *sum) bool {
	exceeds := func(l literal) bool {
		trial := naive{trail{lower: slices.Clone(n.lower)}, n.s}
		trial.lower[l.view()] = max(trial.lower[l.view()], l.value())
		return !n.fails(l) && trial.least(sum) > sum.limit+1e-9
	}
	missed := exceeds(always)
	for _, term := range sum.terms {
		missed = missed || exceeds(atLeast(term.view, n.upper(term.view)-n.s.leastStep(sum, term.view)))
	}
	for _, options := range sum.choices {
		missed = missed || slices.ContainsFunc(options, func(o pricedOption) bool { return exceeds(o.option) })
	}
	return missed
}

func (n naive) missedOnResource(d *disjunctive) string {
	for set, whole := range subsets(n.present(d)) {
		if whole.release+whole.length > whole.deadline {
			return "overload"
		}
		for i, m := range d.members {
			w := n.window(d, i)
			if n.fails(m.present) || slices.Contains(set, w) {
				continue
			}
			end := min(whole.release, w.release) + whole.length + w.length
			follows := !slices.ContainsFunc(set, func(other window) bool { return !n.holds(precedes(d, other, w)) })
			switch pushed := w.release >= whole.release+whole.length; {
			case end > max(whole.deadline, w.deadline):
				return "overload with one more task"
			case !n.holds(m.present) || pushed:
			case follows:
				return "predecessors"
			case end > whole.deadline:
				return "edge finding"
			}
		}
	}
	return ""
}
