package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/files/tables"
)

type replanRequest struct {
	solveRequest
	now, freeze string
}

func replanCommand(a *app) *cobra.Command {
	var request replanRequest
	command := &cobra.Command{
		Use:   "replan INSTANCE PLAN --now MOMENT",
		Short: "Plan a changed shop again, keeping what has begun",
		Long: "Plan a shop again after its orders, calendars or actual times have changed.\n" +
			"What PLAN had begun by --now is kept, and nothing else moves without gain. " +
			"The exit statuses are those of solve.",
		Example: "  milp replan shop.xlsx monday.json --now '2026-03-03 10:00' --freeze 8h -o tuesday.json -o tuesday.html",
		Args:    arguments(2),
		RunE: func(command *cobra.Command, args []string) error {
			ctx, cancel := request.solve.wholeRun(command.Context(), a)
			defer cancel()
			return request.run(ctx, a, args[0], args[1])
		},
	}
	request.solve.register(command)
	request.output.register(command)
	request.load.register(command)
	command.Flags().StringVar(&request.now, "now", "",
		"the `MOMENT` from which to plan: a clock time such as '2026-03-03 10:00', or a time after the start")
	command.Flags().StringVar(&request.freeze, "freeze", "0", "pin what starts within this `LENGTH` of now, such as 8h")
	_ = command.MarkFlagRequired("now") // It fails only for an unknown flag.
	return command
}

func (r *replanRequest) run(ctx context.Context, a *app, instancePath, planPath string) error {
	var options milp.ReplanOptions
	var err error
	options.Options, err = r.solve.options(a)
	if err != nil {
		return err
	}
	if err := r.output.check(milp.CheckResultPath, planPath); err != nil {
		return err
	}
	r.warmStart = planPath
	inst, err := r.open(a, instancePath, &options.Options)
	if err != nil {
		return err
	}
	old := options.WarmStart
	options.WarmStart = nil
	options.Now, err = tables.ParseMoment(inst, r.now, r.load.options.DateOrder)
	if err != nil {
		return badInput(fmt.Errorf("--now: %w", err))
	}
	options.Freeze, err = tables.ParseLength(inst, r.freeze)
	if err != nil {
		return badInput(fmt.Errorf("--freeze: %w", err))
	}
	finish := a.showProgress(&options.Options, r.output.quiet)
	result, err := milp.Replan(ctx, inst, old, options)
	finish()
	if err != nil {
		return err
	}
	return r.deliverSchedule(a, inst, result)
}
