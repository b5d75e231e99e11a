package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp/experiment"
	"example.com/milp/problems"
)

type benchRequest struct {
	tables                      tableFlags
	folder, shard               string
	quick, merge, slurm, strict bool
	parallel, shards            int
}

func benchCommand(a *app) *cobra.Command {
	var r benchRequest
	command := &cobra.Command{
		Use:   "bench PLAN",
		Short: "Run a campaign of instances, methods and seeds, and compare them",
		Long: "Run every combination that a plan file lists, log each run as it ends, and write tables and plots.\n" +
			"Stopped at any moment, the same command resumes.",
		Example: "  milp bench plan.json\n  milp bench plan.json --shard 2/3\n" +
			"  milp bench plan.json --merge\n  milp bench plan.json --slurm | sbatch",
		Args: arguments(1),
		RunE: func(command *cobra.Command, args []string) error { return r.run(command.Context(), a, args[0]) },
	}
	r.tables.register(command)
	flags := command.Flags()
	flags.StringVarP(&r.folder, "output", "o", "",
		"the `FOLDER` for logs, tables and plots (default: the plan's name with -results)")
	flags.BoolVar(&r.quick, "quick", false, "use the plan's quick size")
	flags.BoolVar(&r.strict, "strict", false, strictUsage)
	flags.IntVar(&r.parallel, "parallel", 0, "runs at a time (default: as many as the cores hold)")
	flags.StringVar(&r.shard, "shard", "", "make only share `I/N` of the runs, with I from 1 to N")
	flags.BoolVar(&r.merge, "merge", false, "run nothing; write the tables from the logs, or name the missing shards")
	flags.BoolVar(&r.slurm, "slurm", false, "run nothing; print a Slurm job-array script")
	flags.IntVar(&r.shards, "shards", 0, "with --slurm, the number of tasks (default: up to 20)")
	command.MarkFlagsMutuallyExclusive("shard", "merge", "slurm")
	return command
}

func (r *benchRequest) run(ctx context.Context, a *app, path string) error {
	if err := r.tables.check(); err != nil {
		return err
	}
	campaign, err := experiment.LoadPlan(path, r.quick)
	if err != nil {
		return err
	}
	for _, inst := range campaign.Instances {
		for _, warning := range problems.SourceOf(inst.Data).Warnings {
			if r.strict {
				return badInput(errors.New("refused by --strict: " + warning))
			}
			a.warn(warning)
		}
	}
	if r.folder == "" {
		r.folder = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + "-results"
	}
	if r.slurm {
		return r.printSlurm(a, campaign, path)
	}
	if !r.merge {
		if err := r.makeRuns(ctx, a, campaign); err != nil || r.shard != "" {
			return err
		}
	}
	report, err := campaign.Report(r.folder)
	if err != nil {
		return err
	}
	names, err := report.SaveAll(r.folder)
	r.tables.progress(a, "wrote into %s: %s", r.folder, strings.Join(names, ", "))
	return errors.Join(err, r.tables.deliver(a, report, report))
}

func (r *benchRequest) makeRuns(ctx context.Context, a *app, campaign *experiment.Campaign) error {
	options := experiment.RunOptions{Parallel: r.parallel, OnRun: func(record experiment.Record, done, total int) {
		r.tables.progress(a, "%d/%d %s, %s, seed %d: %s",
			done, total, record.Instance, record.Contender, record.Seed, outcomeInWords(record.Outcome))
	}}
	if r.shard != "" {
		_, err := fmt.Sscanf(r.shard+"\n", "%d/%d\n", &options.Shard, &options.Shards)
		if err != nil || options.Shard < 1 || options.Shards < options.Shard {
			return badInput(fmt.Errorf("--shard: found %q, expected I/N with I from 1 to N", r.shard))
		}
	}
	err := campaign.Run(ctx, r.folder, options)
	if errors.Is(err, experiment.ErrInterrupted) {
		return fmt.Errorf("%w; the finished runs are kept in %s, and the same command resumes", err, r.folder)
	}
	return err
}

// printSlurm uses absolute paths, so that the script can be submitted from anywhere.
func (r *benchRequest) printSlurm(a *app, campaign *experiment.Campaign, path string) error {
	program, programErr := os.Executable()
	plan, planErr := filepath.Abs(path)
	folder, folderErr := filepath.Abs(r.folder)
	if err := errors.Join(programErr, planErr, folderErr); err != nil {
		return err
	}
	command := []string{program, "bench", plan, "--output", folder}
	if r.quick {
		command = append(command, "--quick")
	}
	return campaign.WriteSlurm(a.stdout, r.shards, command)
}
