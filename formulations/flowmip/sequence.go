package flowmip

import (
	"context"
	"math"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/model"
)

// sequence assigns jobs to positions once, for all machines, and gives a speed
// to each position rather than to each job in it. The position's work is shared
// out among the speeds, and only the chosen one may take any. That needs
// jobs² + jobs × speeds binaries, where the paper needs jobs² × speeds.
type sequence struct {
	*formulation
	// placed is by position and job.
	placed model.Family
	// speed is by position × Machines + machine, then option, and share is that
	// for each scenario. A machine with one option has neither.
	speed [][]model.Var
	share [][][]model.Var
}

func sequenceSize(s size) (variables, nonzeros float64) {
	return s.jobs * (s.jobs + s.speeds + s.scenarios*(s.speeds+s.machines)),
		2*s.jobs*s.jobs + s.scenarios*s.jobs*(2*s.jobs*s.machines+8*s.speeds)
}

func newSequence(ctx context.Context, f *formulation) decisions {
	s := &sequence{
		formulation: f, placed: f.m.Family("placed", model.Binary(), f.Jobs, f.Jobs), speed: make([][]model.Var, len(f.Mean)),
	}
	for range f.times {
		s.share = append(s.share, make([][]model.Var, len(f.Mean)))
	}
	for position := 0; position < f.Jobs && ctx.Err() == nil; position++ {
		f.m.Add(model.Sum(s.placed.Row(position)...).Eq(1)).Named("one_job", position)
		f.m.Add(model.Sum(s.placed.Column(position)...).Eq(1)).Named("one_position", position)
		for machine, options := range f.Options {
			if len(options) > 1 {
				s.chooseSpeed(position, machine)
			}
		}
	}
	return s
}

func (s *sequence) chooseSpeed(position, machine int) {
	slot := position*s.Machines + machine
	for option := range s.Options[machine] {
		s.speed[slot] = append(s.speed[slot], s.m.Var("speed", model.Binary(), position, machine, option))
	}
	s.m.Add(model.Sum(s.speed[slot]...).Eq(1)).Named("one_speed", position, machine)
	for scenario := range s.times {
		s.shareWork(scenario, position, machine)
	}
}

func (s *sequence) shareWork(scenario, position, machine int) {
	shortest, longest := math.Inf(1), 0.0
	for op := machine; op < len(s.Mean); op += s.Machines {
		shortest, longest = min(shortest, s.times[scenario][op]), max(longest, s.times[scenario][op])
	}
	slot := position*s.Machines + machine
	for option, chosen := range s.speed[slot] {
		share := s.m.Var("work", model.Continuous(0, longest), scenario, position, machine, option)
		s.m.Add(share.LeExpr(chosen.Times(longest))).Named("most_work", scenario, position, machine, option)
		s.m.Add(share.GeExpr(chosen.Times(shortest))).Named("least_work", scenario, position, machine, option)
		s.share[scenario][slot] = append(s.share[scenario][slot], share)
	}
	shared := model.Sum(s.share[scenario][slot]...)
	s.m.Add(shared.EqExpr(s.allWork(scenario, position, machine))).Named("all_work", scenario, position, machine)
}

func (s *sequence) allWork(scenario, position, machine int) model.Expr {
	var work model.Builder
	for job, placed := range s.placed.Row(position) {
		work.Add(s.times[scenario][job*s.Machines+machine], placed)
	}
	return work.Expr()
}

func (s *sequence) work(scenario, position, machine, option int) model.Expr {
	if shares := s.share[scenario][position*s.Machines+machine]; shares != nil {
		return shares[option].Expr()
	}
	return s.allWork(scenario, position, machine)
}

func (s *sequence) encode(plan flowdata.Plan, values []float64) {
	for position, job := range plan.Order {
		values[s.placed.At(position, job).Index()] = 1
		for machine := range s.Machines {
			slot, op := position*s.Machines+machine, job*s.Machines+machine
			if s.speed[slot] == nil {
				continue
			}
			values[s.speed[slot][plan.Choice[op]].Index()] = 1
			for scenario, times := range s.times {
				values[s.share[scenario][slot][plan.Choice[op]].Index()] = times[op]
			}
		}
	}
}

func (s *sequence) decode(values []float64, position int, choices []uint8) int {
	for machine := range choices {
		choices[machine] = uint8(max(0, chosen(s.speed[position*s.Machines+machine], values)))
	}
	return chosen(s.placed.Row(position), values)
}
