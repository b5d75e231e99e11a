package problems

import (
	"errors"
	"fmt"
	"strings"
)

// Evaluation is the checker's verdict on a schedule.
type Evaluation struct {
	// Objective and Terms are computed from the schedule alone. With violations
	// they are what the schedule would cost, and Terms is nil where the rows are
	// too broken to price.
	Objective float64
	Terms     map[string]float64
	// StandardError is positive when Objective is an estimate from a simulation.
	StandardError float64
	// Violations lists every broken rule.
	Violations []Violation
}

// Violation is one broken rule.
type Violation struct {
	// Rule is a short fixed word, such as "overlap", "duration" or "precedence".
	Rule string `json:"rule"`
	// Message names the jobs, the machine and the times.
	Message string `json:"message"`
	// Row is the schedule's row at fault, counted from 1, and OtherRow the one with which it
	// clashes. Each is 0 where there is none, as for a job that is missing.
	Row      int `json:"row,omitempty"`
	OtherRow int `json:"other_row,omitempty"`
}

// Valid reports whether the schedule keeps every rule.
func (e Evaluation) Valid() bool { return len(e.Violations) == 0 }

// Err is nil for a valid schedule, and otherwise lists its first violations.
func (e Evaluation) Err() error {
	if e.Valid() {
		return nil
	}
	return errors.New(listFirst(e.Violations, func(v Violation) string { return v.Message }))
}

// listFirst keeps a message readable when a whole table is wrong.
func listFirst[T any](items []T, describe func(T) string) string {
	const shown = 10
	var lines []string
	for _, item := range items[:min(shown, len(items))] {
		lines = append(lines, describe(item))
	}
	if len(items) > shown {
		lines = append(lines, fmt.Sprintf("and %d more", len(items)-shown))
	}
	return strings.Join(lines, "\n")
}
