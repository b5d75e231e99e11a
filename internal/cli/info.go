package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

func infoCommand(a *app) *cobra.Command {
	var load loadFlags
	var options milp.Options
	var asJSON bool
	command := &cobra.Command{
		Use:   "info FILE",
		Short: "Show a model's size and coefficient ranges, and warn of bad scaling",
		Long: "Show the size and coefficient ranges of an LP or MPS model, or of an instance's model, " +
			"and warn of bad scaling.",
		Example: "  milp info plan.mps.gz\n  milp info shop.json --formulation pdsm1 --json",
		Args:    arguments(1),
		RunE: func(command *cobra.Command, args []string) error {
			var m *model.Model
			var err error
			if modelfile.Is(args[0]) {
				m, err = load.model(command.Context(), a, args[0])
			} else {
				m, err = load.formulate(command.Context(), a, args[0], options, !asJSON)
			}
			if err != nil {
				return err
			}
			stats := m.Stats()
			stats.Name = cmp.Or(stats.Name, filepath.Base(args[0]))
			if asJSON {
				return jsonout.Write(a.stdout, stats)
			}
			a.showStats(stats)
			return nil
		},
	}
	flags := command.Flags()
	flags.BoolVar(&asJSON, "json", false, "print the figures as JSON")
	flags.StringVar(&options.Formulation, "formulation", "",
		"the model to build of an instance (default: the best that applies)")
	load.register(command)
	return command
}

func (a *app) showStats(s model.Stats) {
	a.field("model", fmt.Sprintf("%s (%s)", s.Name, s.Sense))
	kinds := []string{"continuous", "binary", "integer", "semi-continuous", "semi-integer"}
	a.field("variables", breakdown(s.Variables, kinds,
		s.Continuous, s.Binary, s.Integer, s.SemiContinuous, s.SemiInteger))
	a.field("rows", breakdown(s.Rows, []string{"equal", "one-sided", "ranged", "free"},
		s.Equalities, s.Inequalities, s.RangedRows, s.FreeRows))
	if total := s.Indicators + s.SOS1 + s.SOS2; total > 0 {
		a.field("logic", breakdown(total, []string{"indicator", "SOS1", "SOS2"}, s.Indicators, s.SOS1, s.SOS2))
	}
	a.field("nonzeros", fmt.Sprint(s.Nonzeros))
	a.field("matrix", magnitudes(s.Coefficients))
	a.field("objective", magnitudes(s.Costs))
	a.field("bounds", magnitudes(s.Bounds))
	a.field("rhs", magnitudes(s.RightHandSides))
	for _, warning := range s.Warnings {
		a.field("warning", warning)
	}
}

// breakdown shows a total and its parts that are not empty, as in "8: 6 continuous, 2 binary".
func breakdown(total int, labels []string, counts ...int) string {
	var parts []string
	for i, count := range counts {
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, labels[i]))
		}
	}
	return strings.TrimSuffix(fmt.Sprintf("%d: %s", total, strings.Join(parts, ", ")), ": ")
}

func magnitudes(r model.Magnitudes) string {
	if r.Max == 0 {
		return "no finite value but 0"
	}
	return fmt.Sprintf("sizes from %.4g to %.4g", r.Min, r.Max)
}
