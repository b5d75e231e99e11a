package experiment

import (
	"fmt"
	"slices"

	"example.com/milp"
	"example.com/milp/internal/base/fronts"
)

// contradictions lists what a run found or claimed that cannot be true beside the exact run.
func contradictions(exact, run Outcome) []string {
	var found []string
	value, noise := orNaN(run.Objective), standardErrors*run.StandardError
	if bound := orNaN(exact.Bound); value < bound-tolerance(bound)-noise {
		found = append(found, fmt.Sprintf("its objective %.10g beats the proven bound %.10g", value, bound))
	}
	if best := orNaN(exact.Objective); orNaN(run.Bound) > best+tolerance(best)+standardErrors*exact.StandardError ||
		run.Status == milp.Optimal && run.Bound == nil && value > best+tolerance(best) {
		found = append(found, fmt.Sprintf("it claims a proof that the exact run's %.10g refutes", best))
	}
	if solved(run) && exact.Status == milp.Infeasible || solved(exact) && run.Status == milp.Infeasible {
		found = append(found, "it and the exact run disagree on whether any schedule exists")
	}
	for _, point := range run.Front {
		beats := func(proven [2]float64) bool {
			return point[0] < proven[0]-tolerance(proven[0]) && point[1] <= proven[1] ||
				point[0] <= proven[0] && point[1] < proven[1]-2*tolerance(proven[1])
		}
		if exact.Status == milp.Optimal && slices.ContainsFunc(exact.Front, beats) {
			found = append(found, fmt.Sprintf("its point (%.10g, %.10g) beats a proven one", point[0], point[1]))
		}
	}
	return found
}

func solved(outcome Outcome) bool { return outcome.Objective != nil || len(outcome.Front) > 0 }

// score fills in a row's figures from its outcomes.
func (v validator) score(row *ValidationRow, exact Outcome) {
	// The exact front alone sets the reference point, so that rows can be compared.
	corner := fronts.Reference(exact.Front)
	valueOf := func(o Outcome) float64 { return v.measure.value(o, corner) }
	exactValue, values := valueOf(exact), column(row.Outcomes, valueOf)
	row.Proven, row.Solved = exact.Status == milp.Optimal, countOf(row.Outcomes, solved)
	row.ProvenBy = exact.ProvenBy
	reference, mean := exactValue, meanOf(values)
	if !row.Proven && !v.Pareto {
		reference = orNaN(exact.Bound)
	}
	row.Reference, row.Best, row.Mean = known(reference), known(v.measure.best(values)), known(mean)
	if shortfall := v.measure.shortfall(mean, reference); isZero(reference) {
		row.Difference = known(shortfall)
	} else {
		row.RPD = known(100 * shortfall)
	}
	if !isZero(exactValue) {
		row.PQI = known(-100 * v.measure.shortfall(mean, exactValue))
	}
	row.Seconds = meanOf(column(row.Outcomes, secondsOf))
	row.PTI = known(100 * (exact.Seconds - row.Seconds) / exact.Seconds)
	hits := countOf(values, func(value float64) bool { return value <= reference+tolerance(reference) })
	row.HitRate = float64(hits) / float64(row.Runs)
	if v.Pareto {
		row.HitRate = meanOf(column(row.Outcomes, func(o Outcome) float64 { return shareFound(exact.Front, o.Front) }))
	}
}

// shareFound is the share of the exact points that a front equals or beats.
func shareFound(exact, front [][2]float64) float64 {
	found := countOf(exact, func(target [2]float64) bool {
		return slices.ContainsFunc(front, func(point [2]float64) bool {
			return point[0] <= target[0]+tolerance(target[0]) && point[1] <= target[1]+tolerance(target[1])
		})
	})
	return float64(found) / float64(max(1, len(exact)))
}

// textOrNil makes empty text a cell without a value.
func textOrNil(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// Report lays the validation out as a table.
func (v *Validation) Report() Report {
	table := Table{
		Name: "validation", Title: "Heuristics against proven optima",
		Header: []string{
			"instance", "method", "reference", "is", "solved", "best", "mean", "RPD %",
			"hit %", "seconds", "exact seconds", "PQI", "PTI", "proven by",
		},
	}
	proven, unproven := "optimum", "bound*"
	unprovenNote := "* No optimum is proven. The RPD is against a bound, and overstates the error; " +
		"PQI and PTI are against an exact run that did not finish."
	if v.pareto {
		table.Title, proven, unproven = "Heuristic fronts against exact ones, by hypervolume", "exact", "partial*"
		unprovenNote = "* The exact front is not proven or not complete, and a heuristic may pass it."
	}
	for _, row := range v.Rows {
		kind, deviation := proven, rounded(orNaN(row.RPD), 3)
		if !row.Proven {
			kind = unproven
		}
		if row.Reference == nil {
			kind = "none"
		}
		if row.Difference != nil {
			deviation = fmt.Sprintf("%+.6g abs", *row.Difference)
		}
		table.Rows = append(table.Rows, []any{
			row.Instance, row.Method, rounded(orNaN(row.Reference), 4), kind, fmt.Sprintf("%d of %d", row.Solved, row.Runs),
			rounded(orNaN(row.Best), 4), rounded(orNaN(row.Mean), 4), deviation, rounded(100*row.HitRate, 0),
			rounded(row.Seconds, 2), rounded(row.ExactSeconds, 2), rounded(orNaN(row.PQI), 2), rounded(orNaN(row.PTI), 1),
			textOrNil(row.ProvenBy),
		})
	}
	if slices.ContainsFunc(v.Rows, func(row ValidationRow) bool { return !row.Proven && row.Reference != nil }) {
		table.Notes = append(table.Notes, unprovenNote)
	}
	if slices.ContainsFunc(v.Rows, func(row ValidationRow) bool { return row.Difference != nil }) {
		table.Notes = append(table.Notes, "abs: a reference of 0 has no RPD, so the difference is shown.")
	}
	return Report{Tables: []Table{table}}.warned(v.Warnings)
}
