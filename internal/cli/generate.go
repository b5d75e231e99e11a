package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/schema"
)

func generateCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:     "generate PROBLEM",
		Short:   "Make a random instance, as the problem's paper does",
		Example: "  milp generate tou --jobs 20 --machines 5 --seed 7 -o shop.json\n  milp generate tou --help",
		// The flags belong to a problem, so a misspelt problem must be reported before them.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		Args:               cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			return badInput(schema.Unknown("problem", args[0], catalog.Names()))
		},
	}
	for _, entry := range catalog.All() {
		command.AddCommand(generateProblemCommand(a, entry))
	}
	return command
}

func generateProblemCommand(a *app, entry catalog.Entry) *cobra.Command {
	var output string
	params := map[string]string{}
	command := &cobra.Command{
		Use:   entry.Name,
		Short: entry.Summary,
		Args:  arguments(0),
		RunE: func(*cobra.Command, []string) error {
			inst, err := milp.Generate(entry.Name, params)
			if err != nil {
				return err
			}
			if output == "" {
				return milp.WriteJSON(a.stdout, inst)
			}
			return badInput(milp.Save(output, inst))
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "",
		"write a `FILE` (.json, .xlsx) or a folder of CSV files (default: JSON on standard output)")
	for _, field := range entry.Generator.Fields {
		flag := command.Flags().VarPF(fieldFlag{field, params}, strings.ReplaceAll(field.Name, "_", "-"), "", field.Doc)
		if field.Kind == schema.Boolean {
			flag.NoOptDefVal = "true"
		}
	}
	return command
}

// fieldFlag collects a generator's parameter as text, for the library to check.
type fieldFlag struct {
	field  schema.Field
	params map[string]string
}

func (f fieldFlag) String() string { return f.field.Default }

func (f fieldFlag) Set(text string) error {
	f.params[f.field.Name] = text
	return nil
}

func (f fieldFlag) Type() string {
	if len(f.field.Choices) > 0 {
		return strings.Join(f.field.Choices, "|")
	}
	types := [...]string{schema.Text: "text", schema.Integer: "int", schema.Number: "float", schema.Boolean: "bool"}
	return types[f.field.Kind]
}
