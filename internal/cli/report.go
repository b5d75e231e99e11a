package cli

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/problems"
)

func reportCommand(a *app) *cobra.Command {
	var load loadFlags
	var output outputFlags
	command := &cobra.Command{
		Use:     "report INSTANCE RESULT",
		Short:   "Draw an earlier result or front, or write it in another form",
		Long:    "Check an earlier result or front against its instance, and write it as a page, a picture or a spreadsheet.",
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
			save, err := load.saver(a, args[1], inst)
			if err != nil {
				return err
			}
			a.showPrices(inst)
			for _, path := range output.paths {
				if err := save(path); err != nil {
					return err
				}
				a.field("wrote", path)
			}
			return nil
		},
	}
	command.Flags().StringArrayVarP(&output.paths, "output", "o", nil,
		"write a `FILE`: .html, .svg, .csv, .xlsx or .json; repeatable (default: RESULT as .html)")
	load.register(command)
	return command
}

// saver reads and checks a result or a front, and gives the function that writes it.
func (f *loadFlags) saver(a *app, path string, inst problems.Instance) (func(string) error, error) {
	result, err := f.result(a, path, inst)
	if errors.Is(err, milp.ErrFront) {
		front, err := checkedFront(path, inst)
		return func(path string) error { return milp.SaveFront(path, inst, front) }, err
	}
	if err == nil {
		result, err = milp.Recheck(inst, result)
	}
	return func(path string) error { return milp.SaveResult(path, inst, result) }, err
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
