package flowmip

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/model"
)

// formulation is a model with its variables. Equation numbers are the paper's.
type formulation struct {
	*flowdata.Menu
	m *model.Model
	// times are at factor 1, by scenario and operation, in multiples of unit.
	times [][]float64
	unit  float64

	decisions decisions
	// completion is by scenario, position and machine.
	completion       model.Family
	makespan, energy model.Expr
	// jobTimes is nil unless the model takes a user's own rules.
	jobTimes *jobTimes
}

// decisions are the variables that choose the order and the speeds.
type decisions interface {
	// work is the time at factor 1 that a machine runs at an option, at one position.
	work(scenario, position, machine, option int) model.Expr
	encode(plan flowdata.Plan, values []float64)
	// decode gives a position's job, or -1 if there is none, and sets the job's choices.
	decode(values []float64, position int, choices []uint8) (job int)
	// places is 1 if a job has a position.
	places(job, position int) model.Expr
	// speedsOfJobs gives, by operation and option, what is 1 if it is chosen. It is called at most once.
	speedsOfJobs() [][]model.Expr
}

func newFormulation(name string, menu *flowdata.Menu, options formulations.Options) *formulation {
	f := &formulation{Menu: menu, m: model.New(cmp.Or(name, "flowshop")), unit: 1}
	// Solvers' tolerances are absolute, so very large or small times get a unit of their own.
	if longest := slices.Max(menu.Mean); longest > 1e4 || longest > 0 && longest < 1 {
		f.unit = math.Pow(10, math.Floor(math.Log10(longest))-1)
	}
	f.sample(scenarioCount(menu.Shop, options), rand.New(rand.NewPCG(options.Seed, 0)))
	return f
}

// sample is a Latin hypercube on the strata's midpoints. Every operation's
// sample has the true mean, and a sample of one is the mean times.
func (f *formulation) sample(scenarios int, random *rand.Rand) {
	for range scenarios {
		f.times = append(f.times, make([]float64, len(f.Mean)))
	}
	for op, mean := range f.Mean {
		for scenario, stratum := range random.Perm(scenarios) {
			f.times[scenario][op] = (mean + f.Spread[op]*(float64(2*stratum+1)/float64(scenarios)-1)) / f.unit
		}
	}
}

// flow is (3) to (5): an operation follows its job's previous one and its machine's.
func (f *formulation) flow(ctx context.Context) {
	f.completion = f.m.Family("completion", model.NonNegative(), len(f.times), f.Jobs, f.Machines)
	for scenario := range f.times {
		for position := 0; position < f.Jobs && ctx.Err() == nil; position++ {
			for machine := range f.Machines {
				start := f.completion.At(scenario, position, machine).Minus(f.duration(scenario, position, machine))
				if machine > 0 {
					previous := f.completion.At(scenario, position, machine-1)
					f.m.Add(start.GeExpr(previous)).Named("after_machine", scenario, position, machine)
				}
				if position > 0 {
					previous := f.completion.At(scenario, position-1, machine)
					f.m.Add(start.GeExpr(previous)).Named("after_job", scenario, position, machine)
				}
				if machine == 0 && position == 0 {
					f.m.Add(start.Ge(0)).Named("first_start", scenario)
				}
			}
		}
	}
}

func (f *formulation) duration(scenario, position, machine int) (duration model.Expr) {
	for option, speed := range f.Options[machine] {
		duration = duration.PlusTimes(speed.Pace, f.decisions.work(scenario, position, machine, option))
	}
	return duration
}

// objective is (9) to (11), with the idle times of (10) substituted. The printed
// (10) lacks its sum over the positions.
func (f *formulation) objective() {
	perScenario := f.unit / float64(len(f.times))
	f.makespan = model.Sum(f.completion.Column(f.Jobs-1, f.Machines-1)...).Times(perScenario)
	var energy model.Builder
	energy.Add(f.IdleCost, f.makespan)
	for op, time := range f.Mean {
		position, machine := op/f.Machines, op%f.Machines
		if len(f.Options[machine]) == 1 {
			energy.AddConst(time * f.Options[machine][0].Surcharge)
			continue
		}
		for option, speed := range f.Options[machine] {
			for scenario := range f.times {
				energy.Add(perScenario*speed.Surcharge, f.decisions.work(scenario, position, machine, option))
			}
		}
	}
	f.energy = energy.Expr()
	f.m.Minimize(f.makespan.Times(f.Weights.Makespan).PlusTimes(f.Weights.Energy, f.energy))
}

func (f *formulation) Model() *model.Model { return f.m }

// Objectives gives the makespan and the energy cost, as means over the scenarios.
func (f *formulation) Objectives() (makespan, energy model.Expr) { return f.makespan, f.energy }
