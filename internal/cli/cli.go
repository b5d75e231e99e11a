// Package cli is the command milp: flags in, text out. The work is the library's.
package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/base/memory"
	"example.com/milp/internal/report/figure"
)

// app is what the commands share.
type app struct {
	// stdout keeps its first error, so that printing code need not check each line.
	stdout  *bufio.Writer
	stderr  io.Writer
	started time.Time
	// said lists the notes that standard error has had.
	said []string
}

// addCommands groups the commands as the help page shows them.
func addCommands(a *app, root *cobra.Command) {
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Scheduling:", []*cobra.Command{
			solveCommand(a), replanCommand(a), paretoCommand(a), checkCommand(a), reportCommand(a),
		}},
		{"Files:", []*cobra.Command{
			templateCommand(a), convertCommand(a), generateCommand(a), schemaCommand(a), exportCommand(a), infoCommand(a),
		}},
		{"Experiments:", []*cobra.Command{validateCommand(a), benchCommand(a), tuneCommand(a), sweepCommand(a)}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	root.AddCommand(problemsCommand(a), backendsCommand(a), versionCommand(a))
}

// Main runs the command line of this process and gives its exit status.
func Main() int {
	fitAddressLimit()
	if room := memory.Room(); room < 8<<30 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(0.8 * room)) // collect garbage before the system runs out
	}
	defer solvers.Release()
	// A closed pipe must be an error that we can answer, not the end of a solve.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	context.AfterFunc(ctx, func() {
		// Wrappers often send a signal twice at once. A later one means "now".
		time.Sleep(time.Second)
		stop()
	})
	return run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: bufio.NewWriter(stdout), stderr: stderr, started: time.Now()}
	root := &cobra.Command{
		Use:   "milp",
		Short: "Production scheduling by mixed-integer programming and search",
		Long: "milp turns a shop's jobs into a verified schedule, and says how far from optimal it can be.\n" +
			"It also solves LP and MPS models, and measures heuristics against proven optima.",
		Example:       "  milp template shop -o shop.xlsx\n  milp solve shop.xlsx -o plan.html",
		Version:       milp.Version,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("milp {{.Version}}\n")
	addCommands(a, root)
	markRunErrors(root)
	root.SetArgs(args)
	root.SetOut(a.stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	if flushErr := a.flush(); err == nil {
		err = withStatus(flushErr)
	}
	return a.exit(command, err)
}

// warn tells the user something on standard error, once.
func (a *app) warn(sentence string) {
	if !slices.Contains(a.said, sentence) {
		a.said = append(a.said, sentence)
		fmt.Fprintln(a.stderr, "note:", figure.Printable(sentence))
	}
}

func (a *app) flush() error {
	if err := a.stdout.Flush(); err != nil {
		return fmt.Errorf("cannot write to standard output: %w", err)
	}
	return nil
}
