package flowshopsearch

import (
	"math"

	"example.com/milp/internal/flowshop/flowdata"
)

// keepPace gives a plan speeds at which each machine stays close to a mean pace all along the order.
func keepPace(menu *flowdata.Menu, plan flowdata.Plan, paces []float64) {
	for machine, options := range menu.Options {
		ahead := 0.0
		for _, job := range plan.Order {
			op := job*menu.Machines + machine
			after := func(option int) float64 { return ahead + menu.Mean[op]*(paces[machine]-options[option].Pace) }
			choice := 0
			for option := range options {
				if math.Abs(after(option)) < math.Abs(after(choice)) {
					choice = option
				}
			}
			plan.Choice[op], ahead = uint8(choice), after(choice)
		}
	}
}

// useSlack gives an order the makespan of its fastest speeds, and slows each
// operation in turn as far as that allows.
func useSlack(menu *flowdata.Menu, order []int) flowdata.Plan {
	plan := menu.NewPlan()
	copy(plan.Order, order)
	if menu.Fixed() {
		return plan
	}
	tails, durations := newGrid[float64](menu.Jobs, menu.Machines), make([]float64, menu.Machines)
	for position := menu.Jobs - 1; position >= 0; position-- {
		for machine, time := range menu.Times(order[position]) {
			durations[machine] = time * menu.Options[machine][0].Pace
		}
		backward(tails.row(position), tails.row(position+1), durations)
	}
	makespan, free := tails.row(0)[0], make([]float64, menu.Machines)
	for position, job := range order {
		end := 0.0
		for machine, time := range menu.Times(job) {
			options, start := menu.Options[machine], max(end, free[machine])
			room := makespan - start - tails.row(position)[machine] + time*options[0].Pace
			choice := len(options) - 1
			for choice > 0 && time*options[choice].Pace > room {
				choice--
			}
			end = start + time*options[choice].Pace
			free[machine], plan.Choice[job*menu.Machines+machine] = end, uint8(choice)
		}
	}
	return plan
}
