package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/model/modelfile"
)

func exportCommand(a *app) *cobra.Command {
	var (
		load    loadFlags
		options milp.ExportOptions
		output  string
		file    modelFileFlags
	)
	command := &cobra.Command{
		Use:   "export FILE -o MODEL",
		Short: "Write an instance's model as an LP or MPS file",
		Long: "Write an instance's model as an LP or MPS file, with a legend of its variables, rows and units.\n" +
			"'milp check --formulation' reads a solver's solution of it.",
		Example: "  milp export shop.json --formulation pdsm1 --names -o shop.lp",
		Args:    arguments(1),
		RunE: func(command *cobra.Command, args []string) error {
			if !modelfile.Is(output) {
				return badInput(errors.New("expected -o with a file that ends in .lp or .mps, and perhaps .gz"))
			}
			if err := atomicfile.CheckWritable(output); err != nil {
				return badInput(err)
			}
			inst, err := load.instance(a, args[0])
			if err != nil {
				return err
			}
			options.File = file.Options
			m, err := milp.Export(command.Context(), output, inst, options)
			if err == nil {
				a.showPrices(inst)
			}
			return a.wroteModel(output, m, err)
		},
	}
	flags := command.Flags()
	flags.StringVarP(&output, "output", "o", "", "the `FILE` to write: .lp or .mps, and perhaps .gz")
	flags.StringVar(&options.Formulation, "formulation", "", "the model to build (default: the best that applies)")
	flags.IntVar(&options.Scenarios, "scenarios", 0, "sample size of a model with uncertain times")
	flags.Uint64Var(&options.Seed, "seed", 1, "seeds the sample")
	flags.BoolVar(&options.Names, "names", false, "use your own names as subscripts, as in start(J2,3)")
	file.Compact = true
	file.register(command)
	load.register(command)
	return command
}
