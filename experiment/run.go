package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
)

// Contender is a method with its settings.
type Contender struct {
	// Name labels it in tables. It defaults to the method's name.
	Name string
	// Options are those of each run, but for the seed.
	Options milp.Options
	// Command, if set, is a program to run in place of a method. It prints a
	// result, or a front, as JSON. Its words are split as a shell would, but no
	// shell runs. {instance} stands for the instance's file, {json} for a copy
	// as JSON, {seed} for the seed and {time_limit} for the limit in seconds.
	Command string
}

func (c Contender) label() string {
	switch {
	case c.Name == "" && c.Command != "":
		return "external"
	case c.Name == "" && c.Options.StartWith != "":
		return c.Options.StartWith + "+" + cmp.Or(c.Options.Method, "auto")
	case c.Name == "" && c.Options.Heuristic != nil:
		return c.Options.Heuristic.Name
	}
	return cmp.Or(c.Name, c.Options.Method, "auto")
}

// Outcome is what one run found, without its schedules.
type Outcome struct {
	Status        milp.Status     `json:"status"`
	StopReason    milp.StopReason `json:"stop_reason"`
	Objective     *float64        `json:"objective,omitempty"`
	Bound         *float64        `json:"bound,omitempty"`
	StandardError float64         `json:"standard_error,omitempty"`
	Seconds       float64         `json:"seconds"`
	// Evaluations is 0 for a method that does not count them.
	Evaluations int `json:"evaluations,omitempty"`
	// ProvenBy names what gave Bound or proved the front: cp, search or a solver.
	ProvenBy string `json:"proven_by,omitempty"`
	// Formulation and Solver, with its version, are those that ran.
	Formulation string `json:"formulation,omitempty"`
	Solver      string `json:"solver,omitempty"`
	// Front lists makespans and energy costs, for a run that sought a front.
	Front [][2]float64    `json:"front,omitempty"`
	Trace []milp.Progress `json:"trace,omitempty"`
	// Notes are the method's own, such as that it ran out of time for a step.
	Notes []string `json:"notes,omitempty"`
	// Faults say how the run failed, or what it claimed that the checker refuted.
	Faults []string `json:"faults,omitempty"`
}

// goal is what runs seek: one schedule, or a front of so many points.
type goal struct {
	pareto bool
	points int
}

// methodsFor lists the problem's heuristics that seek a goal.
func (g goal) methodsFor(inst problems.Instance) []heuristics.Method {
	if g.pareto {
		return problemOf(inst).FrontMethods
	}
	return problemOf(inst).Methods
}

func (g goal) method(inst problems.Instance, options milp.Options) (heuristics.Method, bool) {
	if options.Heuristic != nil {
		return *options.Heuristic, true
	}
	name := cmp.Or(options.Method, "auto")
	if name == "auto" {
		name = "search" // whose parameters it takes
	}
	methods := g.methodsFor(inst)
	if at := slices.IndexFunc(methods, func(m heuristics.Method) bool { return m.Name == name }); at >= 0 {
		return methods[at], true
	}
	return heuristics.Method{}, false
}

// hasCP reports whether the method cp can seek the goal.
func (g goal) hasCP(inst problems.Instance) bool {
	entry, _ := catalog.Find(inst.Problem()) // an unknown problem has no methods
	if g.pareto {
		return entry.TranslateFront != nil
	}
	return entry.Translate != nil
}

// run makes one run. A method that misbehaves gives an outcome with faults; an
// error means that the experiment cannot go on.
func (g goal) run(ctx context.Context, inst Instance, contender Contender, seed uint64) (Outcome, error) {
	options := contender.Options
	options.Seed = seed
	var outcome Outcome
	var err error
	switch {
	case options.Extend != nil:
		return Outcome{}, errExtended
	case contender.Command != "":
		outcome, err = g.runProgram(ctx, inst, contender.Command, options)
	case g.pareto:
		outcome, err = frontOutcome(milp.Pareto(ctx, inst.Data, milp.FrontOptions{Options: options, Points: g.points}))
	default:
		outcome, err = resultOutcome(milp.Solve(ctx, inst.Data, options))
	}
	_, badData := errors.AsType[problems.Faults](err)
	switch {
	case ctx.Err() != nil:
		return Outcome{}, ErrInterrupted
	case badData, errors.Is(err, milp.ErrBadOption), errors.Is(err, backends.ErrNotFound):
		return Outcome{}, fmt.Errorf("%s on %s: %w", contender.label(), inst.Name, err)
	case err != nil:
		outcome.Status, outcome.StopReason, outcome.Faults = milp.Unknown, milp.SolverFailed, []string{err.Error()}
	}
	return outcome, nil
}

var errExtended = badUsage("an experiment compares runs on the instance's own rules, so it takes no Options.Extend")

// ErrInterrupted is the error of an experiment whose context ended. A run that
// was cut short is never counted.
var ErrInterrupted = errors.New("interrupted")

func resultOutcome(result *milp.Result, err error) (Outcome, error) {
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{
		Status: result.Status, StopReason: result.StopReason, Objective: result.Objective, Bound: result.Bound,
		StandardError: result.StandardError, Seconds: result.Seconds, Formulation: result.Formulation,
		Solver: withVersion(result.Backend), ProvenBy: result.ProvenBy, Trace: result.Trace, Faults: result.Conflicts,
		Evaluations: result.Evaluations, Notes: without(result.Notes, result.Warnings),
	}
	if result.StopReason == milp.SolverFailed {
		outcome.Faults = slices.Concat(outcome.Faults, result.Notes)
	}
	return outcome, nil
}

func frontOutcome(front *milp.Front, err error) (Outcome, error) {
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{
		Status: front.Status, StopReason: front.StopReason, Seconds: front.Seconds, Formulation: front.Formulation,
		Solver: withVersion(front.Backend), ProvenBy: front.ProvenBy, Front: front.Objectives(), Faults: front.Conflicts,
		Evaluations: front.Evaluations, Notes: without(front.Notes, front.Warnings),
	}, nil
}

func without(notes, warnings []string) []string {
	return slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return slices.Contains(warnings, note) })
}

func withVersion(backend string) string {
	if solver, err := solvers.Named(backend); err == nil && backend != "" {
		if info, err := solver.Info(); err == nil {
			return backend + " " + info.Version
		}
	}
	return backend
}
