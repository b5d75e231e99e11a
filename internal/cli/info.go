package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

type infoRequest struct {
	load    loadFlags
	options milp.Options
	json    bool
}

func infoCommand(a *app) *cobra.Command {
	var request infoRequest
	command := &cobra.Command{
		Use:   "info FILE",
		Short: "Show a model's size and coefficient ranges, and warn of bad scaling",
		Long: "Show the size and coefficient ranges of an LP or MPS model, or of an instance's model, " +
			"and warn of bad scaling.",
		Example: "  milp info plan.mps.gz\n  milp info shop.json --formulation pdsm1 --json",
		Args:    arguments(1),
		RunE: func(command *cobra.Command, args []string) error {
			m, err := request.model(command.Context(), a, args[0])
			if err != nil {
				return err
			}
			stats := m.Stats()
			stats.Name = cmp.Or(stats.Name, filepath.Base(args[0]))
			if request.json {
				return jsonout.Write(a.stdout, stats)
			}
			a.showStats(stats)
			return nil
		},
	}
	flags := command.Flags()
	flags.BoolVar(&request.json, "json", false, "print the figures as JSON")
	flags.StringVar(&request.options.Formulation, "formulation", "",
		"the model to build of an instance (default: the best that applies)")
	request.load.register(command)
	return command
}

func (r *infoRequest) model(ctx context.Context, a *app, path string) (*model.Model, error) {
	if modelfile.Is(path) {
		return r.load.model(ctx, a, path)
	}
	inst, err := r.load.instance(a, path)
	if err != nil {
		return nil, err
	}
	built, err := milp.Formulate(ctx, inst, r.options)
	if err != nil {
		return nil, err
	}
	if !r.json {
		a.showPrices(inst)
	}
	return built.Model(), nil
}

func (a *app) showStats(s model.Stats) {
	a.field("model", fmt.Sprintf("%s (%s)", s.Name, s.Sense))
	kinds := []string{"continuous", "binary", "integer", "semi-continuous", "semi-integer"}
	a.field("variables", breakdown(s.Variables, kinds,
		s.Continuous, s.Binary, s.Integer, s.SemiContinuous, s.SemiInteger))
	a.field("rows", breakdown(s.Rows, []string{"equal", "one-sided", "ranged", "free"},
		s.Equalities, s.Inequalities, s.RangedRows, s.FreeRows))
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
