// Package heuristics holds what every heuristic shares: the Method that names
// it, and the Run that gives it a budget and keeps its best schedule.
//
// The packages ga, sa, pso and woa below it are engines that know no problem.
// The others hold one problem's methods each.
package heuristics

import (
	"context"
	"fmt"
	"reflect"
	"runtime/debug"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Method is a named way to find schedules. Make one with NewMethod.
type Method struct {
	Name, Summary string
	Params        []Param
	// Paced says that the method calls Run.Evaluated for each solution and loops by
	// Run.Pace, so that it can be given a number of evaluations or the full time.
	Paced bool

	prepare func(map[string]string) (solveFunc, error)
}

type solveFunc func(context.Context, problems.Instance, *Run) error

// Param describes one of a method's parameters.
type Param struct {
	Name, Doc, Default string
	// Levels are the values that tuning tries unless told otherwise.
	Levels []string
}

// NewMethod wraps a function that solves valid instances of type I. The
// function offers its schedules to the run, and returns nil once the run stops
// or it has nothing left to try.
//
// P is a struct of parameters, or struct{}. Its fields may carry the tags json (the
// name), doc, default, min, above, max, choices and levels. Without a name, MaxMoves
// is the parameter max_moves. An exported field that is no string, number, bool or
// pointer to one stays zero, and the result's notes say so unless it is tagged json:"-".
func NewMethod[I problems.Instance, P any](
	name, summary string, solve func(context.Context, I, *Run, P) error,
) Method {
	method := Method{Name: name, Summary: summary}
	if solve == nil {
		return method
	}
	if t := reflect.TypeFor[P](); t.Kind() != reflect.Struct {
		method.prepare = func(map[string]string) (solveFunc, error) {
			return nil, fmt.Errorf("the parameters of method %s: found the type %v, expected a struct", name, t)
		}
		return method
	}
	fields, remarks := schema.Parameters(reflect.TypeFor[P]())
	for _, field := range fields {
		param := Param{Name: field.Name, Doc: field.Doc, Default: field.Default, Levels: field.Levels}
		method.Params = append(method.Params, param)
	}
	method.prepare = func(values map[string]string) (solveFunc, error) {
		var params P
		if err := schema.FillFields(&params, fields, values); err != nil {
			return nil, fmt.Errorf("method %s: %w", name, err)
		}
		return func(ctx context.Context, inst problems.Instance, run *Run) error {
			typed, ok := inst.(I)
			if !ok {
				return fmt.Errorf("method %s does not solve %s instances", name, inst.Problem())
			}
			for _, remark := range remarks {
				run.Note(fmt.Sprintf("method %s: %s", name, remark))
			}
			return solve(ctx, typed, run, params)
		}, nil
	}
	return method
}

// NewPacedMethod is NewMethod for a method that is Paced.
func NewPacedMethod[I problems.Instance, P any](
	name, summary string, solve func(context.Context, I, *Run, P) error,
) Method {
	method := NewMethod(name, summary, solve)
	method.Paced = true
	return method
}

func (m Method) withParams(values map[string]string) (solveFunc, error) {
	if m.prepare == nil {
		return nil, fmt.Errorf("method %q has no function; give one to heuristics.NewMethod", m.Name)
	}
	return m.prepare(values)
}

// CheckParams reports an unknown parameter, a value out of range, or a method that is not well defined.
func (m Method) CheckParams(values map[string]string) error {
	_, err := m.withParams(values)
	return err
}

// Solve runs the method on a valid instance until ctx ends, the run's budget is
// spent or its gap is closed. A panic becomes an error, so that the run's best
// schedule outlives a bug.
func (m Method) Solve(ctx context.Context, inst problems.Instance, run *Run) (err error) {
	solve, err := m.withParams(run.Params)
	if err != nil {
		return err
	}
	ctx, release := run.begin(ctx)
	defer release()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("method %s failed: %v\n%s", m.Name, cause, debug.Stack())
		}
	}()
	return solve(ctx, inst, run)
}
