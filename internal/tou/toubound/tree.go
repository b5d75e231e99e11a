package toubound

import (
	"cmp"
	"math"
	"slices"
)

// node is a part of the tree: the schedules that obey its decision and its ancestors'.
type node struct {
	parent       *node
	job, machine int
	onMachine    bool
	bound        float64
	prices       []float64 // where its ascent starts
}

// explore solves the root and then the whole tree.
func (p *Prover) explore() {
	p.ascend(rootTolerance)
	p.measureRegret()
	p.rootPrices = slices.Clone(p.master.centre)
	p.branch(math.MaxInt)
}

// branch decides where jobs run. It plunges along the likelier children, which
// leads to schedules, and starts each of its plunges at the lowest bound.
func (p *Prover) branch(plunges int) {
	for p.current != nil && !p.halted {
		p.current = p.split()
		if p.current == nil && len(p.open) > 0 && plunges > 1 {
			plunges--
			p.current, p.open = p.open[len(p.open)-1], p.open[:len(p.open)-1]
		}
		if p.current != nil && p.promising(p.current) {
			p.enter(p.current)
			p.ascend(branchTolerance)
		}
	}
}

// split tightens the current node and returns its likelier child, or nil if it is settled.
func (p *Prover) split() *node {
	parent := p.current
	for tolerance := cycleTolerance; p.promising(parent); {
		p.roundSolution()
		if !p.promising(parent) {
			break
		}
		job, machine := p.mostDivided()
		switch {
		case p.tighten(notableShare) || job < 0 && p.tighten(0):
			tolerance = cycleTolerance
		case tolerance == cycleTolerance && !p.isPrimal():
			tolerance = branchTolerance
		case job >= 0:
			return p.divide(parent, job, machine)
		case tolerance == leafTolerance || p.isPrimal():
			p.settled = min(p.settled, parent.bound)
			return nil
		default:
			tolerance = leafTolerance
		}
		p.ascend(tolerance)
	}
	p.settled = min(p.settled, parent.bound)
	return nil
}

// promising reports whether work on a node could still help.
func (p *Prover) promising(n *node) bool {
	return !p.halted && !p.prunes(n.bound-p.margin()) && (p.isPrimal() || n.bound < p.settled)
}

// divide returns the child that runs the job on the machine, and leaves the other open.
func (p *Prover) divide(parent *node, job, machine int) *node {
	child := node{parent, job, machine, true, parent.bound, slices.Clone(p.master.centre)}
	other := child
	other.onMachine, parent.prices = false, nil
	at, _ := slices.BinarySearchFunc(p.open, other.bound, func(n *node, bound float64) int {
		return cmp.Compare(bound, n.bound)
	})
	p.open = slices.Insert(p.open, at, &other)
	return &child
}

// tighten forbids the solution's short cycles, or its longer ones once there are none.
func (p *Prover) tighten(leastShare float64) bool {
	for reach := firstReach; reach < 2*len(p.shop.Jobs)+firstReach; reach *= 2 {
		if p.forbidRepeats(leastShare, reach) {
			return true
		}
	}
	return false
}

// enter bans the choices and the columns that a node rules out.
func (p *Prover) enter(target *node) {
	for machine, n := range p.networks {
		for i := range n.choices {
			n.choices[i].banned = false
		}
		for at := target; at.parent != nil; at = at.parent {
			if index := n.byJob[at.job]; index >= 0 && (at.machine == machine) != at.onMachine {
				n.choices[index].banned = true
			}
		}
		pool := p.master.pools[machine]
		for _, c := range pool {
			c.banned = n.bans(c.path)
			if c.banned {
				pool[0].share, c.share = pool[0].share+c.share, 0
			}
		}
	}
	copy(p.master.centre, target.prices)
	p.master.step = p.baseStep
}
