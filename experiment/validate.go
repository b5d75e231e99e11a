package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"example.com/milp"
	"example.com/milp/internal/schema"
)

// ValidateOptions control [Validate].
type ValidateOptions struct {
	// Options hold for every run. Runs take the seeds from Seed upward. Each of
	// Params goes to the methods that know it, and otherwise to the exact run's solver.
	// Naming a formulation or a solver leaves the proofs to the MILP alone.
	Options milp.Options
	// Methods name the heuristics to measure, and Contenders add your own, each with
	// its own Options. With neither, all of the problem's heuristics are measured.
	Methods    []string
	Contenders []Contender
	// Runs is the number of seeds; 0 means 5.
	Runs int
	// ExactTimeLimit is the time for each proof; 0 means Options.TimeLimit.
	ExactTimeLimit time.Duration
	// MaxGap, if set, fails a method whose mean is worse than the reference by more than this fraction.
	MaxGap *float64
	// Pareto measures fronts by hypervolume, against the exact front or Points of it.
	Pareto bool
	Points int
	// OnRun is told of each finished run.
	OnRun func(instance, method string, outcome Outcome)
}

// Validation is the outcome of [Validate] for some heuristics.
type Validation struct {
	Rows []ValidationRow `json:"rows"`
	// Failures list invalid schedules, refuted claims and gaps past MaxGap.
	Failures []string `json:"failures"`
	// Warnings tell what reading the instances ignored or guessed.
	Warnings []string `json:"warnings,omitempty"`

	pareto bool
}

// ValidationRow is one heuristic on one instance. What is not known is nil.
type ValidationRow struct {
	Instance string `json:"instance"`
	Method   string `json:"method"`
	// Reference is the optimum if Proven, and otherwise a bound. For fronts it is
	// the exact run's hypervolume.
	Reference *float64 `json:"reference,omitempty"`
	Proven    bool     `json:"proven"`
	// ProvenBy names what gave Reference: cp, search or a solver.
	ProvenBy string `json:"proven_by,omitempty"`
	// Solved counts the runs that found a valid schedule; Best and Mean are over those.
	Runs   int      `json:"runs"`
	Solved int      `json:"solved"`
	Best   *float64 `json:"best,omitempty"`
	Mean   *float64 `json:"mean,omitempty"`
	// RPD is the percentage by which Mean is worse than Reference. Where that is
	// 0, Difference stands in its place.
	RPD        *float64 `json:"rpd,omitempty"`
	Difference *float64 `json:"difference,omitempty"`
	// HitRate is the share of runs that reach Reference, or of the exact front's points that a run finds.
	HitRate float64 `json:"hit_rate"`
	Seconds float64 `json:"seconds"`
	// ExactSeconds is the whole time of the exact run, which seeks the proof, with any search in it.
	ExactSeconds float64 `json:"exact_seconds"`
	// PQI and PTI are 100 (exact − heuristic) / exact, of the objective and of the time.
	PQI *float64 `json:"pqi,omitempty"`
	PTI *float64 `json:"pti,omitempty"`
	// Outcomes are the runs themselves.
	Outcomes []Outcome `json:"-"`
}

// Validate proves each instance's optimum with the strongest prover, and measures
// heuristics against it over several seeds. A heuristic's faults are no error:
// see [Validation].Failures. On an error the rows so far are returned with it.
func Validate(ctx context.Context, instances []Instance, options ValidateOptions) (*Validation, error) {
	v := validator{ValidateOptions: options, validation: &Validation{Failures: []string{}, pareto: options.Pareto}}
	v.validation.Warnings = warningsOf(instances)
	v.Runs = cmp.Or(v.Runs, defaultValidationRuns)
	v.measure, v.goal, _ = chooseMeasure("", options.Pareto, options.Points)
	if v.Runs < 0 || v.MaxGap != nil && !(*v.MaxGap >= 0) {
		return v.validation, badUsage("the number of runs and the largest gap must not be negative")
	}
	if err := v.checkMethods(instances); err != nil {
		return v.validation, err
	}
	for _, inst := range instances {
		if err := v.validate(ctx, inst); err != nil {
			return v.validation, err
		}
	}
	return v.validation, nil
}

type validator struct {
	ValidateOptions
	measure    measure
	goal       goal
	validation *Validation
}

// checkMethods lets a list serve instances of several problems, so long as each name serves one.
func (v validator) checkMethods(instances []Instance) error {
	names := []string{"auto"}
	for _, inst := range instances {
		if v.Pareto && len(v.goal.methodsFor(inst.Data)) == 0 {
			return badUsage("%s: %s has one objective, and so no front", inst.Name, inst.Data.Problem())
		}
		if v.goal.hasCP(inst.Data) && !slices.Contains(names, "cp") {
			names = append(names, "cp")
		}
		for _, method := range v.goal.methodsFor(inst.Data) {
			if !slices.Contains(names, method.Name) {
				names = append(names, method.Name)
			}
		}
	}
	for _, name := range v.Methods {
		if !slices.Contains(names, name) {
			return usageError{schema.Unknown("heuristic", name, names)}
		}
	}
	return nil
}

