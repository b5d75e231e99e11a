package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/report/figure"
)

type paretoRequest struct {
	runFlags
	front     milp.FrontOptions
	reference string
}

func paretoCommand(a *app) *cobra.Command {
	var request paretoRequest
	command := &cobra.Command{
		Use:   "pareto FILE",
		Short: "Find the trade-off between makespan and energy cost",
		Long: "Find the schedules of a flowshop or multiroute instance that no other beats " +
			"in both makespan and energy cost.\n" +
			"Ctrl-C stops the run and keeps the points found.\n\n" +
			"Exit status: 0 a front, 1 a failure, 2 bad input, 4 nothing found in time.",
		Example: "  milp pareto shop.xlsx -o front.html\n  milp pareto shop.json --method exact --points 10 --json",
		Args:    arguments(1),
		RunE: func(command *cobra.Command, args []string) error {
			ctx, cancel := request.solve.wholeRun(command.Context(), a)
			defer cancel()
			return request.run(ctx, a, args[0])
		},
	}
	request.register(command)
	flags := command.Flags()
	flags.IntVar(&request.front.Points, "points", 0,
		"at most this many points, both ends among them (default: all, or up to 500 from a heuristic)")
	flags.Float64Var(&request.front.Resolution, "resolution", milp.DefaultResolution,
		"the relative difference in energy cost that tells exact points apart")
	flags.StringVar(&request.reference, "reference", "",
		"the hypervolume's reference point, as `MAKESPAN,ENERGY` (default: 1.1 times the worst of each)")
	return command
}

func (r *paretoRequest) run(ctx context.Context, a *app, path string) error {
	options, err := r.options(a)
	if err != nil {
		return err
	}
	inst, err := r.open(a, path, &options.Options)
	if err != nil {
		return err
	}
	finish := r.announce(a, options.TimeLimit)
	front, err := milp.Pareto(ctx, inst, options)
	finish()
	if err != nil {
		return err
	}
	front.Seconds = a.seconds()
	a.remarks(&milp.Result{Notes: front.Notes, Conflicts: front.Conflicts})
	save := func(path string) error { return milp.SaveFront(path, inst, front) }
	if err := r.output.deliver(a, front, save, func() { a.summarizeFront(front, len(r.output.paths) > 0) }); err != nil {
		return err
	}
	return exitFor(front.Status)
}

func (r *paretoRequest) options(a *app) (options milp.FrontOptions, err error) {
	options = r.front
	options.Options, err = r.solve.options(a)
	if err != nil || r.reference == "" {
		return options, err
	}
	makespan, energy, _ := strings.Cut(r.reference, ",")
	options.Reference = new([2]float64)
	for i, text := range []string{makespan, energy} {
		options.Reference[i], err = strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return options, badInput(fmt.Errorf("--reference: found %q, expected MAKESPAN,ENERGY such as 350,700", r.reference))
		}
	}
	return options, nil
}

// announce says what is going on if the run lasts, since a front has no one figure to show as progress.
func (r *paretoRequest) announce(a *app, limit time.Duration) (finish func()) {
	said := make(chan struct{})
	timer := time.AfterFunc(time.Second, func() {
		defer close(said)
		if !r.output.quiet && !r.solve.solverLog {
			fmt.Fprintf(a.stderr, "tracing the front for at most %v; Ctrl-C keeps the points found\n", limit)
		}
	})
	return func() {
		if !timer.Stop() {
			<-said
		}
	}
}

func (a *app) summarizeFront(front *milp.Front, saved bool) {
	a.field("instance", fmt.Sprintf("%s (%s)", front.Instance, front.Problem))
	a.field("status", fmt.Sprintf("%s: %s%s", front.Status, frontStatusInWords(front), asRead(front.Warnings)))
	if metrics := front.Metrics; metrics != nil {
		a.field("points", strconv.Itoa(len(front.Points)))
		a.field("metrics", fmt.Sprintf("hypervolume %s up to makespan %s and energy cost %s",
			figure.Number(metrics.Hypervolume), figure.Number(metrics.Reference[0]), figure.Number(metrics.Reference[1])))
		measures := map[string]float64{"mid": metrics.MID, "sns": metrics.SNS}
		if metrics.RAS != nil {
			measures["ras"] = *metrics.RAS
		}
		a.field("", termList(measures))
	}
	a.field("method", methodInWords(&milp.Result{
		Method: front.Method, Formulation: front.Formulation, Backend: front.Backend, Seconds: front.Seconds,
		StopReason: front.StopReason, StartWith: front.StartWith,
	}))
	if len(front.Points) == 0 {
		return
	}
	a.showPoints(front.Objectives())
	if !saved {
		a.field("schedules", "keep them with -o front.html, -o front.xlsx or --json")
	}
}

func frontStatusInWords(front *milp.Front) string {
	switch front.Status {
	case milp.Optimal:
		return fmt.Sprintf("proven by %s, nothing beats a point in both objectives (resolution %g)",
			front.ProvenBy, front.Resolution)
	case milp.Feasible:
		return "every point keeps every rule, but better ones may exist"
	}
	return "nothing was found, and nothing is proven"
}

// showPoints prints a short front whole, and the most telling points of a long one.
func (a *app) showPoints(points []fronts.Point) {
	const most = 12
	shown := make([]bool, len(points))
	for _, index := range fronts.Pick(points, most) {
		shown[index] = true
	}
	fmt.Fprintln(a.stdout)
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "point\tmakespan\tenergy_cost")
	for index, point := range points {
		if shown[index] {
			fmt.Fprintf(table, "%d\t%s\t%s\n", index+1, figure.Number(point[0]), figure.Number(point[1]))
		}
	}
	_ = table.Flush() // standard output keeps its own error
	if len(points) > most {
		fmt.Fprintf(a.stdout, "and %d more in between\n", len(points)-most)
	}
	fmt.Fprintln(a.stdout)
}
