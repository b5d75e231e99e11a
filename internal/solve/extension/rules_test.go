package extension_test

import (
	"fmt"
	"math"
	"slices"

	"pgregory.net/rapid"

	"example.com/milp"
	"example.com/milp/model"
	"example.com/milp/problems"
)

const slack = 1e-5

// rule is said twice: to the model, and as a schedule's cost, which is infinite if it breaks the rule.
type rule struct {
	text   string
	extend func(*milp.Extension)
	cost   func(judged) float64
	// hard says that a proof may be out of reach.
	hard bool
}

func (r rule) String() string { return r.text }

type ruleSet []rule

func (rules ruleSet) extend(x *milp.Extension) error {
	for _, r := range rules {
		r.extend(x)
	}
	return nil
}

func (rules ruleSet) cost(s judged) float64 {
	cost := s.Objective
	for _, r := range rules {
		cost += r.cost(s)
	}
	return cost
}

func unless(kept bool) float64 {
	if kept {
		return 0
	}
	return math.Inf(1)
}

// quantity is a handle, and its value in a schedule.
type quantity struct {
	text  string
	of    func(*milp.Extension) model.Var
	value func(judged) float64
}

func (q quantity) String() string { return q.text }

// drawWork draws a job, perhaps narrowed, and gives its start, its end and whether it is done.
func (c tiny) drawWork(t *rapid.T) (start, end, done quantity) {
	like := rapid.SampledFrom(c.ways).Draw(t, "way")
	pick := func(has bool) bool { return has && rapid.IntRange(0, 2).Draw(t, "narrow") == 0 }
	route, step, stage := pick(like.Route != ""), pick(like.Step != 0), pick(like.Stage != 0)
	machine, worker, speed := pick(like.Machine != ""), pick(like.Worker != ""), pick(like.Speed != "")
	setup := pick(c.setup > 0)
	work := func(x *milp.Extension) milp.Work {
		w := x.Job(like.Job)
		narrow := func(wanted bool, part func() milp.Work) {
			if wanted {
				w = part()
			}
		}
		narrow(route, func() milp.Work { return w.Route(like.Route) })
		narrow(step, func() milp.Work { return w.Step(like.Step) })
		narrow(stage, func() milp.Work { return w.Stage(like.Stage) })
		narrow(machine, func() milp.Work { return w.On(like.Machine) })
		narrow(worker, func() milp.Work { return w.By(like.Worker) })
		narrow(speed, func() milp.Work { return w.At(like.Speed) })
		return w
	}
	span := func(s judged) (first, last, count float64) {
		var head problems.Task
		for _, r := range s.rows {
			if r.Job != like.Job || route && r.Route != like.Route || step && r.Step != like.Step ||
				stage && r.Stage != like.Stage || machine && r.Machine != like.Machine ||
				worker && r.Worker != like.Worker || speed && r.Speed != like.Speed {
				continue
			}
			if count == 0 || r.End > last {
				last = r.End
			}
			if count == 0 || r.Start < head.Start-slack || r.Start < head.Start+slack && r.Step+r.Stage < head.Step+head.Stage {
				head, count = r, 1
			}
		}
		if setup {
			return head.SetupStart, last, count
		}
		return head.Start, last, count
	}
	text := fmt.Sprint(like, []bool{route, step, stage, machine, worker, speed, setup})
	start = quantity{"start" + text, func(x *milp.Extension) model.Var {
		if setup {
			return work(x).SetupStart()
		}
		return work(x).Start()
	}, func(s judged) float64 { first, _, _ := span(s); return first }}
	end = quantity{"end" + text, func(x *milp.Extension) model.Var { return work(x).End() },
		func(s judged) float64 { _, last, _ := span(s); return last }}
	done = quantity{"done" + text, func(x *milp.Extension) model.Var { return work(x).Done() },
		func(s judged) float64 { _, _, count := span(s); return count }}
	return start, end, done
}

