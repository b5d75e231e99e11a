package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/internal/report/figure"
	"example.com/milp/problems"
)

// The exit statuses.
const (
	exitFailure    = 1 // a failed check, a missing solver or an internal error
	exitBadInput   = 2
	exitInfeasible = 3 // or unbounded
	exitNothing    = 4 // nothing found in time
)

// exitError carries an exit status. With a nil err, all has been said already.
type exitError struct {
	status int
	err    error
}

func (e exitError) Error() string { return fmt.Sprint(e.err) }
func (e exitError) Unwrap() error { return e.err }

// badInput marks an error, if there is one, as the fault of a file or a flag.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return exitError{exitBadInput, err}
}

// exitFor gives the exit of a solve that ended with a status.
func exitFor(status milp.Status) error {
	switch status {
	case milp.Infeasible, milp.Unbounded:
		return exitError{status: exitInfeasible}
	case milp.Unknown:
		return exitError{status: exitNothing}
	}
	return nil
}

// markRunErrors gives every error of a running command a status, which leaves
// cobra's own complaints about usage as the only ones without.
func markRunErrors(command *cobra.Command) {
	for _, child := range command.Commands() {
		markRunErrors(child)
	}
	if run := command.RunE; run != nil {
		command.RunE = func(command *cobra.Command, args []string) error { return withStatus(run(command, args)) }
	}
}

func withStatus(err error) error {
	_, marked := errors.AsType[exitError](err)
	_, faults := errors.AsType[problems.Faults](err)
	switch {
	case err == nil || marked:
		return err
	case faults || errors.Is(err, milp.ErrBadOption) || errors.Is(err, backends.ErrBadOption):
		return badInput(err)
	}
	return exitError{exitFailure, err}
}

func (a *app) exit(command *cobra.Command, err error) int {
	if err == nil {
		return 0
	}
	exit, ok := errors.AsType[exitError](err)
	if !ok {
		fmt.Fprintf(a.stderr, "milp: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return exitBadInput
	}
	if exit.err != nil {
		fmt.Fprintln(a.stderr, "milp:", figure.Printable(err.Error()))
	}
	return exit.status
}

// arguments is cobra.ExactArgs with a message that names what is missing.
func arguments(count int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) != count {
			return fmt.Errorf("found %d arguments, expected: %s", len(args), command.UseLine())
		}
		return nil
	}
}
