package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/problems"
)

// runFlags are the flags that solve and pareto share.
type runFlags struct {
	load      loadFlags
	solve     solveFlags
	output    outputFlags
	warmStart string
}

func (f *runFlags) register(command *cobra.Command) {
	f.solve.register(command)
	f.output.register(command)
	f.load.register(command)
	command.Flags().StringVar(&f.warmStart, "warm-start", "", "start from the result in `FILE`; the answer is never worse")
}

// open checks the outputs, then reads the instance, and the warm start into options.
func (f *runFlags) open(a *app, path string, options *milp.Options) (problems.Instance, error) {
	if err := f.output.check(milp.CheckResultPath, path); err != nil {
		return nil, err
	}
	if !f.output.json {
		f.load.options.OnReading = func(reading string) { a.field("file", reading) }
	}
	inst, err := f.load.instance(a, path)
	if err != nil {
		return nil, err
	}
	a.said = slices.Clone(problems.SourceOf(inst).Notes) // a benchmark's reading is in the summary instead
	if f.warmStart == "" {
		return inst, nil
	}
	start, err := f.load.result(a, f.warmStart, inst)
	if err != nil {
		return nil, err
	}
	options.WarmStart, problems.SourceOf(inst).Notes = start.Schedule, slices.Clone(a.said)
	return inst, nil
}
