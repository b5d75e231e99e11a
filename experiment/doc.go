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

const (
	// Few seeds suffice for a tuning, since each level of a factor is in several trials.
	defaultValidationRuns, defaultTuningRuns = 5, 3
	// Objectives within sameOptimum, as a share, are equal: it is ten times the gap at which a proof stops by default.
	sameOptimum = 1e-5
	// roundoff is the difference that adding in another order can make.
	roundoff = 1e-9
	// standardErrors is how far a simulated objective may miss before that counts as a fault.
	standardErrors = 3
)

// usageError is a milp.ErrBadOption that reads as its cause alone.
type usageError struct{ error }

func (e usageError) Unwrap() []error { return []error{e.error, milp.ErrBadOption} }

func badUsage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
