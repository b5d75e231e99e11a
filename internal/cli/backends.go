package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp/backends/highs"
	"example.com/milp/backends/scip"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/files/jsonout"
)

// backendReport is what was found of one solver.
type backendReport struct {
	Name    string `json:"name"`
	Found   bool   `json:"found"`
	Version string `json:"version,omitempty"`
	Path    string `json:"path,omitempty"`
	Error   string `json:"error,omitempty"`
}

func backendsCommand(a *app) *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "backends",
		Short: "Show which solvers were found, or install one",
		Args:  arguments(0),
		RunE: func(*cobra.Command, []string) error {
			reports := findBackends()
			if asJSON {
				return jsonout.Write(a.stdout, reports)
			}
			for _, report := range reports {
				if report.Found {
					a.field(report.Name, report.Version+" at "+report.Path)
				} else {
					a.field(report.Name, strings.ReplaceAll(report.Error, "\n", fmt.Sprintf("\n%11s", "")))
				}
			}
			return nil
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	command.AddCommand(installCommand(a))
	return command
}

func findBackends() []backendReport {
	var reports []backendReport
	for _, backend := range solvers.All() {
		info, err := backend.Info()
		report := backendReport{Name: backend.Name(), Found: err == nil, Version: info.Version, Path: info.Path}
		if err != nil {
			report.Error = err.Error()
		}
		reports = append(reports, report)
	}
	return reports
}

func installCommand(a *app) *cobra.Command {
	installers := map[string]func(context.Context, io.Writer) (string, error){"highs": highs.Install, "scip": scip.Install}
	names := slices.Sorted(maps.Keys(installers))
	return &cobra.Command{
		Use:       "install [" + strings.Join(names, "|") + "]",
		Short:     "Fetch HiGHS, or SCIP, into your cache folder, with pip",
		ValidArgs: names,
		Args: cobra.MatchAll(cobra.MaximumNArgs(1), func(_ *cobra.Command, args []string) error {
			if len(args) == 1 && installers[args[0]] == nil {
				return fmt.Errorf("only %s can be fetched, not %q; 'milp backends' says how to get the others",
					strings.Join(names, " and "), args[0])
			}
			return nil
		}),
		RunE: func(command *cobra.Command, args []string) error {
			name := "highs"
			if len(args) == 1 {
				name = args[0]
			}
			path, err := installers[name](command.Context(), a.stderr)
			if err == nil {
				a.field(name, "installed at "+path)
			}
			return err
		},
	}
}
