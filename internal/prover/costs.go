package prover

import (
	"math"
	"slices"
)

// The first sums of a network.
const (
	objectiveSum = iota
	relaxedSum
)

func (n *network) addCosts() {
	objective := sum{limit: math.Inf(1)}
	add := func(p point, threshold Ticks, weight float64) {
		if weight > 0 {
			objective.terms = append(objective.terms, term{p.view, threshold - p.offset, weight})
		}
	}
	n.regular = n.MaxMakespan == nil && !slices.ContainsFunc(n.spans, span.priced)
	for t, task := range n.Tasks {
		add(n.intervals[t].end, 0, task.EndWeight)
		add(n.intervals[t].end, min(task.Latest, n.horizon), task.TardinessWeight)
		add(n.intervals[t].end.negated(), -task.Earliest, task.EarlinessWeight)
		if task.EarlinessWeight > 0 {
			n.regular, objective.leastStep = false, n.inARow/Ticks(len(n.Tasks))/stepsPerTask
		}
	}
	for _, time := range n.changeoverTimes {
		add(point{view: time}, 0, n.ChangeoverWeight)
	}
	for _, sp := range n.spans {
		add(sp.sides[costSide], 0, sp.unit)
	}
	// The relaxation has the makespan's term, and then one for its upper bound. See adoptPrices.
	relaxed := objective
	relaxed.terms = append(slices.Clone(objective.terms), term{n.makespan, 0, 0}, term{n.makespan ^ 1, 0, 0})
	add(point{view: n.makespan}, 0, n.MakespanWeight)
	objective.choices = n.priceOptions(func(choice, option int) float64 { return n.Choices[choice][option] })
	for _, options := range n.options {
		if len(options) > 1 {
			relaxed.choices = append(relaxed.choices, make(choiceCosts, len(options)))
			for o, option := range options {
				relaxed.choices[len(relaxed.choices)-1][o].option = option
			}
		}
	}
	n.modelSums = []sum{objective, relaxed}
	if n.LoadCost != nil {
		n.addLoads()
	}
}

// priceOptions lists the costs of the options, for the choices that cost anything.
func (n *network) priceOptions(cost func(choice, option int) float64) (all []choiceCosts) {
	for c, options := range n.options {
		var priced choiceCosts
		for o, option := range options {
			priced = append(priced, pricedOption{option, cost(c, o)})
		}
		if slices.ContainsFunc(priced, func(p pricedOption) bool { return p.cost != 0 }) {
			priced.sort()
			all = append(all, priced)
		}
	}
	return all
}

// eachLoad visits the time that each option puts on each resource.
func (m *Model) eachLoad(visit func(choice, option, resource int, time Ticks)) {
	for _, task := range m.Tasks {
		for _, mode := range task.Modes {
			for _, r := range mode.Resources {
				visit(task.Choice, mode.Option, r, mode.Duration)
			}
		}
	}
}
