package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/experiment"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/report/figure"
)

// tableFlags say where an experiment's findings go.
type tableFlags struct {
	format      string
	json, quiet bool
	paths       []string
}

func (f *tableFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.format, "table", "text", "print tables as text, csv, markdown or latex")
	flags.BoolVar(&f.json, "json", false, "print the findings as JSON")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
}

func (f *tableFlags) registerOutput(command *cobra.Command, extensions string) {
	f.register(command)
	command.Flags().StringArrayVarP(&f.paths, "output", "o", nil, "write a `FILE`: "+extensions+"; repeatable")
}

// check refuses a bad format or path before the work begins.
func (f *tableFlags) check(inputs ...string) error {
	if err := (experiment.Report{}).Write(io.Discard, f.format); err != nil {
		return err
	}
	return (&outputFlags{paths: f.paths}).check(experiment.CheckReportPath, inputs...)
}

// deliver prints findings before it saves them, so that a failed file loses nothing.
func (f *tableFlags) deliver(a *app, findings any, report experiment.Report) error {
	var err error
	if f.json {
		err = jsonout.Write(a.stdout, findings)
	} else {
		err = report.Write(a.stdout, f.format)
	}
	err = cmp.Or(a.flush(), err)
	for _, path := range f.paths {
		err = errors.Join(err, report.Save(path))
	}
	return err
}

// progress prints a line on standard error, unless asked not to.
func (f *tableFlags) progress(a *app, format string, args ...any) {
	if !f.quiet {
		fmt.Fprintln(a.stderr, figure.Printable(fmt.Sprintf(format, args...)))
	}
}

// outcomeInWords is a run in a few words, for a line of progress.
func outcomeInWords(outcome experiment.Outcome) string {
	found := ""
	if outcome.Objective != nil {
		found = " " + figure.Number(*outcome.Objective)
	} else if len(outcome.Front) > 0 {
		found = fmt.Sprintf(" %d points", len(outcome.Front))
	}
	return fmt.Sprintf("%s%s in %.2f s", outcome.Status, found, outcome.Seconds)
}

// studyFlags are the flags of the experiments that take instance files and solve's flags.
type studyFlags struct {
	load   loadFlags
	solve  solveFlags
	tables tableFlags
}

func (f *studyFlags) register(command *cobra.Command, extensions string) {
	f.solve.register(command)
	f.tables.registerOutput(command, extensions)
	f.load.register(command)
}

// prepare checks the flags and loads the files, folders or patterns.
func (f *studyFlags) prepare(a *app, patterns []string) ([]experiment.Instance, milp.Options, error) {
	options, err := f.solve.options(a)
	loadOptions, loadErr := f.load.loadOptions(a)
	if err := cmp.Or(err, f.tables.check(patterns...), loadErr); err != nil {
		return nil, options, err
	}
	instances, err := experiment.LoadInstances(patterns, loadOptions)
	return instances, options, err
}
