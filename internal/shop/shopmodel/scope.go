package shopmodel

import (
	"errors"
	"math"
	"slices"
	"sort"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

type ticks = shopdata.Ticks

const none = shopdata.None

// Scope is a shop, and for each operation the window in which a model lets it start and end. Every big-M and
// every column of a model comes from these windows.
type Scope struct {
	*shopdata.Data
	windows []calendar.Span
	// incumbent, if there is one, costs less than any plan that the windows cut off.
	incumbent shopdata.Plan
	// extended, unless nil, says that the model is for a user's own rules, and how far it reaches.
	extended *formulations.Handles
}

// within narrows some windows to what releases, pins, deadlines and precedences allow.
func within(d *shopdata.Data, windows []calendar.Span) Scope {
	s := Scope{Data: d, windows: windows}
	s.narrow()
	return s
}

// Until lets every operation end by a horizon.
func Until(d *shopdata.Data, horizon ticks) Scope {
	return within(d, slices.Repeat([]calendar.Span{{To: horizon}}, len(d.Ops)))
}

// Whole gives windows that hold an optimal plan, if there is any plan, and also the incumbent, which may be nil.
func Whole(d *shopdata.Data, incumbent shopdata.Plan) (Scope, error) {
	horizon, safe := d.SafeHorizon()
	for _, p := range incumbent {
		horizon = max(horizon, d.End(p))
	}
	s := Until(d, horizon)
	s.incumbent = incumbent
	if incumbent != nil {
		s.cutOff(d.Cost(incumbent))
	}
	if !safe && slices.ContainsFunc(s.windows, func(window calendar.Span) bool { return window.To >= horizon }) {
		return s, errors.New("no time is known by which the best schedule has ended; " +
			"deadlines, a tariff or a warm start would give one")
	}
	return s, s.checkSpan()
}

func (s Scope) checkSpan() error {
	// Big-M is as long as the span, and past this a solver's tolerances would pass for whole operations.
	const widestSpan = 1e6
	if span, longest := s.extent(); longest > 0 && float64(span.To-span.From) > widestSpan*float64(longest) {
		return errors.New("the schedule may span a million times its longest operation, which no solver " +
			"resolves; deadlines or a warm start would narrow it")
	}
	return nil
}

// extent gives the span of all windows, and the longest time of any mode.
func (s Scope) extent() (span calendar.Span, longest ticks) {
	span.From = s.Horizon
	for o, window := range s.windows {
		span = calendar.Span{From: min(span.From, window.From), To: max(span.To, window.To)}
		for _, mode := range s.Ops[o].Modes {
			longest = max(longest, mode.Duration)
		}
	}
	return span, longest
}

// starts gives the first and the last start of a mode. The first is the later if the mode does not fit its window.
func (s Scope) starts(o int, mode *shopdata.Mode) (first, last ticks) {
	from := s.windows[o].From
	if mode.Machine != none {
		from = max(from, s.Machines[mode.Machine].Free)
	}
	if mode.Worker != none {
		from = max(from, s.Workers[mode.Worker].Free)
	}
	first, _ = mode.Calendar.Earliest(from, mode.Duration, mode.Pausable)
	last = mode.Calendar.Latest(s.windows[o].To, mode.Duration, mode.Pausable)
	if s.Ops[o].Pinned {
		last = min(last, s.Ops[o].Pin)
	}
	return first, last
}

// reach gives an operation's earliest end, with its wait, and its latest start.
// If no mode fits they lie just outside the window.
func (s Scope) reach(o int) (ready, latest ticks) {
	ready, latest = calendar.Forever, s.windows[o].From-1
	for m := range s.Ops[o].Modes {
		mode := &s.Ops[o].Modes[m]
		if first, last := s.starts(o, mode); first <= last {
			ready, latest = min(ready, mode.Calendar.After(first, mode.Duration)+mode.Wait), max(latest, last)
		}
	}
	if ready == calendar.Forever {
		ready = s.windows[o].To + 1
	}
	return ready, latest
}

// earliestEnd is that of a job whose last step is not history.
func (s Scope) earliestEnd(job *shopdata.Job) ticks {
	end := calendar.Forever
	for _, route := range job.Routes {
		ready, _ := s.reach(route.Last)
		end = min(end, ready)
	}
	return end
}

func (s Scope) latestStart(job *shopdata.Job) ticks {
	start := -calendar.Forever
	for _, route := range job.Routes {
		_, latest := s.reach(route.First)
		start = max(start, latest)
	}
	return start
}

func (s Scope) narrow() {
	for o := range s.Ops {
		s.raiseHead(o)
	}
	for o := range slices.Backward(s.Ops) {
		s.lowerTail(o)
	}
}

func (s Scope) raiseHead(o int) {
	op, window := &s.Ops[o], &s.windows[o]
	window.From = max(window.From, op.Release, op.Pin)
	if op.Prev != none {
		ready, _ := s.reach(op.Prev)
		window.From = max(window.From, ready)
	}
	for _, link := range linksTo(s.Data, o) {
		window.From = max(window.From, s.earliestEnd(&s.Jobs[link.Job])+link.Lag)
	}
}

func (s Scope) lowerTail(o int) {
	op, window := &s.Ops[o], &s.windows[o]
	if op.Next != none {
		wait := calendar.Forever
		for _, mode := range op.Modes {
			wait = min(wait, mode.Wait)
		}
		_, latest := s.reach(op.Next)
		window.To = min(window.To, latest-wait)
	}
	if job := &s.Jobs[op.Job]; s.EndsJob(op) {
		window.To = min(window.To, job.Deadline)
		for _, link := range job.After {
			window.To = min(window.To, s.latestStart(&s.Jobs[link.Job])-link.Lag)
		}
	}
}

// cutOff ends each window where its operation would make the plan dearer than a cutoff, with all else at its least.
func (s Scope) cutOff(cutoff float64) {
	const roundoff = 1e-9
	least, makespan := s.HistoryCost+s.leastEnergy(), s.HistoryEnd
	ends := make([]ticks, len(s.Jobs))
	for j := range s.Jobs {
		if job := &s.Jobs[j]; job.Routes[0].Last != none {
			ends[j] = s.earliestEnd(job)
			least, makespan = least+s.delayCost(job, ends[j]), max(makespan, ends[j])
		}
	}
	allowed := cutoff - least + roundoff*(math.Abs(cutoff)+math.Abs(least))
	for o, op := range s.Ops {
		job, window := &s.Jobs[op.Job], &s.windows[o]
		affordable := sort.Search(int(window.To+1), func(end int) bool {
			cost := s.MakespanWeight * float64(max(makespan, ticks(end)))
			if s.EndsJob(&op) {
				cost += s.delayCost(job, ticks(end)) - s.delayCost(job, ends[op.Job])
			}
			return cost > allowed
		})
		window.To = ticks(affordable) - 1
	}
	s.narrow()
}

// delayCost is the part of a job's cost that never falls with its end.
func (s Scope) delayCost(job *shopdata.Job, end ticks) float64 {
	return s.FlowWeight*float64(end-job.Release) + job.TardinessWeight*float64(max(0, end-job.Due))
}

func (s Scope) leastEnergy() (total float64) {
	if s.Tariff == nil {
		return 0
	}
	price := slices.Min(s.Tariff.Prices)
	for _, job := range s.Jobs {
		cheapestRoute := math.Inf(1)
		for _, route := range job.Routes {
			sum := 0.0
			for _, o := range route.Ops {
				cheapestMode := math.Inf(1)
				for _, mode := range s.Ops[o].Modes {
					cheapestMode = min(cheapestMode, price*mode.Power*float64(mode.Duration))
				}
				sum += cheapestMode
			}
			cheapestRoute = min(cheapestRoute, sum)
		}
		total += cheapestRoute
	}
	return total
}

// EarliestStarts gives the beginning of each operation's window.
func (s Scope) EarliestStarts() []shopdata.Ticks {
	starts := make([]ticks, len(s.windows))
	for o, window := range s.windows {
		starts[o] = window.From
	}
	return starts
}
