package cli

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/report/figure"
)

// solveFlags are the flags of every command that solves.
type solveFlags struct {
	base      milp.Options
	params    []string
	solverLog bool
}

func (f *solveFlags) register(command *cobra.Command) {
	f.base.TimeLimit = milp.DefaultTimeLimit
	var backendNames []string
	for _, backend := range solvers.All() {
		backendNames = append(backendNames, backend.Name())
	}
	flags := command.Flags()
	flags.StringVar(&f.base.Method, "method", "auto",
		"auto, exact (the MILP), cp (the constraint prover), search or a paper's method; see 'milp problems'")
	flags.StringVar(&f.base.StartWith, "start-with", "",
		"run the heuristic `METHOD` first, and start auto, exact or cp from its schedule")
	flags.StringVar(&f.base.Formulation, "formulation", "", "the model to build (default: the best that applies)")
	flags.StringVar(&f.base.Backend, "backend", "",
		"the solver: "+strings.Join(backendNames, ", ")+" (default: the first installed)")
	flags.Var((*durationFlag)(&f.base.TimeLimit), "time-limit", "for the whole run: 10s, 2m or bare seconds")
	flags.Float64Var(&f.base.Gap, "gap", milp.DefaultGap, "stop at this relative gap")
	flags.Uint64Var(&f.base.Seed, "seed", 1, "seeds every random choice")
	flags.IntVar(&f.base.Threads, "threads", 0, "cores to use (default: all)")
	flags.IntVar(&f.base.Iterations, "iterations", 0, "end a heuristic after this many turns, repeatably")
	flags.IntVar(&f.base.Evaluations, "evaluations", 0, "stretch a paper's heuristic over this many evaluations")
	flags.BoolVar(&f.base.FullTime, "full-time", false, "stretch a paper's heuristic over the whole time limit")
	flags.IntVar(&f.base.Scenarios, "scenarios", 0, "sample size of a model with uncertain times")
	flags.StringArrayVar(&f.params, "param", nil, "a method's or the solver's own option, as `NAME=VALUE`; repeatable")
	flags.BoolVar(&f.solverLog, "solver-log", false, "show the solver's log on standard error")
	// Registering fails only for an unknown flag.
	_ = command.RegisterFlagCompletionFunc("backend",
		cobra.FixedCompletions(backendNames, cobra.ShellCompDirectiveNoFileComp))
}

// options gives the flags as the library's options.
func (f *solveFlags) options(a *app) (milp.Options, error) {
	options := f.base
	if options.Gap == 0 {
		options.Gap = math.SmallestNonzeroFloat64 // the library reads 0 as its default
	}
	if f.solverLog {
		options.SolverLog = a.stderr
	}
	var err error
	options.Params, err = parsePairs("--param", f.params)
	return options, err
}

// wholeRun counts the time limit from the start of the command, so that it covers loading.
func (f *solveFlags) wholeRun(ctx context.Context, a *app) (context.Context, context.CancelFunc) {
	return context.WithDeadline(ctx, a.started.Add(f.base.TimeLimit))
}

// parsePairs reads the NAME=VALUE arguments of a repeatable flag.
func parsePairs(flag string, pairs []string) (map[string]string, error) {
	values := map[string]string{}
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" {
			return nil, badInput(fmt.Errorf("%s: found %q, expected NAME=VALUE", flag, pair))
		}
		values[name] = strings.TrimSpace(value)
	}
	return values, nil
}

// durationFlag is a positive duration that may be given in bare seconds.
type durationFlag time.Duration

func (d *durationFlag) String() string { return time.Duration(*d).String() }
func (d *durationFlag) Type() string   { return "duration" }

func (d *durationFlag) Set(text string) error {
	duration, err := figure.ParseDuration(text)
	*d = durationFlag(duration)
	return err
}
