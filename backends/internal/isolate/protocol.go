// Package isolate runs back ends in child processes, which are copies of this
// program. A solver that hangs can then be killed, and one that crashes takes
// nothing with it.
//
// Parent and child exchange gob values over two pipes of their own, because
// C libraries write to the standard streams.
package isolate

import (
	"errors"
	"math"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// pipesVariable marks a child, and holds the descriptors of its two pipes.
const pipesVariable = "MILP_SOLVER_PIPES"

// A request starts a solve, or stops the one in progress if it has no job.
type request struct {
	Job *job
}

type job struct {
	Backend string
	Model   model.Arrays
	Options backends.Options // without its Log; gob leaves out the callbacks
	Log     bool
	Change  *backends.Change // nil outside a session
}

type eventKind int

const (
	receiptEvent eventKind = iota // the first of a solve
	incumbentEvent
	boundEvent
	logEvent
	outcomeEvent // the last of a solve
)

type event struct {
	Kind    eventKind
	Number  float64 // the objective or the bound
	Values  []float64
	Text    []byte
	Outcome outcome
}

type outcome struct {
	Solution *backends.Solution
	Bound    float64 // NaN for none: gob would turn a pointer to 0 into nil
	Err      *remoteError
}

func newOutcome(s *backends.Solution, err error) outcome {
	o := outcome{Solution: s, Bound: math.NaN()}
	if s != nil && s.Bound != nil {
		o.Bound = *s.Bound
	}
	if err != nil {
		o.Err = &remoteError{err.Error(), errors.Is(err, backends.ErrNotFound), errors.Is(err, backends.ErrBadOption)}
	}
	return o
}

func (o outcome) unpack() (*backends.Solution, error) {
	if o.Solution != nil && !math.IsNaN(o.Bound) {
		o.Solution.Bound = &o.Bound
	}
	if o.Err != nil {
		return o.Solution, o.Err
	}
	return o.Solution, nil
}

// A remoteError is an error of the child's that still answers to errors.Is.
type remoteError struct {
	Message             string
	NotFound, BadOption bool
}

func (e *remoteError) Error() string { return e.Message }

func (e *remoteError) Is(target error) bool {
	return e.NotFound && target == backends.ErrNotFound || e.BadOption && target == backends.ErrBadOption
}
