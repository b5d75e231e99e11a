package cli

import (
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/report/figure"
)

func templateCommand(a *app) *cobra.Command {
	var output string
	var force bool
	command := &cobra.Command{
		Use:       "template PROBLEM",
		Short:     "Write a filled-in workbook that explains each column",
		Example:   "  milp template shop -o shop.xlsx",
		Args:      arguments(1),
		ValidArgs: catalog.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			inst, err := milp.Sample(args[0])
			if err != nil {
				return err
			}
			if output == "" {
				return milp.WriteJSON(a.stdout, inst)
			}
			if holdsData(output) && !force {
				return badInput(fmt.Errorf("%s exists, and may hold your own data; choose another name, or replace it with --force",
					output))
			}
			if err := milp.SaveTemplate(output, inst); err != nil {
				return badInput(err)
			}
			fmt.Fprintf(a.stdout, "Wrote %s. Replace the example with your own shop, then run:\n"+
				"  milp solve %[1]s -o plan.html\n", figure.Printable(output))
			return nil
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "",
		"write a `FILE` (.xlsx, .json) or a folder of CSV files (default: JSON on standard output)")
	command.Flags().BoolVar(&force, "force", false, "replace a file that exists")
	return command
}

// holdsData reports whether a path has anything but a template that nobody has edited.
func holdsData(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() {
		return err == nil && info.Size() > 0 && !isSample(path)
	}
	entries, _ := os.ReadDir(path)
	return len(entries) > 0
}

func isSample(path string) bool {
	inst, err := milp.Load(path)
	if err != nil {
		return false
	}
	sample, err := milp.Sample(inst.Problem())
	return err == nil && reflect.DeepEqual(inst, sample)
}

func schemaCommand(a *app) *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:       "schema PROBLEM",
		Short:     "Print the JSON Schema of a problem's instances, for editors",
		Example:   "  milp schema tou -o tou.schema.json",
		Args:      arguments(1),
		ValidArgs: catalog.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			write := func(w io.Writer) error { return milp.WriteSchema(w, args[0]) }
			if output == "" {
				return write(a.stdout)
			}
			return badInput(atomicfile.Write(output, write))
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "write a `FILE` (default: standard output)")
	return command
}
