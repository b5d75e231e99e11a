package cli

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/problems"
)

func reportCommand(a *app) *cobra.Command {
	var load loadFlags
	var output outputFlags
	command := &cobra.Command{
		Use:   "report INSTANCE RESULT",
		Short: "Draw an earlier result or front, or write it in another form",
		Long: "Check an earlier result or front against its instance, and write it as a page, a picture or a spreadsheet.\n" +
			"A schedule that breaks a rule is only drawn, with its clashes marked, and the exit status is then 1.",
		Example: "  milp report shop.xlsx plan.json -o plan.html -o plan.svg",
		Args:    arguments(2),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(output.paths) == 0 {
				output.paths = []string{strings.TrimSuffix(args[1], filepath.Ext(args[1])) + ".html"}
			}
			if err := output.check(milp.CheckResultPath, args...); err != nil {
				return err
			}
			inst, err := load.instance(a, args[0])
			if err != nil {
				return err
			}
			save, refusal := load.saver(a, args[1], inst)
			if save == nil {
				return refusal
			}
			a.showPrices(inst)
			for _, path := range output.paths {
				if refusal != nil && !slices.Contains([]string{".html", ".svg"}, strings.ToLower(filepath.Ext(path))) {
					a.warn(path + " is not written: a schedule that breaks a rule is only drawn")
					continue
				}
				if err := save(path); err != nil {
					return err
				}
				a.field("wrote", path)
			}
			return refusal
		},
	}
	command.Flags().StringArrayVarP(&output.paths, "output", "o", nil,
		"write a `FILE`: .html, .svg, .csv, .xlsx or .json; repeatable (default: RESULT as .html)")
	load.register(command)
	return command
}

// saver reads and checks a result or a front, and gives the function that writes
// it. For a schedule that breaks a rule it gives an error too.
func (f *loadFlags) saver(a *app, path string, inst problems.Instance) (func(string) error, error) {
	result, err := f.result(a, path, inst)
	if errors.Is(err, milp.ErrFront) {
		front, err := checkedFront(path, inst)
		if err != nil {
			return nil, err
		}
		return func(path string) error { return milp.SaveFront(path, inst, front) }, nil
	} else if err != nil {
		return nil, err
	}
	checked, err := milp.Recheck(inst, result)
	if errors.Is(err, milp.ErrInvalidSchedule) && len(result.Schedule) > 0 {
		checked = result
		checked.Notes, checked.Warnings = problems.SourceOf(inst).Before(result.Notes, result.Warnings)
	} else if err != nil {
		return nil, err
	}
	return func(path string) error { return milp.SaveResult(path, inst, checked) }, err
}

// checkedFront refuses a front whose points have moved, since one may then dominate another.
func checkedFront(path string, inst problems.Instance) (*milp.Front, error) {
	front, err := milp.LoadFront(path)
	if err != nil {
		return nil, err
	}
	front.Notes, front.Warnings = problems.SourceOf(inst).Before(front.Notes, front.Warnings)
	for i, point := range front.Points {
		checked, err := milp.Recheck(inst, point)
		if err != nil {
			return nil, fmt.Errorf("%s: point %d: %w", path, i+1, err)
		}
		if !maps.EqualFunc(checked.Terms, point.Terms, func(now, claim float64) bool { return difference(now, claim) == 0 }) {
			return nil, fmt.Errorf("%s: point %d claims %s, but on this instance it has %s",
				path, i+1, termList(point.Terms), termList(checked.Terms))
		}
		checked.Notes, checked.Warnings = point.Notes, point.Warnings // the front has the instance's
		front.Points[i] = checked
	}
	return front, nil
}