// drawRule draws the rule at a place in its set.
func (c tiny) drawRule(t *rapid.T, place int) rule {
	start, end, done := c.drawWork(t)
	otherStart, otherEnd, _ := c.drawWork(t)
	time, small := whole(t, 0, int(c.until)), whole(t, 1, 3)
	name, termName := fmt.Sprint("own", place), rapid.SampledFrom(c.terms).Draw(t, "term")
	term := quantity{termName, func(x *milp.Extension) model.Var { return x.Term(termName) },
		func(s judged) float64 { return s.Terms[termName] }}
	none := quantity{"0", func(x *milp.Extension) model.Var { return x.Model().Var("zero", model.Continuous(0, 0)) },
		func(judged) float64 { return 0 }}
	atLeast := func(a, b quantity, lag float64, hard bool) rule {
		return rule{
			fmt.Sprint(a, " - ", b, " >= ", lag), func(x *milp.Extension) { x.Model().Add(a.of(x).Minus(b.of(x)).Ge(lag)) },
			func(s judged) float64 { return unless(a.value(s)-b.value(s) >= lag-slack) }, hard,
		}
	}
	priced := func(weight float64, a, b quantity) rule {
		return rule{
			fmt.Sprint(weight, " * (", a, " - ", b, ")"),
			func(x *milp.Extension) { x.AddCost(name, a.of(x).Minus(b.of(x)).Times(weight)) },
			func(s judged) float64 { return weight * (a.value(s) - b.value(s)) }, false,
		}
	}
	return rapid.SampledFrom([]rule{
		atLeast(start, none, time, false),                 // a release date
		atLeast(start, none, 10*time, false),              // a far one
		atLeast(none, end, -time, false),                  // a deadline
		atLeast(otherStart, end, small-1, false),          // a least lag
		atLeast(end, otherStart, -small, false),           // a greatest lag
		atLeast(none, done, 0, false),                     // a ban
		atLeast(done, none, 1, false),                     // and its opposite
		atLeast(term, none, time, termName != "makespan"), // which a one-sided variable would fake
		atLeast(none, term, -2*time, true),
		priced(small, end, none),
		priced(small, end, start),
		priced(small-2, done, none),
		priced(small, term, none),
		{
			fmt.Sprint("a reward of ", small, " for ", term, " up to ", time), func(x *milp.Extension) {
				x.AddCost(name, model.Min(x.Model(), "capped", term.of(x).Expr(), model.Const(time)).Times(-small))
			}, func(s judged) float64 { return -small * min(time, term.value(s)) }, true,
		},
		{
			fmt.Sprint(end, " before ", otherStart, " or ", otherEnd, " before ", start, " by ", small),
			func(x *milp.Extension) {
				x.Model().AddEither(x.Model().Var("first", model.Binary()),
					otherStart.of(x).Minus(end.of(x)).Ge(small), start.of(x).Minus(otherEnd.of(x)).Ge(small))
			}, func(s judged) float64 {
				return unless(max(otherStart.value(s)-end.value(s), start.value(s)-otherEnd.value(s)) >= small-slack)
			}, false,
		},
		{
			fmt.Sprint("a fine of ", small, " for ", end, " past ", time), func(x *milp.Extension) {
				late := x.Model().Var("late", model.NonNegative())
				x.Model().Add(late.GeExpr(end.of(x).PlusConst(-time)))
				x.AddCost(name, late.Times(small))
			}, func(s judged) float64 { return small * max(0, end.value(s)-time) }, false,
		},
		{
			fmt.Sprint(start, " + ", otherEnd, " >= ", time), func(x *milp.Extension) {
				x.Model().Add(start.of(x).Plus(otherEnd.of(x)).Ge(time))
			}, func(s judged) float64 { return unless(start.value(s)+otherEnd.value(s) >= time-slack) }, true,
		},
		c.limit(name, small+1, 0), c.limit(name, 0, small),
	}).Draw(t, "rule")
}

// limit has a fixed capacity, or else one that is bought at a price.
func (c tiny) limit(name string, capacity, price float64) rule {
	use := func(task problems.Task) (setup, processing float64) {
		return min(1, c.setup), float64(1 + slices.IndexFunc(c.ways, func(w problems.Task) bool {
			return w.Machine == task.Machine
		})%2)
	}
	extend := func(x *milp.Extension) {
		bought := x.Model().Var("bought", model.NonNegative())
		x.AddCost(name, bought.Times(price))
		if x.Limit(name, bought, use); price == 0 {
			x.Model().Add(bought.Le(capacity))
		}
	}
	cost := func(s judged) float64 {
		setups := make([]problems.Detail, len(s.rows))
		for i, row := range s.rows { // as in a shop
			setups[i].SetupTime = min(1, c.setup) * (row.Start - row.SetupStart)
		}
		if c.setup > 0 && c.each == nil {
			setups = c.inst.(problems.Detailed).Details(s.rows)
		}
		peak := 0.0
		for _, at := range s.rows {
			for _, moment := range []float64{at.SetupStart + slack, at.Start + slack} {
				level := 0.0
				for i, row := range s.rows {
					if setup, processing := use(row); row.Start < moment && moment < row.End {
						level += processing
					} else if row.SetupStart < moment && moment < row.SetupStart+setups[i].SetupTime {
						level += setup
					}
				}
				peak = max(peak, level)
			}
		}
		return price*peak + unless(price > 0 || peak <= capacity)
	}
	return rule{fmt.Sprint("a limit of ", capacity, " or at a price of ", price), extend, cost, false}
}

func whole(t *rapid.T, least, most int) float64 {
	return float64(rapid.IntRange(least, most).Draw(t, "number"))
}
