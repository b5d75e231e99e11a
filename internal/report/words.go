package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
)

// verdict says in plain words how good a plan is.
func verdict(plan Plan) (headline, sentence string) {
	switch {
	case len(plan.Violations) > 0:
		return "Not valid", fmt.Sprintf("This schedule cannot be run as it stands. Rules broken: %d.", len(plan.Violations))
	case plan.Status == "infeasible":
		return "No schedule exists", "It is proven that the rules cannot all be kept."
	case len(plan.Schedule) == 0:
		return "No schedule was found", "One may still exist. Allow more time."
	case isOptimum(plan):
		return "Optimal", "This schedule keeps every rule, and it is proven that none is better."
	case plan.Gap != nil:
		headline = "Valid"
		if plan.Status == "optimal" {
			headline = "Optimal, to the gap asked for"
		}
		return headline,
			fmt.Sprintf("This schedule keeps every rule. No schedule can do better than %s, so what is left to gain is %s.",
				figure.Short(*plan.Bound), atMost(*plan.Gap))
	}
	return "Valid", "This schedule keeps every rule. Nothing is proven about how close it is to the best."
}

// qualified limits a verdict to what was read of the files.
func qualified(headline, sentence string) (string, string) {
	sentence = strings.Replace(sentence, "keeps every rule", "keeps the rules that were read", 1)
	return headline + ", for the data as read", sentence
}

func atMost(gap float64) string {
	if text := figure.Percent(gap); strings.HasPrefix(text, "under") {
		return text
	}
	return "at most " + figure.Percent(gap)
}

func frontVerdict(r Report) (headline, sentence string) {
	if len(r.Plans) == 0 {
		return verdict(Plan{Status: r.Front.Status})
	}
	sentence = "Each keeps every rule, and none of them is both quicker and cheaper than another."
	if r.Front.Status == "optimal" {
		sentence = "Each keeps every rule, and it is proven that no schedule is both quicker and cheaper than one of them."
	}
	if len(r.Plans) == 1 {
		return "One schedule, and no trade-off", "It keeps every rule, and is both the quickest and the cheapest found."
	}
	return fmt.Sprintf("%d trade-offs", len(r.Plans)), sentence
}

// answers are what a planner asks first.
func answers(v *review.Review, plan Plan) []review.Answer {
	list := v.Answers(plan.Terms)
	if saved, ok := saving(v, plan); ok {
		list = append(list, saved)
	}
	return list
}

// measures say how good a plan is by its objective.
func measures(v *review.Review, plan Plan, withObjective bool) []review.Answer {
	var list []review.Answer
	if plan.Objective != nil && withObjective {
		objective := review.Answer{Label: "objective", Value: figure.Short(*plan.Objective)}
		if plan.StandardError > 0 {
			objective.Hint = fmt.Sprintf("simulated; standard error %.2g", plan.StandardError)
		}
		list = append(list, objective)
	}
	if plan.Gap != nil && withObjective {
		list = append(list, review.Answer{Label: "gap", Value: figure.Percent(*plan.Gap), Hint: "to the proven bound"})
	}
	for _, name := range slices.Sorted(maps.Keys(plan.Terms)) {
		if value := plan.Terms[name]; value != 0 {
			list = append(list, termCard(v, name, value))
		}
	}
	return list
}

// termCard gives a term its unit. A weighted sum of times has none.
func termCard(v *review.Review, name string, value float64) review.Answer {
	card := review.Answer{Label: strings.ReplaceAll(name, "_", " "), Value: figure.Short(value)}
	switch name {
	case "makespan", "flow_time", "setup_time":
		card.Value = strings.TrimSpace(card.Value + " " + v.Symbol())
	case "energy_cost":
		card.Value = strings.TrimSpace(card.Value + " " + v.Currency())
	case "tardiness", "earliness":
		card.Hint = strings.TrimSpace("weighted " + v.Symbol())
	}
	return card
}

// priceCards let a person see at once whether a tariff was misread.
func priceCards(inst problems.Instance) []review.Answer {
	prices, ok := tariff.OverviewOf(inst)
	if !ok {
		return nil
	}
	price := func(x float64) string {
		return strings.TrimSpace(figure.Short(x) + " " + problems.SourceOf(inst).Currency)
	}
	return []review.Answer{
		{Label: "mean price", Value: price(prices.Mean), Hint: "per kWh, over the horizon"},
		{Label: "cheapest hour", Value: price(prices.Lowest), Hint: "per kWh, " + prices.Cheapest},
	}
}

func metrics(values map[string]float64) (list []review.Answer) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, review.Answer{Label: name, Value: figure.Short(values[name])})
	}
	return list
}

// saving compares a plan with the same jobs, machines and order run without a wait.
func saving(v *review.Review, plan Plan) (review.Answer, bool) {
	priced, ok := v.Instance.(problems.Priced)
	if !ok || plan.Objective == nil || len(plan.Violations) > 0 {
		return review.Answer{}, false
	}
	baseline := v.Instance.Check(priced.Earliest(plan.Schedule))
	saved := baseline.Objective - *plan.Objective
	value := v.Money(saved)
	// A share of a negative bill, or more than all of it, would mislead.
	if baseline.Objective > 0 && *plan.Objective >= 0 && math.Abs(saved) > 1e-9 {
		value += fmt.Sprintf(" (%.1f %%)", 100*saved/baseline.Objective)
	}
	hint := "against " + v.Money(baseline.Objective) + " for running everything as early as possible"
	return review.Answer{Label: "saving", Value: value, Hint: hint}, baseline.Valid()
}

// caption is the first plan in one line.
func caption(r Report, v *review.Review) string {
	var parts []string
	for _, answer := range answers(v, r.Plans[0]) {
		parts = append(parts, answer.Label+": "+answer.Value)
	}
	headline, _ := verdict(r.Plans[0])
	if len(r.Warnings) > 0 {
		headline, _ = qualified(headline, "")
	}
	return strings.Join(append(parts, headline), "  ·  ")
}

// scope says what a plan covers.
func scope(v *review.Review) string {
	text := review.Count(len(v.Orders), "order") + ", " + review.Count(len(v.Tasks), "operation")
	if v.Dated() {
		text += v.Time(v.Facts.Now).Format(" · planned from Mon 2 Jan 2006 15:04")
	} else if v.Facts.Now > 0 {
		text += " · planned from " + v.Moment(v.Facts.Now)
	}
	return text
}

func provenance(method string, seconds float64, stopReason string) string {
	if method == "" {
		return ""
	}
	text := fmt.Sprintf("method %s, %.1f s", method, seconds)
	if stopReason != "" && stopReason != "finished" {
		text += ", stopped: " + strings.ReplaceAll(stopReason, "_", " ")
	}
	return text
}

// credit ends the provenance with the prover's name, if it is known.
func credit(what, prover string) string {
	if prover == "" {
		return ""
	}
	return fmt.Sprintf(", %s proven by %s", what, prover)
}

func whatIsProven(plan Plan) string {
	if isOptimum(plan) {
		return "optimum"
	}
	return "bound"
}

// isOptimum is false for a plan that is optimal only to a loose gap.
func isOptimum(plan Plan) bool {
	return plan.Status == "optimal" && (plan.Gap == nil || *plan.Gap <= 1e-6)
}
