package hybridmip

import (
	"context"
	"fmt"
	"iter"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

// formulation holds what both models share: machines' sequences, departures and the objective.
type formulation struct {
	ctx  context.Context
	shop *hybriddata.Shop
	m    *model.Model
	windows
	// unit is the length of the model's unit of time in the instance's.
	unit float64
	// extended says that every job may take until horizon, in the instance's units, and may wait after a setup.
	extended bool
	horizon  float64

	// operations is indexed by stage and job, and is nil where a job skips a stage.
	operations [][]*operation
	// precedes says that one operation comes before another on their common machine. The paper's model has none.
	precedes map[[2]*operation]model.Var
	// hasInstantArcs marks the stages in which a job can follow another in next to no time.
	hasInstantArcs []bool
	// encoders give each variable its value in a solution.
	encoders []func(*solution) float64
}

// operation is a job's visit to a stage.
type operation struct {
	stage, job int
	previous   *operation
	// leaves is the paper's K.
	leaves model.Var
	// begins is when its setup starts, and place numbers it along arcs of next to no time. Each may be the zero Var.
	begins, place model.Var
	choices       []choice
}

// choice is a machine for an operation.
type choice struct {
	machine int
	// assigned is the paper's X.
	assigned model.Var
	arcs     []arc
}

// arc is the paper's W: the operation comes straight after a job, or after the dummy NoJob.
type arc struct {
	before  int
	follows model.Var
}

// solution is a timed schedule, by stage and job.
type solution struct {
	ends                   [][]hybriddata.Ticks
	machine, before, place [][]int
}

func newFormulation(
	ctx context.Context, inst *hybridflow.Instance, options formulations.Options,
) (*formulation, error) {
	shop := hybriddata.New(inst)
	f := &formulation{
		ctx: ctx, shop: shop, m: model.New(inst.Name), unit: 1, hasInstantArcs: make([]bool, len(shop.Stages)),
	}
	cutoff := math.Inf(1)
	if options.Incumbent != nil {
		sequences, err := shop.SequencesOf(options.Incumbent)
		if err != nil {
			return nil, fmt.Errorf("the incumbent: %w", err)
		}
		cutoff = max(options.Cutoff, shop.NewTimer().Time(sequences))
	}
	f.windows = newWindows(shop, cutoff)
	f.extended, f.horizon = options.Extended, max(shop.Units(shop.Horizon), options.Horizon)
	// Solvers' tolerances are absolute, and suit times of moderate size.
	const leastHorizon, mostHorizon, scaledDigits = 10, 1e5, 3
	if horizon := shop.Units(shop.Horizon); horizon > 0 && horizon < leastHorizon || horizon > mostHorizon {
		f.unit = math.Pow10(int(math.Floor(math.Log10(horizon))) - scaledDigits)
	}
	return f, nil
}

func (f *formulation) time(t hybriddata.Ticks) float64 { return f.shop.Units(t) / f.unit }

// leavesBy is the latest time at which an operation can end, less some time before that.
func (f *formulation) leavesBy(s, j int, less hybriddata.Ticks) float64 {
	if f.extended { // whose horizon may be too many ticks to count
		return f.horizon/f.unit - f.time(less)
	}
	return f.time(f.latest[s][j] - less)
}

func (f *formulation) variable(
	name string, domain model.Domain, encode func(*solution) float64, subscripts ...int,
) model.Var {
	f.encoders = append(f.encoders, encode)
	return f.m.Var(name, domain, subscripts...)
}

func (f *formulation) binary(name string, holds func(*solution) bool, subscripts ...int) model.Var {
	return f.variable(name, model.Binary(), func(x *solution) float64 {
		if holds(x) {
			return 1
		}
		return 0
	}, subscripts...)
}

// all yields the operations, stage by stage, until the context ends.
func (f *formulation) all() iter.Seq[*operation] {
	return func(yield func(*operation) bool) {
		for _, stage := range f.operations {
			for _, op := range stage {
				if op != nil && (f.ctx.Err() != nil || !yield(op)) {
					return
				}
			}
		}
	}
}

// busy is the setup and processing of an operation on a machine, or 0 if it runs elsewhere.
func (f *formulation) busy(op *operation, c choice) model.Expr {
	return model.SumOver(len(c.arcs), func(i int) model.Expr {
		return c.arcs[i].follows.Times(f.time(f.shop.Machines[c.machine].Busy(c.arcs[i].before, op.job)))
	})
}

func (f *formulation) Model() *model.Model { return f.m }

func (f *formulation) Encode(schedule problems.Schedule) ([]float64, error) {
	sequences, err := f.shop.SequencesOf(schedule)
	if err != nil {
		return nil, err
	}
	timer := f.shop.NewTimer()
	timer.Time(sequences)
	x := &solution{ends: timer.Ends[1:]}
	for _, stage := range f.shop.Stages {
		jobs := len(f.shop.Jobs)
		machine, before, place := make([]int, jobs), make([]int, jobs), make([]int, jobs)
		for _, m := range stage.Machines {
			previous := hybriddata.NoJob
			for i, job := range sequences[m] {
				machine[job], before[job], place[job], previous = m, previous, i, job
			}
		}
		x.machine, x.before, x.place = append(x.machine, machine), append(x.before, before), append(x.place, place)
	}
	point := make([]float64, len(f.encoders))
	for i, encode := range f.encoders {
		point[i] = encode(x)
	}
	return point, nil
}

func (f *formulation) Decode(values []float64) (problems.Schedule, error) {
	type link struct{ machine, before int }
	next := map[link]int{}
	for s, stage := range f.shop.Stages {
		for _, job := range stage.Jobs {
			for c, a := range f.operations[s][job].arcs() {
				if a.follows.Value(values) > 0.5 {
					next[link{c.machine, a.before}] = job
				}
			}
		}
	}
	sequences := f.shop.NewSequences()
	for m := range sequences {
		job, found := next[link{m, hybriddata.NoJob}]
		for found && len(sequences[m]) <= len(f.shop.Jobs) {
			sequences[m] = append(sequences[m], job)
			job, found = next[link{m, job}]
		}
	}
	if err := f.shop.Complete(sequences); err != nil {
		return nil, fmt.Errorf("the point is no schedule: %w", err)
	}
	return f.shop.NewTimer().Schedule(sequences), nil
}

// arcs yields every way to enter the operation.
func (op *operation) arcs() iter.Seq2[choice, arc] {
	return func(yield func(choice, arc) bool) {
		for _, c := range op.choices {
			for _, a := range c.arcs {
				if !yield(c, a) {
					return
				}
			}
		}
	}
}
