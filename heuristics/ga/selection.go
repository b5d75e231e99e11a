package ga

import (
	"math"
	"sort"
)

// Selection is a way to pick a parent.
type Selection int

const (
	// Uniform gives everyone the same chance.
	Uniform Selection = iota
	// Roulette gives chances in proportion to how much less than the worst
	// individual each costs, so the costs' sign and scale do not matter.
	Roulette
	// Tournament takes the better of two picked uniformly.
	Tournament
)

// picker draws genomes from the present generation.
func (p *Population[G]) picker(selection Selection) func() G {
	size := len(p.members)
	switch selection {
	case Roulette:
		if wheel := p.wheel(); wheel[size-1] > 0 {
			return func() G { return p.members[sort.SearchFloat64s(wheel, p.random.Float64()*wheel[size-1])].Genome }
		}
	case Tournament:
		return func() G { return p.members[min(p.random.IntN(size), p.random.IntN(size))].Genome }
	}
	return func() G { return p.members[p.random.IntN(size)].Genome }
}

// wheel gives the running total of the members' chances. An infinite cost has none.
func (p *Population[G]) wheel() []float64 {
	worst := math.Inf(-1)
	for _, member := range p.members {
		if !math.IsInf(member.Cost, 0) {
			worst = max(worst, member.Cost)
		}
	}
	wheel, total := make([]float64, len(p.members)), 0.0
	for i, member := range p.members {
		if !math.IsInf(member.Cost, 0) {
			total += worst - member.Cost
		}
		wheel[i] = total
	}
	return wheel
}
