package solve

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/problems"
)

const (
	// tolerance is the relative error that solvers allow themselves.
	tolerance = 1e-6
	// rounding is the relative error of summing costs.
	rounding = 1e-11
	// standardErrors is how far a simulated objective may plausibly lie from the true one.
	standardErrors = 3
	// mostConflicts shows a fault's pattern without flooding the result.
	mostConflicts = 5
	// longestTrace draws a smooth curve, and is short enough to store with every result.
	longestTrace = 40
)

// source is a party that finds schedules or proves bounds.
type source string

const warmStartSource source = "the warm start"

// verified is a schedule that has passed the checker.
type verified struct {
	problems.Evaluation
	schedule problems.Schedule
	from     source
	// extended is set if it has also passed a user's own rules, whose costs are then in the evaluation.
	extended *extension.Outcome
}

// ledger holds what a call's parties have found. It admits only what the
// checker accepts, and drops any claim that a verified schedule refutes.
type ledger struct {
	inst       problems.Instance
	gap        float64
	started    time.Time
	onProgress func(Progress)

	mu        sync.Mutex
	schedules []verified // one for each source
	bounds    map[source]float64
	obstacles map[source]string // proofs of infeasibility
	refuted   map[source]bool
	provenBy  source // the first to reach the best bound
	notes     []string
	conflicts []string
	trace     []Progress
	sealed    bool
	// unit is what counts as 1 in absolute tolerances: the largest figure seen up to 1, or a model's unit of cost.
	unit float64
}

func newLedger(inst problems.Instance, options Options) *ledger {
	return &ledger{
		inst: inst, gap: options.Gap, started: time.Now(), onProgress: options.OnProgress,
		bounds: map[source]float64{}, obstacles: map[source]string{}, refuted: map[source]bool{},
	}
}

// verify runs the checker, and records a failure as a conflict.
func (l *ledger) verify(from source, schedule problems.Schedule) (verified, bool) {
	evaluation := l.inst.Check(schedule)
	if !evaluation.Valid() {
		l.reject("the checker rejected a schedule from %s: %s", from, evaluation.Violations[0].Message)
	}
	return verified{Evaluation: evaluation, schedule: schedule, from: from}, evaluation.Valid()
}

// replace makes a schedule its source's entry, better or not. A search's last
// offer must stand: picking among its earlier ones would make the answer depend
// on when we looked, and would fit it to the checker's own scenarios.
func (l *ledger) replace(entry verified) { l.enter(entry, math.Inf(1)) }

// improve makes a schedule its source's entry if it is better.
func (l *ledger) improve(entry verified) { l.enter(entry, 0) }

func (l *ledger) enter(entry verified, slack float64) {
	l.update(func() {
		l.unit = max(l.unit, min(1, math.Abs(entry.Objective)))
		at := slices.IndexFunc(l.schedules, func(v verified) bool { return v.from == entry.from })
		if at < 0 {
			l.schedules = append(l.schedules, entry)
		} else if entry.Objective < l.schedules[at].Objective+slack {
			l.schedules[at] = entry
		}
	})
}

func (l *ledger) prove(from source, bound float64) {
	if math.IsInf(bound, 0) || math.IsNaN(bound) {
		return
	}
	l.update(func() {
		l.unit = max(l.unit, min(1, math.Abs(bound)))
		if earlier, ok := l.bounds[from]; !l.refuted[from] && (!ok || bound > earlier) {
			if known := l.standing().Bound; known == nil || bound > *known {
				l.provenBy = from
			}
			l.bounds[from] = bound
		}
	})
}

// proveZero is for a method that has reached and proven a cost of 0,
// where the checker's sums may leave a rounding error.
func (l *ledger) proveZero(from source) {
	if best, _ := l.state(); best != nil && best.Objective < zero {
		l.prove(from, max(0, best.Objective))
	}
}

// allowFor widens the tolerances to suit a solver's unit of cost.
func (l *ledger) allowFor(unit float64) { l.update(func() { l.unit = max(l.unit, unit) }) }

func (l *ledger) proveInfeasible(from source, reason string) {
	l.update(func() { l.obstacles[from] = reason })
}

func (l *ledger) note(sentences ...string) {
	l.update(func() {
		for _, sentence := range sentences {
			if !slices.Contains(l.notes, sentence) {
				l.notes = append(l.notes, sentence)
			}
		}
	})
}

// update applies a change and draws its consequences. A method that outlives
// its solve changes nothing.
func (l *ledger) update(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.sealed {
		return
	}
	change()
	l.dropRefuted()
	l.record()
}

