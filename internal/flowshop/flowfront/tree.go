package flowfront

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// tree is a depth-first search that fills the order from both ends, for plans within limits on both objectives.
type tree struct {
	*shop
	limits [2]float64
	// objective is the one whose limit falls with each plan found, by the gap.
	objective int
	gap       float64

	plan  flowdata.Plan
	best  *flowdata.Plan
	costs [2]float64 // of best
	seen  visits
}

func (t *tree) minimise(ctx context.Context, objective int) {
	t.objective, t.seen = objective, visits{}
	t.explore(ctx, node{open: 1<<t.Jobs - 1, deadline: math.Inf(1)}, [2]int{0, t.Jobs - 1})
}

// demandLess lowers an objective's limit to below the best plan's.
func (t *tree) demandLess(objective int) {
	t.limits[objective] = t.costs[objective] * (1 - t.gap)
	if t.costs[objective] == 0 {
		t.limits[objective] = math.Inf(-1)
	}
}

// explore is given the next free position at each end.
func (t *tree) explore(ctx context.Context, n node, positions [2]int) {
	if n.open == 0 {
		length := t.Makespan(t.plan)
		t.best, t.costs = new(t.plan.Clone()), [2]float64{length, t.Energy(t.plan, length)}
		if t.costs[energy] <= rounding*t.IdleCost*length {
			t.costs[energy] = 0
		}
		t.demandLess(t.objective)
		return
	}
	if ctx.Err() != nil || t.seen.dominate(t.shop, &n) {
		return
	}
	end, children := t.branch(n)
	position := positions[end]
	positions[end] += [2]int{front: 1, back: -1}[end]
	for _, child := range children {
		if t.promises(&child, end, t.Machines) { // under the limits as they are by now
			t.plan.Order[position] = child.job
			copy(t.plan.Choice[child.job*t.Machines:], child.choices[:t.Machines])
			t.explore(ctx, child, positions)
		}
	}
}

// branch picks the end at which fewer children remain, and sorts them by promise.
func (t *tree) branch(n node) (end int, children []node) {
	children = t.children(n, front, math.MaxInt)
	if atBack := t.children(n, back, len(children)); len(atBack) < len(children) {
		end, children = back, atBack
	}
	slices.SortFunc(children, func(a, b node) int { return cmp.Compare(a.energy, b.energy) })
	return end, children
}

// children stops once it has enough.
func (t *tree) children(n node, end, enough int) (children []node) {
	for jobs := n.open; jobs != 0 && len(children) < enough; jobs = jobs.without(jobs.first()) {
		child := n
		child.job, child.open = jobs.first(), n.open.without(jobs.first())
		children = t.chooseSpeeds(child, end, 0, 0, children)
	}
	return children
}

// chooseSpeeds adds a child for each promising way to run n's job on the machines from a step on.
func (t *tree) chooseSpeeds(n node, end, step int, ready float64, children []node) []node {
	if step == t.Machines {
		return append(children, n)
	}
	machine := t.machineAt(end, step)
	time := t.Times(n.job)[machine]
	for choice, option := range t.Options[machine] {
		child, done := n, max(ready, n.busy[end][machine])+time*option.Pace
		child.busy[end][machine], child.choices[machine] = done, uint8(choice)
		child.rates += time * option.Rate
		if t.promises(&child, end, step+1) {
			children = t.chooseSpeeds(child, end, step+1, done, children)
		}
	}
	return children
}
