package cli

import (
	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/problems"
)

// loadFlags are the flags of every command that reads an instance.
type loadFlags struct {
	options milp.LoadOptions
}

func (f *loadFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.options.Problem, "problem", "", "the problem, where the file does not say")
	flags.StringVar(&f.options.Format, "format", "", "a benchmark text's layout: taillard, vrf, jsp, fjs or fjspw")
}

// loadOptions gives the flags as the library's options.
func (f *loadFlags) loadOptions(a *app) (milp.LoadOptions, error) {
	options := f.options
	options.Warn = a.warn
	return options, nil
}

// instance reads an instance.
func (f *loadFlags) instance(a *app, path string) (problems.Instance, error) {
	options, err := f.loadOptions(a)
	if err != nil {
		return nil, badInput(err)
	}
	inst, err := milp.LoadWith(path, options)
	return inst, badInput(err)
}

// schedule reads a schedule of an instance.
func (f *loadFlags) schedule(a *app, path string, inst problems.Instance) (problems.Schedule, error) {
	options, err := f.loadOptions(a)
	if err != nil {
		return nil, badInput(err)
	}
	schedule, err := milp.LoadSchedule(path, inst, options)
	return schedule, badInput(err)
}
