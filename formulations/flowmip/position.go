package flowmip

import (
	"context"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/model"
)

// position is the paper's model.
type position struct {
	*formulation
	// runs[machine] at (job, position, option) is the paper's x.
	runs [][]model.Var
}

func positionSize(s size) (variables, nonzeros float64) {
	runs, completions := s.jobs*s.jobs*s.speeds, s.scenarios*s.jobs*s.machines
	return runs + completions, runs*(4+3*s.scenarios) + 4*completions
}

func newPosition(ctx context.Context, f *formulation) decisions {
	p := &position{formulation: f, runs: make([][]model.Var, f.Machines)}
	for machine, options := range f.Options {
		for job := 0; job < f.Jobs && ctx.Err() == nil; job++ {
			for place := range f.Jobs * len(options) {
				runs := f.m.Var("runs", model.Binary(), machine, job, place/len(options), place%len(options))
				p.runs[machine] = append(p.runs[machine], runs)
			}
		}
		for index := 0; index < f.Jobs && ctx.Err() == nil; index++ {
			p.oneEach(machine, index)
			p.sameOrder(machine, index)
		}
	}
	return p
}

// run gives a variable for each option of a job at a position on a machine.
func (p *position) run(machine, job, position int) []model.Var {
	options := len(p.Options[machine])
	return p.runs[machine][(job*p.Jobs+position)*options:][:options]
}

func (p *position) placed(machine, job, position int) model.Expr {
	return model.Sum(p.run(machine, job, position)...)
}

// oneEach is (6) for the job of that index, and (7) for the position.
func (p *position) oneEach(machine, index int) {
	positions := model.SumOver(p.Jobs, func(position int) model.Expr { return p.placed(machine, index, position) })
	p.m.Add(positions.Eq(1)).Named("one_position", machine, index)
	jobs := model.SumOver(p.Jobs, func(job int) model.Expr { return p.placed(machine, job, index) })
	p.m.Add(jobs.Eq(1)).Named("one_job", machine, index)
}

// sameOrder is (8), for neighbouring machines, which implies it for all pairs.
func (p *position) sameOrder(machine, job int) {
	for position := 0; machine > 0 && position < p.Jobs; position++ {
		here, before := p.placed(machine, job, position), p.placed(machine-1, job, position)
		p.m.Add(here.EqExpr(before)).Named("same_order", machine, job, position)
	}
}

func (p *position) work(scenario, position, machine, option int) model.Expr {
	var work model.Builder
	for job := range p.Jobs {
		work.Add(p.times[scenario][job*p.Machines+machine], p.run(machine, job, position)[option])
	}
	return work.Expr()
}

func (p *position) encode(plan flowdata.Plan, values []float64) {
	for position, job := range plan.Order {
		for machine := range p.Machines {
			values[p.run(machine, job, position)[plan.Choice[job*p.Machines+machine]].Index()] = 1
		}
	}
}

func (p *position) decode(values []float64, position int, choices []uint8) int {
	for job := range p.Jobs {
		if p.placed(0, job, position).Value(values) > 0.5 {
			for machine := range choices {
				choices[machine] = uint8(max(0, chosen(p.run(machine, job, position), values)))
			}
			return job
		}
	}
	return -1
}
