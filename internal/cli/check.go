package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/jsonout"
	"example.com/milp/model/modelfile"
	"example.com/milp/problems"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand(a *app) *cobra.Command {
	var load loadFlags
	var asJSON bool
	command := &cobra.Command{
		Use:   "check INSTANCE RESULT",
		Short: "Verify anyone's schedule and recompute its objective",
		Long:  "Verify anyone's schedule, list every broken rule and recompute the objective. The exit status is 1 if a rule is broken.",
		Args:  arguments(2),
		RunE: func(command *cobra.Command, args []string) error {
			if modelfile.Is(args[0]) {
				return checkModel(command.Context(), a, args[0], args[1], asJSON)
			}
			inst, err := load.instance(a, args[0])
			if err != nil {
				return err
			}
			schedule, err := load.schedule(a, args[1], inst)
			if err != nil {
				return err
			}
			evaluation, err := milp.Check(inst, schedule)
			if err != nil {
				return err
			}
			return a.verdict(evaluation, asJSON)
		},
	}
	load.register(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print the verdict as JSON")
	return command
}

// checkReport is the JSON form of a verdict.
type checkReport struct {
	Valid         bool                 `json:"valid"`
	Objective     *float64             `json:"objective,omitempty"`
	StandardError float64              `json:"standard_error,omitempty"`
	Terms         map[string]float64   `json:"terms,omitempty"`
	Violations    []problems.Violation `json:"violations"`
}

func (a *app) verdict(evaluation problems.Evaluation, asJSON bool) error {
	report := checkReport{
		Valid: evaluation.Valid(), StandardError: evaluation.StandardError, Terms: evaluation.Terms,
		Violations: append([]problems.Violation{}, evaluation.Violations...),
	}
	if evaluation.Terms != nil {
		report.Objective = &evaluation.Objective
	}
	if !asJSON {
		a.printVerdict(report)
	} else if err := jsonout.Write(a.stdout, report); err != nil {
		return err
	}
	if !report.Valid {
		return exitError{status: exitFailure}
	}
	return nil
}

func (a *app) printVerdict(report checkReport) {
	if report.Valid {
		a.field("schedule", "valid: it keeps every rule")
	} else {
		a.field("schedule", fmt.Sprintf("invalid; rules broken: %d", len(report.Violations)))
	}
	for _, violation := range report.Violations {
		a.field(violation.Rule, violation.Message)
	}
	if report.Objective != nil {
		a.field("objective", estimate(*report.Objective, report.StandardError))
		a.field("terms", termList(report.Terms))
	}
}
