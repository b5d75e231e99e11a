package milp

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"example.com/milp/internal/solve/extension"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Extension is a formulation's model, open to rules of your own through [Options.Extend].
//
// Its handles are variables in the instance's own units, which equal what the schedule shows, whatever the objective.
// Asking for one twice gives the same variable. A mistake, such as an unknown name, is the error of the solve.
type Extension struct{ x *extension.Model }

// Model takes your variables and rows. Add to its objective with [Extension.AddCost].
func (e *Extension) Model() *model.Model { return e.x.Model() }

// Jobs lists the jobs' names.
func (e *Extension) Jobs() []string { return e.x.Jobs() }

// Job gives all the steps of a job.
func (e *Extension) Job(name string) Work { return Work{e.x.Job(name)} }

// Term gives one of the checker's terms, such as "makespan" or "energy_cost".
func (e *Extension) Term(name string) model.Var { return e.x.Term(name) }

// AddCost adds to the objective, which is minimised. The result lists the sum under each name among its terms.
func (e *Extension) AddCost(name string, cost model.Linear) { e.x.AddCost(name, cost) }

// Limit keeps what the steps take at any one moment, such as power or crew, within a capacity, which may be a
// variable. use gets each way to do a step, as a row without times, and says what its setup and its processing take.
func (e *Extension) Limit(
	name string, capacity model.Linear, use func(problems.Task) (setup, processing float64),
) {
	e.x.Limit(name, capacity, use)
}

// Horizon is the time by which every step in this model ends: the upper bound for a moment of your own.
// The solve lengthens it as your rules need, so they must mean the same whatever it is.
func (e *Extension) Horizon() float64 { return e.x.Horizon() }

// Moment converts a clock time, such as "2026-03-03 14:30", for an instance that has a start. Without an offset
// it is in the instance's zone.
func (e *Extension) Moment(clock string) float64 { return e.x.Moment(clock) }

// Work is a job's steps, or some of them.
type Work struct{ w extension.Work }

// Route keeps the steps of one route.
func (w Work) Route(name string) Work {
	return Work{w.w.Part("route", name, func(t problems.Task) string { return t.Route })}
}

// Step keeps the step with a number, on whichever route is taken.
func (w Work) Step(number int) Work {
	return Work{w.w.Part("step", strconv.Itoa(number), func(t problems.Task) string { return strconv.Itoa(t.Step) })}
}

// Stage keeps the step in a stage.
func (w Work) Stage(number int) Work {
	return Work{w.w.Part("stage", strconv.Itoa(number), func(t problems.Task) string { return strconv.Itoa(t.Stage) })}
}

// On keeps the steps that the schedule puts on a machine.
func (w Work) On(machine string) Work {
	return Work{w.w.With("machine", machine, func(t problems.Task) string { return t.Machine })}
}

// By keeps the steps that the schedule gives to a worker.
func (w Work) By(worker string) Work {
	return Work{w.w.With("worker", worker, func(t problems.Task) string { return t.Worker })}
}

// At keeps the steps that the schedule runs at a speed.
func (w Work) At(speed string) Work {
	return Work{w.w.With("speed", speed, func(t problems.Task) string { return t.Speed })}
}

// Tasks lists the ways to do the work, as rows without times.
func (w Work) Tasks() []problems.Task { return w.w.Tasks() }

// Done is a binary variable that is 1 if the schedule has any of the work.
func (w Work) Done() model.Var { return w.w.Done() }

// Start is when the first of the work starts, or 0 if it is not [Work.Done].
func (w Work) Start() model.Var { return w.w.Start() }

// End is when the last of the work ends, or 0 if it is not [Work.Done].
func (w Work) End() model.Var { return w.w.End() }

// SetupStart is when the setup for the first of the work begins, or 0 if it is not [Work.Done].
func (w Work) SetupStart() model.Var { return w.w.SetupStart() }

// Extended tells what [Options.Extend] added to a result.
type Extended struct {
	// Rows counts your rows. The schedule kept them all when it was made; a later check does not know them.
	Rows int `json:"rows"`
	// Costs are part of the result's objective, and stand among its terms.
	Costs map[string]float64 `json:"costs,omitempty"`
	// Values are those of your variables. A name that an earlier one has taken gets "~" and a number.
	Values map[string]float64 `json:"values,omitempty"`
}

// Cost is what was added to the checker's objective. It is 0 for nil.
func (e *Extended) Cost() (sum float64) {
	if e != nil {
		for _, name := range slices.Sorted(maps.Keys(e.Costs)) {
			sum += e.Costs[name]
		}
	}
	return sum
}

// note tells each reader of a result that it answers more than the instance asks.
func (e *Extended) note() string {
	note := fmt.Sprintf("solved under rules of your own (rows: %d), for which the status and the bound hold; "+
		"the schedule kept them then, and a later check does not know them", e.Rows)
	if len(e.Costs) > 0 {
		note += fmt.Sprintf("; the objective includes %.10g for your own costs", e.Cost())
	}
	return note
}

// priced adds the costs to the checker's figures.
func (e *Extended) priced(evaluation problems.Evaluation) problems.Evaluation {
	terms := map[string]float64{}
	maps.Copy(terms, e.Costs)
	maps.Copy(terms, evaluation.Terms)
	evaluation.Objective, evaluation.Terms = evaluation.Objective+e.Cost(), terms
	return evaluation
}
