// Package report draws schedules: as one self-contained web page, or as an SVG picture.
//
// Go lays out the data and draws the still pictures. The page's script redraws
// the Gantt chart from the same data, to zoom and to regroup it.
package report

import (
	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
)

// Report is one schedule of an instance, or the points of a front.
type Report struct {
	Instance problems.Instance
	Plans    []Plan
	// Replan is set for a schedule that replaces another.
	Replan *problems.Replan
	// Front is set when the plans are a front.
	Front *Front
	// Notes are sentences about the run. Warnings are those that tell what reading ignored or guessed.
	Notes, Warnings []string
}

// Plan is one result.
type Plan struct {
	Status, StopReason, Method string
	ProvenBy                   string
	Seconds, StandardError     float64
	Objective, Bound, Gap      *float64
	Terms                      map[string]float64
	Schedule                   problems.Schedule
	Trace                      []Moment
	// Violations are the rules that the schedule breaks. FileRows, if set, has each row's number in its file.
	Violations []problems.Violation
	FileRows   []int
}

// reviews has one for each plan.
func (r Report) reviews() ([]*review.Review, error) {
	reviews := make([]*review.Review, len(r.Plans))
	for i, plan := range r.Plans {
		var err error
		if reviews[i], err = review.New(r.Instance, plan.Schedule, len(plan.Violations) > 0); err != nil {
			return nil, err
		}
	}
	return reviews, nil
}

// Moment is a point of a run's convergence.
type Moment struct {
	Seconds          float64
	Objective, Bound *float64
}

// Front says what holds for a front as a whole.
type Front struct {
	Status, Method, ProvenBy string
	Seconds                  float64
	Metrics                  map[string]float64
}