// contenders gives the methods to measure on an instance, each with the parameters that it knows.
func (v validator) contenders(inst Instance) []Contender {
	names := v.Methods
	if len(names) == 0 && len(v.Contenders) == 0 {
		for _, method := range v.goal.methodsFor(inst.Data) {
			names = append(names, method.Name)
		}
	}
	var contenders []Contender
	for _, name := range names {
		options := v.Options
		options.Method, options.StartWith, options.Heuristic, options.Params = name, "", nil, map[string]string{}
		if method, ok := v.goal.method(inst.Data, options); ok || name == "cp" && v.goal.hasCP(inst.Data) {
			for _, param := range method.Params {
				if value, given := v.Options.Params[param.Name]; given {
					options.Params[param.Name] = value
				}
			}
			contenders = append(contenders, Contender{Options: options})
		}
	}
	return append(contenders, v.Contenders...)
}

func (v validator) validate(ctx context.Context, inst Instance) error {
	contenders := v.contenders(inst)
	if len(contenders) == 0 {
		return nil
	}
	exact, err := v.prove(ctx, inst)
	if err != nil {
		return err
	}
	for _, contender := range contenders {
		row := ValidationRow{Instance: inst.Name, Method: contender.label(), Runs: v.Runs, ExactSeconds: exact.Seconds}
		for run := range uint64(v.Runs) {
			outcome, err := v.run(ctx, inst, contender, v.Options.Seed+run)
			if err != nil {
				return err
			}
			for _, fault := range slices.Concat(outcome.Faults, contradictions(exact, outcome)) {
				v.fail(row, "seed %d: %s", v.Options.Seed+run, fault)
			}
			row.Outcomes = append(row.Outcomes, outcome)
		}
		v.score(&row, exact)
		v.checkGap(row, exact)
		v.validation.Rows = append(v.validation.Rows, row)
	}
	return nil
}

func (v validator) run(ctx context.Context, inst Instance, contender Contender, seed uint64) (Outcome, error) {
	outcome, err := v.goal.run(ctx, inst, contender, seed)
	if err == nil && v.OnRun != nil {
		v.OnRun(inst.Name, contender.label(), outcome)
	}
	return outcome, err
}

// prove makes the exact run: auto, which picks the strongest prover, or the MILP alone if the user chose its
// model or solver. Where that proves no optimum, the bound of a search with the heuristics' limits may be better.
func (v validator) prove(ctx context.Context, inst Instance) (Outcome, error) {
	options := v.Options
	options.Method, options.Heuristic, options.WarmStart, options.Iterations = "auto", nil, nil, 0
	options.Evaluations, options.FullTime = 0, false
	if options.Formulation != "" || options.Backend != "" || options.Solver != nil {
		options.Method = "exact"
	}
	options.TimeLimit, options.Params = cmp.Or(v.ExactTimeLimit, options.TimeLimit), maps.Clone(options.Params)
	options.Gap = min(options.Gap, milp.DefaultGap) // a looser one would not give the optimum
	for _, problem := range milp.Problems() {
		for _, method := range slices.Concat(problem.Methods, problem.FrontMethods) {
			for _, param := range method.Params {
				delete(options.Params, param.Name)
			}
		}
	}
	exact, err := v.run(ctx, inst, Contender{Name: proofName, Options: options}, options.Seed)
	if errors.Is(err, milp.ErrTooLarge) && !v.Pareto {
		exact, err = Outcome{Status: milp.Unknown}, nil
	}
	if err != nil || v.Pareto || exact.Status == milp.Optimal || exact.Status == milp.Infeasible {
		return exact, err
	}
	options = v.Options
	options.Method, options.StartWith, options.Heuristic, options.Params = "search", "", nil, nil
	bounding, err := v.run(ctx, inst, Contender{Name: "bound", Options: options}, options.Seed)
	if exact.Bound == nil || orNaN(bounding.Bound) > *exact.Bound {
		exact.Bound, exact.ProvenBy = bounding.Bound, bounding.ProvenBy
	}
	return exact, err
}

func (v validator) fail(row ValidationRow, format string, args ...any) {
	where := fmt.Sprintf("%s on %s, ", row.Method, row.Instance)
	v.validation.Failures = append(v.validation.Failures, where+fmt.Sprintf(format, args...))
}

func (v validator) checkGap(row ValidationRow, exact Outcome) {
	switch {
	case v.MaxGap == nil || exact.Status == milp.Infeasible:
	case row.Solved < row.Runs:
		v.fail(row, "%d of %d runs found nothing", row.Runs-row.Solved, row.Runs)
	case row.Reference == nil:
		v.fail(row, "nothing is proven to measure its gap against")
	case row.Difference != nil && math.Abs(*row.Difference) > milp.DefaultGap:
		v.fail(row, "its mean is %.6g where the reference is 0", *row.Mean)
	case row.RPD != nil && *row.RPD/100 > *v.MaxGap+sameOptimum:
		v.fail(row, "its mean is %.3f %% from the reference, past the limit of %.6g %%", *row.RPD, 100**v.MaxGap)
	}
}
