package review

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/report/figure"
	"example.com/milp/problems"
)

// Answer is a figure with its name, and perhaps a line that explains it.
type Answer struct {
	Label, Value, Hint string
	// Alarm marks bad news.
	Alarm bool
}

// String gives the value and its hint.
func (a Answer) String() string {
	if a.Hint == "" {
		return a.Value
	}
	return a.Value + " (" + strings.ReplaceAll(a.Hint, "\u00a0", " ") + ")"
}

// Answers are what a planner asks first, as far as it applies. The terms are the checker's.
func (r *Review) Answers(terms map[string]float64) []Answer {
	if len(r.Tasks) == 0 {
		return nil
	}
	answers := []Answer{r.lateness(), r.completion(), r.bottleneck(), r.energy(terms)}
	return slices.DeleteFunc(answers, func(a Answer) bool { return a.Value == "" })
}

func (r *Review) lateness() Answer {
	due := slices.DeleteFunc(slices.Clone(r.Orders), func(order *Order) bool { return !order.isDue() })
	if len(due) == 0 {
		return Answer{}
	}
	answer := Answer{Label: "late", Value: "none of " + Count(len(due), "order"), Alarm: len(r.Late) > 0}
	if len(due) == 1 {
		answer.Value = "no order"
	}
	spare := func(order *Order) float64 { return max(0, order.Window.Latest-order.End) }
	if len(r.Late) == 0 {
		closest := slices.MinFunc(due, func(a, b *Order) int { return cmp.Compare(spare(a), spare(b)) })
		answer.Hint = fmt.Sprintf("%s has the least to spare: %s", closest.Name, r.Length(spare(closest)))
		if spare(closest) <= facts.Rounding {
			answer.Hint = closest.Name + " ends just in time"
		}
		return answer
	}
	answer.Value = fmt.Sprint(len(r.Late), " of ", Count(len(due), "order"))
	answer.Hint = fmt.Sprintf("%s by %s", r.Late[0].Name, r.Length(r.Late[0].Lateness()))
	if len(r.Late) > 1 {
		sum := 0.0
		for _, order := range r.Late {
			sum += order.Lateness()
		}
		answer.Hint = fmt.Sprintf("worst %s; %s in all", answer.Hint, r.Length(sum))
	}
	return answer
}

func (r *Review) completion() Answer {
	answer := Answer{Label: "all done", Value: r.Moment(r.End)}
	last := slices.MaxFunc(r.Orders, func(a, b *Order) int { return cmp.Compare(a.End, b.End) })
	answer.Hint = last.Name + " ends last"
	switch {
	case r.Unit == 0:
		answer.Value = "at time " + answer.Value
	case !r.Dated():
		answer.Value = "after " + answer.Value
	case r.Facts.Now == 0:
		answer.Hint = r.Length(r.End) + " after the start; " + answer.Hint
	case r.End > r.Facts.Now:
		answer.Hint = r.Length(r.End-r.Facts.Now) + " from now; " + answer.Hint
	}
	return answer
}

const thePowerCap = "the power cap"

// bottleneck is the machine, worker, pool or power cap that is busy for the largest share of its open time.
// It also names the busiest machine, and whatever the late orders wait for most, where those are others.
func (r *Review) bottleneck() Answer {
	answer, most := Answer{Label: "bottleneck"}, 0.0
	offer := func(name string, load float64, hint string) {
		if load > most+loadRounding {
			answer.Value, answer.Hint, most = name, hint, load
		}
	}
	machine := busiest(r.Machines)
	if machine != nil {
		offer(machine.Name, machine.Load(), machine.describeLoad("its open time"))
	}
	if worker := busiest(r.Workers); worker != nil {
		offer(worker.Name, worker.Load(), "a worker, "+worker.describeLoad("their shifts"))
	}
	for _, pool := range r.poolNames() {
		offer(pool, r.poolLoad(pool), "a pool, "+Share(r.poolLoad(pool)).String()+" in use on average")
	}
	if r.Facts.PowerCap != nil {
		load := r.meanShare(r.Power, *r.Facts.PowerCap)
		offer(thePowerCap, load, Share(load).String()+" in use on average")
	}
	if machine != nil && machine.Name != answer.Value {
		answer.Hint += fmt.Sprintf("; the busiest machine is %s, at %s", machine.Name, Share(machine.Load()))
	}
	if queue := r.mostWaitedFor(); queue.length > 0 && cmp.Or(queue.name, thePowerCap) != answer.Value {
		answer.Hint += "; late orders wait most " + queue.String()
	}
	return answer
}

func (r *Resource) describeLoad(openTime string) string {
	text := "busy " + Share(r.Load()).String() + " of the time"
	if len(r.Closed) > 0 {
		text = "busy " + Share(r.Load()).String() + " of " + openTime
	}
	if r.Setup > 0 {
		text += ", including " + Share(r.Setup/r.Open).String() + " for setups"
	}
	return text
}

// busiest is nil if none has any load.
func busiest(resources []*Resource) (most *Resource) {
	for _, resource := range resources {
		if resource.Load() > 0 && (most == nil || resource.Load() > most.Load()) {
			most = resource
		}
	}
	return most
}

func (r *Review) energy(terms map[string]float64) Answer {
	answer := Answer{Label: "energy"}
	if terms == nil { // the schedule is too broken to be summed up
		return answer
	}
	cost, priced := terms["energy_cost"]
	priced = priced && (cost != 0 || len(tariff.PricesOf(r.Instance)) > 0)
	var hints []string
	switch energy := r.Power.area(math.Inf(-1)) * r.Unit.Hours(); {
	case priced && energy > 0:
		hints = append(hints, fmt.Sprintf("%s kWh at %.3g per kWh", amount(energy), cost/energy))
		fallthrough
	case priced:
		answer.Value = r.Money(cost)
	case energy > 0:
		answer.Value = amount(energy) + " kWh"
	}
	if peak := r.Power.Peak(); peak > 0 && r.Facts.PowerCap != nil {
		hints = append(hints, fmt.Sprintf("peak %s of %s kW", amount(peak), amount(*r.Facts.PowerCap)))
	} else if peak > 0 {
		hints = append(hints, fmt.Sprintf("peak %s kW", amount(peak)))
	}
	if priced && r.Currency() == "" {
		answer.Value = "costs " + answer.Value
	}
	answer.Hint = strings.Join(hints, "; ")
	return answer
}

// Currency is empty unless the prices' file named it.
func (r *Review) Currency() string { return problems.SourceOf(r.Instance).Currency }

// Money shows a cost, with its currency if that is known.
func (r *Review) Money(cost float64) string {
	return strings.TrimSpace(amount(cost) + " " + r.Currency())
}

// amount shows money, energy or power with the digits that matter to a planner.
func amount(x float64) string {
	switch size := math.Abs(x); {
	case size >= 1000:
		return figure.Number(math.Round(x))
	case size >= 1 && x != math.Round(x):
		return fmt.Sprintf("%.2f", x)
	}
	return figure.Short(x)
}

// Count gives "1 order" or "2 orders".
func Count(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}
