package flowmip

import (
	"cmp"
	"context"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// jobTimes is what a model for a user's own rules adds: those rules speak of jobs, and the model of positions.
type jobTimes struct {
	steps  []formulations.Step
	orders []formulations.Order
	// serial is the time for all operations to run one by one at their slowest. Both are in the instance's unit.
	serial, horizon float64
}

func byRate(a, b flowdata.Option) int { return cmp.Compare(a.Rate, b.Rate) }
func byPace(a, b flowdata.Option) int { return cmp.Compare(a.Pace, b.Pace) }

// Handles has a step for each job on each machine, and a way for each speed.
func (f *formulation) Handles() formulations.Handles {
	if f.jobTimes == nil {
		return formulations.Handles{}
	}
	beyond := f.PerMakespan * f.jobTimes.horizon
	for op, time := range f.Mean {
		beyond += time * slices.MinFunc(f.Options[op%f.Machines], byRate).Rate
	}
	return formulations.Handles{
		Steps: f.jobTimes.steps, Orders: f.jobTimes.orders,
		Terms:   map[string]formulations.Term{"energy_cost": func(func() model.Expr) model.Expr { return f.energy }},
		Horizon: f.jobTimes.horizon, Enough: f.jobTimes.serial, Beyond: beyond,
	}
}

// timeJobs gives each operation the completion time of its job's position.
func (f *formulation) timeJobs(ctx context.Context, horizon float64) {
	t := &jobTimes{}
	for op, time := range f.Mean {
		t.serial += time * slices.MaxFunc(f.Options[op%f.Machines], byPace).Pace
	}
	f.jobTimes, t.horizon = t, max(horizon, t.serial)
	latest := model.Continuous(0, t.horizon/f.unit)
	for _, completion := range f.completion.All() {
		f.m.SetBounds(completion, latest.Lower, latest.Upper)
	}
	ends := f.m.Family("end", latest, f.Jobs, f.Machines)
	jobs, machines := f.Names()
	speeds := f.decisions.speedsOfJobs()
	for job := 0; job < f.Jobs && ctx.Err() == nil; job++ {
		for machine, options := range f.Options {
			end := ends.At(job, machine)
			f.endWithPosition(end, job, machine)
			step := formulations.Step{Start: end.Times(f.unit), End: end.Times(f.unit)}
			for option, chosen := range speeds[job*f.Machines+machine] {
				way := formulations.Way{
					Task:   problems.Task{Job: jobs[job], Machine: machines[machine], Speed: options[option].Name},
					Chosen: chosen, Time: f.Times(job)[machine] * options[option].Pace,
				}
				step.Ways, step.Start = append(step.Ways, way), step.Start.PlusTimes(-way.Time, chosen)
			}
			ready := model.Expr{}
			if machine > 0 {
				ready = ends.At(job, machine-1).Expr()
			}
			f.m.Add(step.Start.Times(1/f.unit).GeExpr(ready)).Named("job_in_order", job, machine)
			t.steps = append(t.steps, step)
		}
	}
	f.orderJobs(ctx)
	for machine := range f.Machines {
		byPosition := model.SumOver(f.Jobs, func(position int) model.Var { return f.completion.At(0, position, machine) })
		f.m.Add(model.Sum(ends.Column(machine)...).EqExpr(byPosition)).Named("same_ends", machine)
	}
}

// orderJobs adds a binary for each pair, by which a start's order is kept: a solver does not find it from the times.
// A job's position is the number of those before it.
func (f *formulation) orderJobs(ctx context.Context) {
	ahead := make([]model.Expr, f.Jobs)
	for a := 0; a < f.Jobs && ctx.Err() == nil; a++ {
		for b := a + 1; b < f.Jobs; b++ {
			before := f.m.Var("before", model.Binary(), a, b)
			ahead[a], ahead[b] = ahead[a].Plus(before.Not()), ahead[b].Plus(before)
			order := formulations.Order{First: a * f.Machines, Second: b * f.Machines, Holds: before}
			f.jobTimes.orders = append(f.jobTimes.orders, order)
		}
		position := model.SumOver(f.Jobs, func(k int) model.Expr { return f.decisions.places(a, k).Times(float64(k)) })
		f.m.Add(position.EqExpr(ahead[a])).Named("position_is", a)
	}
}

// endWithPosition bounds an end from below only. The row same_ends leaves it no room above.
func (f *formulation) endWithPosition(end model.Var, job, machine int) {
	var later model.Expr
	for position := f.Jobs - 1; position >= 0; position-- {
		later = later.Plus(f.decisions.places(job, position))
		lag := model.Const(1).Minus(later).Times(f.jobTimes.horizon / f.unit)
		f.m.Add(end.Plus(lag).GeExpr(f.completion.At(0, position, machine))).Named("ends_with", job, position, machine)
	}
}

func (p *position) places(job, position int) model.Expr { return p.placed(0, job, position) }

func (p *position) speedsOfJobs() [][]model.Expr {
	speeds := make([][]model.Expr, len(p.Mean))
	for op := range speeds {
		job, machine := op/p.Machines, op%p.Machines
		for option := range p.Options[machine] {
			runs := model.SumOver(p.Jobs, func(position int) model.Var { return p.run(machine, job, position)[option] })
			speeds[op] = append(speeds[op], runs)
		}
	}
	return speeds
}

func (s *sequence) places(job, position int) model.Expr { return s.placed.At(position, job).Expr() }

// speedsOfJobs adds binaries, since this model knows only the speeds of positions.
func (s *sequence) speedsOfJobs() [][]model.Expr {
	speeds := make([][]model.Expr, len(s.Mean))
	for op := range speeds {
		job, machine := op/s.Machines, op%s.Machines
		if len(s.Options[machine]) == 1 {
			speeds[op] = []model.Expr{model.Const(1)}
			continue
		}
		for option := range s.Options[machine] {
			runs := s.m.Var("job_speed", model.Binary(), job, machine, option)
			for position := range s.Jobs {
				both := s.placed.At(position, job).Plus(s.speed[position*s.Machines+machine][option])
				s.m.Add(runs.GeExpr(both.PlusConst(-1))).Named("speed_of_position", job, position, machine, option)
			}
			speeds[op] = append(speeds[op], runs.Expr())
		}
		s.m.Add(model.Sum(speeds[op]...).Eq(1)).Named("one_job_speed", job, machine)
	}
	return speeds
}
