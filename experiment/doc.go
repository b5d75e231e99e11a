// Package experiment measures methods: against proven optima ([Validate]),
// against each other ([Campaign]), over their parameters ([Tune]) and over
// changes to an instance ([Sweep]).
//
// A heuristic of your own takes part through milp.Options.Heuristic, and a
// program in any language through [Contender].Command.
package experiment

import (
	"fmt"

	"example.com/milp"
)

// usageError is a milp.ErrBadOption that reads as its cause alone.
type usageError struct{ error }

func (e usageError) Unwrap() []error { return []error{e.error, milp.ErrBadOption} }

func badUsage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
