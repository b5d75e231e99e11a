package solve

import (
	"errors"
	"fmt"
)

// The errors that package milp exports and explains.
var (
	ErrBadOption       = errors.New("bad option")
	ErrTooLarge        = errors.New("too large")
	ErrInvalidSchedule = errors.New("no valid schedule")
)

// OptionError is an ErrBadOption that reads as its cause alone.
type OptionError struct{ Cause error }

func (e OptionError) Error() string   { return e.Cause.Error() }
func (e OptionError) Unwrap() []error { return []error{e.Cause, ErrBadOption} }

// BadOption is fmt.Errorf for an OptionError.
func BadOption(format string, args ...any) error { return OptionError{fmt.Errorf(format, args...)} }