// reject records a claim that the checker refuted.
func (l *ledger) reject(format string, args ...any) { l.update(func() { l.conflict(format, args...) }) }

func (l *ledger) conflict(format string, args ...any) {
	sentence := fmt.Sprintf(format, args...)
	if len(l.conflicts) < mostConflicts && !slices.Contains(l.conflicts, sentence) {
		l.conflicts = append(l.conflicts, sentence)
	}
}

func (l *ledger) dropRefuted() {
	best := l.leader()
	if best == nil {
		return
	}
	for from := range l.obstacles {
		l.conflict("%s called the instance infeasible, but a schedule passed the checker", from)
		delete(l.obstacles, from)
	}
	allowance := tolerance*max(l.unit, math.Abs(best.Objective)) + standardErrors*best.StandardError
	if best.Objective == 0 { // which shows no scale
		allowance = max(allowance, zero)
	}
	for from, bound := range l.bounds {
		if bound > best.Objective+allowance {
			l.conflict("%s gave the bound %.10g, but a schedule of %.10g passed the checker",
				from, bound, best.Objective)
			l.refuted[from] = true
			delete(l.bounds, from)
		}
	}
}

func (l *ledger) record() {
	now := l.standing()
	var last Progress
	if len(l.trace) > 0 {
		last = l.trace[len(l.trace)-1]
	}
	same := func(a, b *float64) bool { return a == nil && b == nil || a != nil && b != nil && *a == *b }
	if same(now.Objective, last.Objective) && same(now.Bound, last.Bound) {
		return
	}
	l.trace = append(l.trace, now)
	if l.onProgress != nil {
		l.onProgress(now)
	}
}

func (l *ledger) leader() *verified {
	var best *verified
	for _, entry := range l.schedules {
		if best == nil || entry.Objective < best.Objective {
			best = &entry
		}
	}
	return best
}

func (l *ledger) standing() Progress {
	now := Progress{Seconds: secondsSince(l.started)}
	if best := l.leader(); best != nil {
		now.Objective = &best.Objective
	}
	if len(l.bounds) > 0 {
		now.Bound = new(slices.Max(slices.Collect(maps.Values(l.bounds))))
		if now.Objective != nil && l.meets(*now.Bound, *now.Objective) {
			now.Bound = new(*now.Objective)
		}
	}
	return now
}

// meets reports whether only rounding keeps a bound from an objective.
func (l *ledger) meets(bound, objective float64) bool {
	return objective-bound <= max(zero*min(1, l.unit), rounding*math.Abs(objective))
}

// status does not go by [RelativeGap], which is 0 for any bound when costs are small enough.
func (l *ledger) status() backends.Status {
	best, now := l.leader(), l.standing()
	switch {
	case best == nil && len(l.obstacles) > 0:
		return backends.Infeasible
	case best == nil:
		return backends.Unknown
	case best.StandardError == 0 && now.Bound != nil && best.Objective-*now.Bound <= l.gap*math.Abs(best.Objective):
		return backends.Optimal
	}
	return backends.Feasible
}

// state gives the best schedule and the best bound; either may be nil.
func (l *ledger) state() (best *verified, bound *float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.leader(), l.standing().Bound
}

// settled reports whether nothing is left to find.
func (l *ledger) settled() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	status := l.status()
	return status == backends.Optimal || status == backends.Infeasible
}

// seal closes the ledger and gives its findings.
func (l *ledger) seal() *Result {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sealed = true
	now := l.standing()
	result := &Result{Seconds: now.Seconds, Status: l.status(), Conflicts: l.conflicts}
	result.Notes = slices.Concat(slices.Sorted(maps.Values(l.obstacles)), l.notes)
	if result.Status == backends.Infeasible {
		return result
	}
	result.Objective, result.Bound, result.Trace = now.Objective, now.Bound, thin(l.trace)
	if _, stands := l.bounds[l.provenBy]; stands {
		result.ProvenBy = strings.NewReplacer(string(secondSearch), methodSearch, startPrefix, "").Replace(string(l.provenBy))
	}
	if best := l.leader(); best != nil {
		result.Schedule, result.Terms, result.StandardError = best.schedule, best.Terms, best.StandardError
		result.Extended = best.extended
	}
	return result
}

// thin keeps evenly spaced entries of a trace, with the first and the last.
func thin(trace []Progress) []Progress {
	if len(trace) <= longestTrace {
		return trace
	}
	kept := make([]Progress, longestTrace)
	for i := range kept {
		kept[i] = trace[i*(len(trace)-1)/(longestTrace-1)]
	}
	return kept
}

func secondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }
