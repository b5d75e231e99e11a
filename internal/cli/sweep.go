package cli

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp/experiment"
	"example.com/milp/problems"
)

type sweepRequest struct {
	studyFlags
	vary, scale, spread, generate string
	with                          []string
	robustness                    bool
}

func sweepCommand(a *app) *cobra.Command {
	var r sweepRequest
	command := &cobra.Command{
		Use:   "sweep [FILE]",
		Short: "Show how the solution moves with a setting, a column or a generator's size",
		Long: "Solve an instance once for each value, and tabulate and plot every term. " +
			"The time limit holds for each solve.",
		Example: "  milp sweep shop.json --vary window_weight=0,2,8 -o sweep.svg\n" +
			"  milp sweep shop.json --scale operations.time=0.8,1,1.2\n" +
			"  milp sweep shop.json --spread jobs.earliest,jobs.latest=0.5,1,2\n" +
			"  milp sweep --generate dualresource --with jobs=4 --vary scenarios=2,8,32 --method exact",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if r.generate != "" && !command.Flags().Changed("robustness") {
				r.robustness = false
			}
			return r.run(command.Context(), a, args)
		},
	}
	r.register(command, ".svg for the plot, or .txt, .csv, .md, .tex or .json")
	flags := command.Flags()
	flags.StringVar(&r.vary, "vary", "", "a setting, or a generator's parameter, and its values: `NAME=A,B,C`")
	flags.StringVar(&r.scale, "scale", "", "multiply columns of one table: `TABLE.COLUMN,…=A,B,C`")
	flags.StringVar(&r.spread, "spread", "", "multiply the distance between two columns: `LOWER,UPPER=A,B,C`")
	flags.StringVar(&r.generate, "generate", "", "in place of FILE, generate instances of this `PROBLEM`")
	flags.StringArrayVar(&r.with, "with", nil, "with --generate, a fixed parameter as `NAME=VALUE`; repeatable")
	flags.BoolVar(&r.robustness, "robustness", true,
		"for a dualresource file, also Cr1 and Cr2 against the nominal schedule")
	command.MarkFlagsOneRequired("vary", "scale", "spread")
	command.MarkFlagsMutuallyExclusive("vary", "scale", "spread")
	return command
}

func (r *sweepRequest) run(ctx context.Context, a *app, args []string) error {
	if (len(args) == 0) == (r.generate == "") || r.generate != "" && r.vary == "" {
		return badInput(errors.New("expected either FILE, or --generate PROBLEM with --vary"))
	}
	instances, options, err := r.prepare(a, args)
	if err != nil {
		return err
	}
	if len(instances) > 1 {
		return badInput(errors.New(args[0] + ": found several instances, expected one"))
	}
	var inst problems.Instance
	if len(instances) == 1 {
		inst = instances[0].Data
	}
	variation, values, err := r.variation(inst)
	if err != nil {
		return err
	}
	sensitivity, err := experiment.Sweep(ctx, variation, values, experiment.SweepOptions{
		Options: options, Robustness: r.robustness,
		OnPoint: func(point experiment.SweepPoint) {
			r.tables.progress(a, "%s = %s: %s in %.2f s", variation.Name, point.Value, point.Result.Status, point.Result.Seconds)
		},
	})
	if len(sensitivity.Points) > 0 {
		err = errors.Join(err, r.tables.deliver(a, sensitivity, sensitivity.Report()))
	}
	return err
}

func (r *sweepRequest) variation(inst problems.Instance) (variation experiment.Variation, values []string, err error) {
	name, values, err := parseList("the sweep", cmp.Or(r.vary, r.scale, r.spread))
	if err != nil {
		return variation, nil, err
	}
	columns := strings.Split(name, ",")
	switch {
	case r.generate != "":
		params, err := parsePairs("--with", r.with)
		return experiment.VaryGenerator(r.generate, params, name), values, err
	case r.vary != "":
		return experiment.VarySetting(inst, name), values, nil
	case r.scale != "":
		return experiment.ScaleColumns(inst, columns...), values, nil
	case len(columns) != 2:
		return variation, nil,
			badInput(errors.New("--spread: expected two columns, such as jobs.earliest,jobs.latest=0.5,1,2"))
	}
	return experiment.SpreadColumns(inst, columns[0], columns[1]), values, nil
}
