package flowdata

import (
	"cmp"
	"slices"

	"example.com/milp/internal/base/numbering"
)

// Menu is a shop with only the speeds that are worth choosing from, for a pair
// of weights. The weighted cost of a plan is PerMakespan times its makespan,
// plus each operation's time times the Rate of its option.
type Menu struct {
	*Shop
	PerMakespan float64
	// Options are by machine, fastest first. Each is cheaper than the one before.
	Options [][]Option

	// substitute maps each of a machine's speeds to an option that is no worse.
	substitute [][]uint8
}

// Option is a speed with its weighted surcharge.
type Option struct {
	Speed
	Rate float64
}

// Menu drops every speed that another beats under the weights, even on a
// critical operation.
func (s *Shop) Menu(weights Weights) *Menu {
	perMakespan := weights.Makespan + weights.Energy*s.IdleCost
	return s.menu(weights.Energy, perMakespan, func(faster, slower Option) bool {
		return slower.Rate < faster.Rate && faster.Rate-slower.Rate >= perMakespan*(slower.Pace-faster.Pace)
	})
}

// FrontMenu keeps every speed that an efficient trade-off may need. Its costs
// are those of energy alone.
func (s *Shop) FrontMenu() *Menu {
	return s.menu(1, s.IdleCost, func(Option, Option) bool { return false })
}

// menu keeps a speed only if it is cheaper than all faster ones, and no slower one displaces it.
func (s *Shop) menu(energyWeight, perMakespan float64, displaces func(faster, slower Option) bool) *Menu {
	m := &Menu{Shop: s, PerMakespan: perMakespan}
	for _, speeds := range s.Speeds {
		byPace := numbering.Below(len(speeds))
		slices.SortStableFunc(byPace, func(a, b int) int {
			return cmp.Or(cmp.Compare(speeds[a].Pace, speeds[b].Pace), cmp.Compare(speeds[a].Surcharge, speeds[b].Surcharge))
		})
		var options []Option
		substitute := make([]uint8, len(speeds))
		for rank, speed := range byPace {
			option := Option{speeds[speed], energyWeight * speeds[speed].Surcharge}
			if rank == 0 || option.Rate < options[len(options)-1].Rate {
				for len(options) > 0 && displaces(options[len(options)-1], option) {
					options = options[:len(options)-1]
				}
				options = append(options, option)
			}
			for _, seen := range byPace[:rank] {
				substitute[seen] = min(substitute[seen], uint8(len(options)-1))
			}
			substitute[speed] = uint8(len(options) - 1)
		}
		m.Options, m.substitute = append(m.Options, options), append(m.substitute, substitute)
	}
	return m
}

// FullMenu keeps every speed, in the order of the instance, as the paper's
// model and methods do. Its options are not sorted.
func (s *Shop) FullMenu(weights Weights) *Menu {
	m := &Menu{Shop: s, PerMakespan: weights.Makespan + weights.Energy*s.IdleCost}
	for _, speeds := range s.Speeds {
		options, substitute := make([]Option, len(speeds)), make([]uint8, len(speeds))
		for i, speed := range speeds {
			options[i], substitute[i] = Option{speed, weights.Energy * speed.Surcharge}, uint8(i)
		}
		m.Options, m.substitute = append(m.Options, options), append(m.substitute, substitute)
	}
	return m
}

// Fixed reports whether every machine has one option, which leaves only the order to choose.
func (m *Menu) Fixed() bool {
	return !slices.ContainsFunc(m.Options, func(options []Option) bool { return len(options) > 1 })
}

// LeastRates is the sum of all operations' costs at their cheapest options.
func (m *Menu) LeastRates() (cost float64) {
	for op, time := range m.Mean {
		options := m.Options[op%m.Machines]
		cost += time * options[len(options)-1].Rate
	}
	return cost
}
