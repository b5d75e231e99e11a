package cli

import (
	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/model/modelfile"
)

func convertCommand(a *app) *cobra.Command {
	var load loadFlags
	var file modelFileFlags
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert an instance to an instance, or a model to a model, by extension",
		Long: "Convert an instance to JSON (.json, or - for standard output), a workbook (.xlsx) or a folder of CSV files\n" +
			"(no extension); or a model to .lp or .mps.",
		Example: "  milp convert mk01.fjs mk01.json\n  milp convert shop.json shop.xlsx\n  milp convert plan.mps.gz plan.lp",
		Args:    arguments(2),
		RunE: func(command *cobra.Command, args []string) error {
			if modelfile.Is(args[0]) || modelfile.Is(args[1]) {
				return file.convert(command.Context(), a, &load, args[0], args[1])
			}
			inst, err := load.instance(a, args[0])
			if err != nil {
				return err
			}
			if args[1] == "-" {
				return milp.WriteJSON(a.stdout, inst)
			}
			if err := milp.Save(args[1], inst); err != nil {
				return badInput(err)
			}
			a.showPrices(inst)
			a.field("wrote", args[1])
			return nil
		},
	}
	load.register(command)
	file.register(command)
	command.Flags().BoolVar(&file.reformulate, "reformulate", false,
		"write a model's special ordered sets, indicators and semi-continuous variables as binaries and big-M rows")
	return command
}
