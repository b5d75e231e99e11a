package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/report/review"
	"example.com/milp/model/modelfile"
	"example.com/milp/problems"
)

// checkRequest holds the flags of check.
type checkRequest struct {
	load    loadFlags
	export  milp.ExportOptions
	json    bool
	against string
	outputs []string
}

func checkCommand(a *app) *cobra.Command {
	var r checkRequest
	command := &cobra.Command{
		Use:   "check INSTANCE RESULT",
		Short: "Verify anyone's schedule and recompute its objective",
		Long: "Verify anyone's schedule, list every broken rule and recompute the objective. " +
			"The exit status is 1 if a rule is broken.\n" +
			"RESULT is JSON, or a CSV file or a workbook, which may have been edited. With --formulation it is a solution\n" +
			"of the exported model from HiGHS, SCIP, CBC, GLPK, Gurobi or CPLEX.",
		Example: "  milp check shop.xlsx edited.xlsx --against plan.xlsx\n" +
			"  milp check shop.json shop.sol --formulation pdsm1 -o plan.html",
		Args: arguments(2),
		RunE: func(command *cobra.Command, args []string) error { return r.run(command, a, args[0], args[1]) },
	}
	r.load.register(command)
	flags := command.Flags()
	flags.BoolVar(&r.json, "json", false, "print the verdict as JSON")
	flags.StringVar(&r.against, "against", "",
		"say what the schedule costs beside the one in this `FILE`, such as the plan before an edit")
	flags.StringArrayVarP(&r.outputs, "output", "o", nil,
		"write a valid schedule as a result, to a `FILE`: .json, .csv, .xlsx, .html or .svg; repeatable")
	flags.StringVar(&r.export.Formulation, "formulation", "", "RESULT is a solver's solution of this exported model")
	flags.IntVar(&r.export.Scenarios, "scenarios", 0, "the sample size of that export")
	flags.Uint64Var(&r.export.Seed, "seed", 1, "the seed of that export")
	flags.BoolVar(&r.export.Names, "names", false, "that export had --names (default: as the solution shows)")
	return command
}

func (r *checkRequest) run(command *cobra.Command, a *app, subject, answer string) error {
	if modelfile.Is(subject) {
		if r.export.Formulation != "" || len(r.outputs) > 0 {
			return badInput(fmt.Errorf("%s is a model; --formulation and -o need the instance that it came from", subject))
		}
		return r.load.checkModel(command.Context(), a, subject, answer, r.json)
	}
	if err := (&outputFlags{paths: r.outputs}).check(milp.CheckResultPath, subject, answer); err != nil {
		return err
	}
	var report checkReport
	var err error
	if r.export.Formulation == "" {
		report, err = r.load.check(a, subject, answer, r.against)
	} else {
		report, err = r.solution(command.Context(), a, subject, answer)
	}
	if err == nil {
		err = r.save(report)
	}
	if err == nil {
		err = a.verdict(report, r.json)
	}
	if err == nil && !r.json {
		for _, path := range r.outputs {
			a.field("wrote", path)
		}
	}
	return err
}

// check judges a schedule, and compares it with another or else with what its file claims.
func (f *loadFlags) check(a *app, instancePath, resultPath, against string) (checkReport, error) {
	inst, err := f.instance(a, instancePath)
	if err != nil {
		return checkReport{}, err
	}
	result, err := f.result(a, resultPath, inst)
	if err != nil {
		return checkReport{}, err
	}
	if result.Replan != nil {
		inst = result.Planned(inst)
		a.warn(fmt.Sprintf("%s was replanned at %s, and is checked with what had begun by then as history",
			resultPath, review.ClockOf(inst).Moment(result.Replan.Now)))
	}
	if result.Extended != nil {
		a.warn(resultPath + " was solved under a program's own rules and costs, which this check does not know")
	}
	evaluation, err := milp.Check(inst, result.Schedule)
	report := newCheckReport(evaluation)
	report.instance, report.schedule, report.Warnings = inst, result.Schedule, problems.SourceOf(inst).Warnings
	report.result = result
	for i, violation := range report.Violations {
		report.Violations[i] = review.InFile(violation, result.FileRows)
	}
	if err != nil || against == "" {
		report.Change = changeFromClaim(evaluation, result)
	} else {
		report.Change, err = f.changeFrom(a, against, inst, result.Schedule, evaluation)
	}
	return report, err
}

// checkReport is the JSON form of a verdict.
type checkReport struct {
	Valid         bool                 `json:"valid"`
	Objective     *float64             `json:"objective,omitempty"`
	StandardError float64              `json:"standard_error,omitempty"`
	Terms         map[string]float64   `json:"terms,omitempty"`
	Violations    []problems.Violation `json:"violations"`
	Change        *change              `json:"change,omitempty"`
	Notes         []string             `json:"notes,omitempty"`
	Warnings      []string             `json:"warnings,omitempty"`

	// instance is nil for a model.
	instance problems.Instance
	schedule problems.Schedule
	result   *milp.Result
}

func newCheckReport(evaluation problems.Evaluation) checkReport {
	report := checkReport{
		Valid: evaluation.Valid(), StandardError: evaluation.StandardError, Terms: evaluation.Terms,
		Violations: append([]problems.Violation{}, evaluation.Violations...),
	}
	if evaluation.Terms != nil {
		report.Objective = &evaluation.Objective
	}
	return report
}

func (a *app) verdict(report checkReport, asJSON bool) error {
	report.Notes = a.said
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
	subject, kept := "schedule", "it keeps every rule"
	if report.instance == nil {
		subject, kept = "values", "they keep every row and bound"
	}
	if report.Valid {
		a.field(subject, "valid: "+kept+asRead(report.Warnings))
		a.showAnswers(report.instance, report.schedule, report.Terms)
	} else {
		a.field(subject, fmt.Sprintf("invalid; rules broken: %d", len(report.Violations)))
	}
	for _, violation := range report.Violations {
		a.field(violation.Rule, review.Describe(violation))
	}
	if report.Objective != nil {
		a.field("objective", estimate(*report.Objective, report.StandardError))
	}
	if len(report.Terms) > 0 {
		a.field("terms", termList(report.Terms))
	}
	a.showPrices(report.instance)
	if report.Change != nil {
		a.printChange(report.Change)
	}
}
