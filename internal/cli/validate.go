package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp/experiment"
	"example.com/milp/internal/report/figure"
)

type validateRequest struct {
	studyFlags
	options  experiment.ValidateOptions
	external []string
	maxGap   string
}

func validateCommand(a *app) *cobra.Command {
	var r validateRequest
	command := &cobra.Command{
		Use:   "validate FILE...",
		Short: "Measure heuristics against proven optima",
		Long: "Prove each instance's optimum, run each heuristic over seeds, and compare them.\n" +
			"The proof is the strongest prover's, or with --formulation or --backend that of the MILP alone.\n" +
			"FILE is a file, a folder or a pattern. The time limit holds for each run.\n\n" +
			"The exit status is 1 if a schedule is invalid, a claim is refuted or a mean is past --max-gap.",
		Example: "  milp validate cases/ --methods sa,pso --runs 10\n" +
			"  milp validate shop.json --external 'python3 mine.py {instance} {seed}' --max-gap 5%",
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return r.run(command, a, args) },
	}
	r.register(command, ".txt, .csv, .md, .tex or .json")
	flags := command.Flags()
	flags.StringSliceVar(&r.options.Methods, "methods", nil, "the heuristics to judge (default: all of the problem's)")
	flags.IntVar(&r.options.Runs, "runs", 5, "seeds for each heuristic")
	flags.StringArrayVar(&r.external, "external", nil,
		"judge a `COMMAND` that prints a result; {instance}, {json}, {seed} and {time_limit} are filled in")
	flags.StringVar(&r.maxGap, "max-gap", "",
		"fail a heuristic whose mean is worse than the optimum by more than this: 0.05 or 5%")
	flags.Var((*durationFlag)(&r.options.ExactTimeLimit), "exact-time-limit", "for each proof (default: --time-limit)")
	flags.BoolVar(&r.options.Pareto, "pareto", false, "hold fronts against the exact one")
	flags.IntVar(&r.options.Points, "points", 0, "with --pareto, the most points of a front")
	return command
}

func (r *validateRequest) run(command *cobra.Command, a *app, patterns []string) error {
	instances, solveOptions, err := r.prepare(a, patterns)
	if err != nil {
		return err
	}
	options := r.options
	options.MaxGap, err = parseShare(r.maxGap)
	if err != nil {
		return err
	}
	options.Options = solveOptions
	if command.Flags().Changed("method") {
		options.Methods = append(options.Methods, solveOptions.Method)
	}
	for i, line := range r.external {
		contender := experiment.Contender{Command: line, Options: solveOptions}
		if len(r.external) > 1 {
			contender.Name = fmt.Sprint("external ", i+1)
		}
		options.Contenders = append(options.Contenders, contender)
	}
	options.OnRun = func(instance, method string, outcome experiment.Outcome) {
		r.tables.progress(a, "%s, %s: %s", instance, method, outcomeInWords(outcome))
	}
	validation, err := experiment.Validate(command.Context(), instances, options)
	if err == nil || len(validation.Rows) > 0 {
		err = errors.Join(err, r.tables.deliver(a, validation, validation.Report()))
	}
	for _, failure := range validation.Failures {
		fmt.Fprintln(a.stderr, "FAILED:", figure.Printable(failure))
	}
	if err == nil && len(validation.Failures) > 0 {
		return exitError{status: exitFailure}
	}
	return err
}

// parseShare reads a fraction or a percentage; empty text is none.
func parseShare(text string) (*float64, error) {
	if text == "" {
		return nil, nil
	}
	digits, isPercent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil {
		return nil, badInput(fmt.Errorf("--max-gap: found %q, expected a fraction such as 0.05 or a percentage such as 5%%",
			text))
	}
	if isPercent {
		share /= 100
	}
	return &share, nil
}
