package milp

import (
	"example.com/milp/backends"
	"example.com/milp/backends/conflict"
	"example.com/milp/backends/sensitivity"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// Status says what is known about an instance.
type Status = backends.Status

// The statuses. Optimal, Infeasible and Unbounded are proven.
const (
	Optimal    = backends.Optimal // to the gap asked for
	Feasible   = backends.Feasible
	Infeasible = backends.Infeasible
	Unbounded  = backends.Unbounded
	Unknown    = backends.Unknown
)

// StopReason says why a run ended, whatever it found.
type StopReason = backends.StopReason

// The stop reasons.
const (
	Finished     = backends.Finished
	TimeLimit    = backends.TimeLimit
	Iterations   = backends.Iterations
	Interrupted  = backends.Interrupted
	SolverFailed = backends.SolverFailed
)

// Result is the outcome of a solve. What is not known is nil, never zero.
type Result struct {
	Problem  string `json:"problem"`
	Instance string `json:"instance"`
	Method   string `json:"method"`
	// StartWith is the heuristic that ran before Method, if any.
	StartWith string `json:"start_with,omitempty"`
	// Formulation and Backend are empty where no solver ran.
	Formulation string  `json:"formulation,omitempty"`
	Backend     string  `json:"backend,omitempty"`
	Seed        uint64  `json:"seed"`
	Seconds     float64 `json:"seconds"`
	// Evaluations is the number of solutions that were priced, if the method counts them.
	Evaluations int `json:"evaluations,omitempty"`
	// Start and TimeUnit say how the times of a shop with a start are counted, since tomorrow's may have another.
	Start    string `json:"start,omitempty"`
	TimeUnit string `json:"time_unit,omitempty"`

	Status     Status     `json:"status"`
	StopReason StopReason `json:"stop_reason"`
	// Objective is the checker's figure for Schedule, plus any costs in Extended.
	Objective *float64 `json:"objective,omitempty"`
	// StandardError is positive where Objective is an estimate from a simulation.
	StandardError float64 `json:"standard_error,omitempty"`
	// Bound is proven: no schedule is better.
	Bound *float64 `json:"bound,omitempty"`
	// ProvenBy names what gave Bound: a method, such as cp or search, or a solver.
	ProvenBy string `json:"proven_by,omitempty"`
	// Gap is |Objective − Bound| / |Objective|.
	Gap *float64 `json:"gap,omitempty"`
	// Terms are the objective's parts and other measures, by name.
	Terms map[string]float64 `json:"terms,omitempty"`

	// Notes are sentences for the user, such as how a file was read or why an instance is infeasible.
	Notes []string `json:"notes,omitempty"`
	// Warnings are those of the notes that tell what reading ignored or guessed.
	Warnings []string `json:"warnings,omitempty"`
	// Conflicts are claims of a method or a solver that the checker refuted.
	// None of them has entered the result.
	Conflicts []string `json:"conflicts,omitempty"`
	// Trace shows how the objective and the bound converged.
	Trace []Progress `json:"trace,omitempty"`

	// Replan is set by [Replan], and tells what was kept and what changed.
	Replan *problems.Replan `json:"replan,omitempty"`

	// Extended is set if [Options.Extend] was, and a schedule was found.
	Extended *Extended `json:"extended,omitempty"`

	// Values, Duals and ReducedCosts stand in place of Schedule for an LP or MPS model.
	Values       map[string]float64 `json:"values,omitempty"`
	Duals        map[string]float64 `json:"duals,omitempty"`
	ReducedCosts map[string]float64 `json:"reduced_costs,omitempty"`
	// CostRanges, by variable, and RHSRanges, by row, say how far each number of a linear program may move.
	CostRanges map[string]sensitivity.Range `json:"cost_ranges,omitempty"`
	RHSRanges  map[string]sensitivity.Range `json:"rhs_ranges,omitempty"`
	// Explanation says why such a model is infeasible, if that was asked for.
	Explanation *conflict.Conflict `json:"explanation,omitempty"`

	Schedule problems.Schedule `json:"schedule,omitempty"`
	// FileRows has the number under which a spreadsheet shows each row, if [LoadResult] read the schedule from one.
	FileRows []int `json:"-"`
}

// Progress is the state of a run at one moment.
type Progress struct {
	Seconds   float64  `json:"seconds"`
	Objective *float64 `json:"objective,omitempty"`
	Bound     *float64 `json:"bound,omitempty"`
}

// Gap is the relative gap at that moment, or nil.
func (p Progress) Gap() *float64 { return solve.RelativeGap(p.Objective, p.Bound) }

func newResult(problem, instance string, options solve.Options, found *solve.Result) *Result {
	result := &Result{
		Problem: problem, Instance: instance, Method: options.Method, StartWith: options.StartWith, Seed: options.Seed,
		Formulation: found.Formulation, Backend: found.Backend, Seconds: found.Seconds, Evaluations: found.Evaluations,
		Status: found.Status, StopReason: found.StopReason, Notes: found.Notes, Conflicts: found.Conflicts,
		Objective: found.Objective, StandardError: found.StandardError, Terms: found.Terms, Schedule: found.Schedule,
		Bound: found.Bound, ProvenBy: found.ProvenBy, Gap: solve.RelativeGap(found.Objective, found.Bound),
	}
	if own := found.Extended; own != nil {
		result.Extended = &Extended{Rows: own.Rows, Costs: own.Costs, Values: own.Values}
		result.Notes = append(result.Notes, result.Extended.note())
	}
	for _, moment := range found.Trace {
		result.Trace = append(result.Trace, Progress(moment))
	}
	return result
}
