package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp/experiment"
)

func tuneCommand(a *app) *cobra.Command {
	var (
		study   studyFlags
		options experiment.TuneOptions
		factors []string
	)
	command := &cobra.Command{
		Use:   "tune FILE... --method NAME",
		Short: "Choose a method's parameters by Taguchi's method",
		Long: "Try a method's parameters along an orthogonal array, " +
			"and pick each one's level by its signal-to-noise ratio.\n" +
			"The time limit holds for each run.",
		Example: "  milp tune cases/ --method ga -o effects.svg\n" +
			"  milp tune shop.json --method ga --factor population=40,80,120 --factor mutation=0.1,0.3,0.5",
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			instances, solveOptions, err := study.prepare(a, args)
			if err != nil {
				return err
			}
			for _, text := range factors {
				name, levels, err := parseList("--factor", text)
				if err != nil {
					return err
				}
				options.Factors = append(options.Factors, experiment.Factor{Name: name, Levels: levels})
			}
			options.Options = solveOptions
			options.OnTrial = func(done, total int) { study.tables.progress(a, "trial %d of %d", done, total) }
			tuning, err := experiment.Tune(command.Context(), instances, options)
			if err != nil {
				return err
			}
			return study.tables.deliver(a, tuning, tuning.Report())
		},
	}
	study.register(command, ".svg for the main effects, or .txt, .csv, .md, .tex or .json")
	flags := command.Flags()
	flags.StringArrayVar(&factors, "factor", nil,
		"a parameter and its levels, as `NAME=A,B,C`; repeatable (default: the method's suggestions)")
	flags.IntVar(&options.Runs, "runs", 3, "seeds for each trial and instance")
	flags.BoolVar(&options.Pareto, "pareto", false, "tune for fronts")
	flags.StringVar(&options.Measure, "measure", "", "objective, or for fronts hypervolume (the default), mid, sns or ras")
	flags.IntVar(&options.Points, "points", 0, "the most points of a front")
	return command
}

// parseList reads NAME=A,B,C.
func parseList(flag, text string) (name string, values []string, err error) {
	name, list, _ := strings.Cut(text, "=")
	for value := range strings.SplitSeq(list, ",") {
		values = append(values, strings.TrimSpace(value))
		if strings.TrimSpace(value) == "" {
			return "", nil, badInput(fmt.Errorf("%s: found %q, expected NAME=A,B,C", flag, text))
		}
	}
	return strings.TrimSpace(name), values, nil
}
