package cli

import (
	"fmt"
	"time"

	"example.com/milp"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
)

// field prints one labelled line of a summary.
func (a *app) field(label, text string) {
	fmt.Fprintf(a.stdout, "%-10s %s\n", label, figure.Printable(text))
}

// seconds is the time since the command began.
func (a *app) seconds() float64 { return float64(time.Since(a.started).Microseconds()) / 1e6 }

// remarks passes a result's notes and conflicts to standard error.
func (a *app) remarks(result *milp.Result) {
	for _, note := range result.Notes {
		a.warn(note)
	}
	for _, conflict := range result.Conflicts {
		fmt.Fprintln(a.stderr, "warning:", figure.Printable(conflict))
	}
}

// summarize prints what a person wants to know of a result.
// A model's result has no instance.
func (a *app) summarize(inst problems.Instance, result *milp.Result) {
	a.field("instance", fmt.Sprintf("%s (%s)", result.Instance, result.Problem))
	a.showAnswers(inst, result.Schedule, result.Terms)
	for _, answer := range review.ClockOf(inst).Changes(result.Replan) {
		a.field(answer.Label, answer.String())
	}
	a.showPrices(inst)
	a.field("status", fmt.Sprintf("%s: %s%s", result.Status, statusInWords(result), asRead(result.Warnings)))
	if result.Objective != nil {
		a.field("objective", estimate(*result.Objective, result.StandardError))
	}
	if result.Bound != nil {
		bound := figure.Number(*result.Bound)
		if result.Gap != nil {
			bound += ", gap " + figure.Percent(*result.Gap)
		}
		a.field("bound", bound+provenBy(result.ProvenBy))
	}
	if len(result.Terms) > 0 {
		a.field("terms", termList(result.Terms))
	}
	a.field("method", methodInWords(result))
}

// mostLateShown keeps a summary on one screen.
const mostLateShown = 5

// showAnswers prints what a planner asks first about a valid schedule.
func (a *app) showAnswers(inst problems.Instance, schedule problems.Schedule, terms map[string]float64) {
	if len(schedule) == 0 {
		return
	}
	v, err := review.New(inst, schedule, false)
	if err != nil {
		return
	}
	for _, answer := range v.Answers(terms) {
		a.field(answer.Label, answer.String())
		if answer.Alarm {
			for i, order := range v.Late[:min(len(v.Late), mostLateShown)] {
				a.field("", fmt.Sprintf("%s by %s: %s", order.Name, v.Length(order.Lateness()), v.Delays()[i].Reason))
			}
		}
	}
}

// provenBy ends a line with the prover's name, if it is known.
func provenBy(prover string) string {
	if prover == "" {
		return ""
	}
	return ", proven by " + prover
}

// showPrices lets a person see at once whether a tariff was misread. It prints nothing for an instance without one.
func (a *app) showPrices(inst problems.Instance) {
	if prices, ok := tariff.OverviewOf(inst); ok {
		a.field("prices", fmt.Sprintf("mean %s per kWh; cheapest hour %s, at %s",
			figure.Short(prices.Mean), prices.Cheapest, figure.Short(prices.Lowest)))
	}
}

// asRead limits a verdict to what was read of the files, if that is in doubt.
func asRead(warnings []string) string {
	switch len(warnings) {
	case 0:
		return ""
	case 1:
		return " (for the data as read: see the note on what was ignored or guessed)"
	}
	return fmt.Sprintf(" (for the data as read: see the %d notes on what was ignored or guessed)", len(warnings))
}

func methodInWords(result *milp.Result) string {
	method := result.Method
	switch {
	case result.Formulation != "":
		method += fmt.Sprintf(" (%s on %s)", result.Formulation, result.Backend)
	case result.Backend != "":
		method += " on " + result.Backend
	}
	if result.StartWith != "" {
		method = result.StartWith + ", then " + method
	}
	return fmt.Sprintf("%s, %.2f s, %s", method, result.Seconds, stopInWords(result.StopReason))
}

func estimate(value, standardError float64) string {
	if standardError > 0 {
		return fmt.Sprintf("%s (simulated; standard error %.2g)", figure.Number(value), standardError)
	}
	return figure.Number(value)
}

func statusInWords(result *milp.Result) string {
	switch {
	case result.Status == milp.Optimal && result.Gap != nil && *result.Gap > milp.DefaultGap:
		return "proven, to the gap asked for"
	case result.Status == milp.Optimal:
		return "proven, nothing is better"
	case result.Status == milp.Feasible:
		return "keeps every rule, not proven to be the best"
	case result.Status == milp.Infeasible:
		return "proven, nothing keeps every rule"
	case result.Status == milp.Unbounded:
		return "the objective has no limit"
	}
	return "nothing was found, and nothing is proven"
}

func stopInWords(reason milp.StopReason) string {
	switch reason {
	case milp.TimeLimit:
		return "stopped at the time limit"
	case milp.Iterations:
		return "stopped at the iteration limit"
	case milp.SolverFailed:
		return "the solver failed"
	}
	return string(reason)
}
