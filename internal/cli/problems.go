package cli

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
)

func problemsCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:       "problems [PROBLEM]",
		Short:     "List the problems, or one's formulations, methods and parameters",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: catalog.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			for _, name := range args {
				if _, err := catalog.Find(name); err != nil {
					return badInput(err)
				}
			}
			table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
			for _, problem := range milp.Problems() {
				if len(args) == 0 {
					fmt.Fprintf(table, "%s\t%s\n", problem.Name, problem.Summary)
				} else if slices.Contains(args, problem.Name) {
					describeProblem(table, problem)
				}
			}
			return table.Flush()
		},
	}
}

func describeProblem(table io.Writer, problem milp.Problem) {
	fmt.Fprintf(table, "%s: %s\n\nFormulations (--formulation), best first:\n", problem.Name, problem.Summary)
	for _, formulation := range problem.Formulations {
		fmt.Fprintf(table, "  %s\t%s\n", formulation.Name, formulation.Summary)
	}
	entry, _ := catalog.Find(problem.Name) // every problem is in the catalog
	describeMethods(table, "solve", problem.Methods, entry.Translate != nil)
	if len(problem.FrontMethods) > 0 {
		describeMethods(table, "pareto", problem.FrontMethods, entry.TranslateFront != nil)
	}
}

func describeMethods(table io.Writer, command string, methods []heuristics.Method, withCP bool) {
	fmt.Fprintf(table, "\nMethods of %s (--method) beside auto and exact, with their parameters (--param):\n", command)
	if withCP {
		fmt.Fprintln(table, "  cp\tthe prover alone: constraint propagation and tree search, with no solver")
	}
	for _, method := range methods {
		fmt.Fprintf(table, "  %s\t%s\n", method.Name, method.Summary)
		for _, param := range method.Params {
			setting := param.Name
			if param.Default != "" {
				setting += "=" + param.Default
			}
			fmt.Fprintf(table, "    %s\t%s\n", setting, param.Doc)
		}
	}
}
