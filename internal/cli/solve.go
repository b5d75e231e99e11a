package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/model/modelfile"
	"example.com/milp/problems"
)

type solveRequest struct {
	runFlags
	explain, ranges bool
}

func solveCommand(a *app) *cobra.Command {
	var request solveRequest
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Schedule an instance, or solve an LP or MPS model",
		Long: "Schedule an instance (JSON, a workbook, CSV files or a public benchmark text), " +
			"or solve an LP or MPS model.\n" +
			"Ctrl-C stops the run and keeps the best schedule.\n\n" +
			"Exit status: 0 a solution, 1 a failure, 2 bad input, 3 infeasible or unbounded, 4 nothing found in time.",
		Example: "  milp solve shop.xlsx -o plan.html\n  milp solve shop.json --method exact --time-limit 2m --json\n" +
			"  milp solve plan.mps --method frh --param blocks=12",
		Args: arguments(1),
		RunE: func(command *cobra.Command, args []string) error {
			ctx, cancel := request.solve.wholeRun(command.Context(), a)
			defer cancel()
			if modelfile.Is(args[0]) {
				return request.model(ctx, a, args[0])
			}
			return request.instance(ctx, a, args[0])
		},
	}
	request.register(command)
	command.Flags().BoolVar(&request.explain, "explain", false,
		"if an LP or MPS model is infeasible, name the rows and bounds that conflict")
	command.Flags().BoolVar(&request.ranges, "ranges", false,
		"give the sensitivity ranges of a linear program even if it is large; a small one always gets them")
	return command
}

func (r *solveRequest) instance(ctx context.Context, a *app, path string) error {
	options, err := r.solve.options(a)
	if err != nil {
		return err
	}
	inst, err := r.open(a, path, &options)
	if err != nil {
		return err
	}
	finish := a.showProgress(&options, r.output.quiet)
	result, err := milp.Solve(ctx, inst, options)
	finish()
	if err != nil {
		return err
	}
	return r.deliverSchedule(a, inst, result)
}

func (r *solveRequest) deliverSchedule(a *app, inst problems.Instance, result *milp.Result) error {
	save := func(path string) error { return milp.SaveResult(path, inst, result) }
	return r.deliver(a, result, save, func() {
		a.summarize(result.Planned(inst), result)
		a.showSchedule(inst, result.Schedule, len(r.output.paths) > 0)
	})
}

// deliver times a result, passes on its notes and writes it, and gives the exit that its status calls for.
func (r *solveRequest) deliver(a *app, result *milp.Result, save func(path string) error, summarize func()) error {
	result.Seconds = a.seconds()
	a.remarks(result)
	return cmp.Or(r.output.deliver(a, result, save, summarize), exitFor(result.Status))
}
