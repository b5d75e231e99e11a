package shop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// screen times each job as if the shop held only it and history. Its checker holds the fixed rows.
type screen struct {
	*checker
	capacities map[string]float64
	waits      map[string][]Precedence
	// machinesFree and workersFree say when history lets go, and ends when each job ends at the earliest.
	machinesFree, workersFree map[string]float64
	past                      map[*Fixed]*operation
	ends                      map[*job]float64
	longestShifts             map[[2]string]float64
	// leastSetups holds the shortest changeover on a machine into a family, once a pin has needed it.
	leastSetups map[[2]string]float64
}

// Obstacle says why no schedule exists: a step fits no shift, or needs more than a pool or the power cap
// allows; a job cannot end by its deadline or within the tariff; a machine has more work than time; or
// pins cannot hold. It is empty when none of these is found.
func (inst *Instance) Obstacle() string {
	s := newScreen(newFactory(inst))
	if reason := s.placeHistory(); reason != "" {
		return reason
	}
	for j := range s.jobs {
		if _, reason := s.earliestEnd(&s.jobs[j]); reason != "" {
			return reason
		}
	}
	s.checkOverlaps()
	s.checkPools()
	s.checkPowerCap()
	if len(s.Violations) > 0 {
		return "the fixed rows clash: " + s.Violations[0].Message
	}
	return s.overload()
}

func newScreen(f *factory) *screen {
	s := &screen{
		checker:    &checker{Report: rules.Report{Clock: f.clock}, factory: f},
		capacities: map[string]float64{}, waits: map[string][]Precedence{},
		machinesFree: map[string]float64{}, workersFree: map[string]float64{},
		past: map[*Fixed]*operation{}, ends: map[*job]float64{}, longestShifts: map[[2]string]float64{},
	}
	last := f.Now
	for _, job := range f.jobs {
		last = max(last, job.Release)
	}
	for _, row := range f.Fixed {
		last = max(last, valueOr(row.End, row.Start))
	}
	// A year holds both changes of the clocks. What is open after it only makes times earlier than they are.
	s.calendars = f.newCalendars(span{f.origin(), last + f.inUnits(year+2*week)})
	for _, pool := range f.Pools {
		s.capacities[pool.Pool] = pool.Capacity
	}
	for _, row := range f.Precedences {
		s.waits[row.After] = append(s.waits[row.After], row)
	}
	return s
}

// place gives the checker a fixed row.
func (s *screen) place(j *job, row *Fixed, way Way, end float64) *operation {
	task := &problems.Task{
		Job: j.Job, Step: way.Step, Machine: way.Machine, Worker: way.Worker, Start: row.Start, End: end,
	}
	op := &operation{
		Row: rules.Row{Task: task}, job: j, way: way, calendar: s.calendars.of(way.Machine, way.Worker),
		fixed: row, history: s.isHistory(row), timed: true,
	}
	s.timed = append(s.timed, op)
	return op
}

func (s *screen) placeHistory() string {
	for i := range s.Fixed {
		row, job := &s.Fixed[i], s.byName[s.Fixed[i].Job]
		if !s.isHistory(row) {
			continue
		}
		route := job.route(job.fixedRoute)
		place, _ := route.find(cmp.Or(row.Step, 1))
		way := s.pastWay(route.steps[place], row)
		if row.End == nil && job.timeOf(way) > 0 && s.longestShift(way) == 0 {
			return fmt.Sprintf("job %q step %d has begun %s, who share no shift, so it never ends; give its end in table fixed",
				job.Job, way.Step, describeWay(way.Machine, way.Worker))
		}
		end := valueOr(row.End, s.calendars.of(way.Machine, way.Worker).finish(row.Start, job.timeOf(way)))
		s.past[row] = s.place(job, row, way, end)
		s.machinesFree[way.Machine] = max(s.machinesFree[way.Machine], end)
		s.workersFree[way.Worker] = max(s.workersFree[way.Worker], end)
	}
	delete(s.machinesFree, "")
	delete(s.workersFree, "")
	return ""
}

// longestShift is the longest time for which a way's machine and worker are ever on shift together.
func (s *screen) longestShift(way Way) float64 {
	patterns := s.calendars.patternsOf(way.Machine, way.Worker)
	longest, known := s.longestShifts[patterns]
	if !known {
		extent := s.calendars.extent
		for open := range (calendar{s.calendars.offShift(patterns[0]), s.calendars.offShift(patterns[1])}).windows(extent) {
			longest = max(longest, open.to-open.from)
		}
		if longest == extent.to-extent.from {
			longest = math.Inf(1)
		}
		s.longestShifts[patterns] = longest
	}
	return longest
}

// earliestEnd gives a job's earliest end on any route, or why it has none.
func (s *screen) earliestEnd(j *job) (end float64, reason string) {
	if end, known := s.ends[j]; known {
		return end, ""
	}
	ready, after := math.Inf(-1), ""
	for _, row := range s.waits[j.Job] {
		before, reason := s.earliestEnd(s.byName[row.Before])
		if reason != "" {
			return 0, reason
		}
		if before+row.Lag > max(ready, j.Release, s.Now) {
			ready, after = before+row.Lag, fmt.Sprintf(", since it waits for job %q", row.Before)
		}
	}
	end = math.Inf(1)
	for _, route := range j.routes {
		if cmp.Or(j.fixedRoute, route.name) != route.name {
			continue
		}
		routeEnd, why := s.timeRoute(j, route, ready)
		if why == "" {
			end = min(end, routeEnd)
		} else if reason == "" && len(j.routes) > 1 && j.fixedRoute == "" {
			reason = fmt.Sprintf("job %q can take none of its routes; on route %q, %s", j.Job, route.name, why)
		}
		reason = cmp.Or(reason, why)
	}
	switch {
	case math.IsInf(end, 1):
		return 0, reason
	case rules.Before(j.Deadline, end) && !s.endsInHistory(j):
		return 0, fmt.Sprintf("job %q cannot meet its deadline at %s: even with the shop to itself it ends at %s%s",
			j.Job, s.Moment(j.Deadline), s.Moment(end), after)
	}
	s.ends[j] = end
	return end, ""
}

func (s *screen) endsInHistory(j *job) bool {
	route := j.route(j.fixedRoute)
	return route != nil && s.isHistory(s.fixed[stepKey{j.Job, route.steps[len(route.steps)-1][0].Step}])
}

// timeRoute gives a route's earliest end, or why it has none. Its first step is ready at a given moment.
func (s *screen) timeRoute(j *job, r route, ready float64) (end float64, reason string) {
	release := max(s.Now, j.Release)
	for _, ways := range r.steps {
		fixed := s.fixed[stepKey{j.Job, ways[0].Step}]
		if past := s.past[fixed]; past != nil {
			end, ready, release = past.End, past.End+past.way.WaitAfter, max(release, past.End)
			continue
		}
		end, ready, reason = s.timeStep(j, ways, fixed, max(ready, release))
		if reason != "" {
			return 0, fmt.Sprintf("job %q step %d %s", j.Job, ways[0].Step, reason)
		}
		if rules.Before(s.horizon, end) {
			return 0, fmt.Sprintf("job %q cannot end within the tariff, which ends at %s: "+
				"even with the shop to itself its step %d ends at %s", j.Job, s.Moment(s.horizon), ways[0].Step, s.Moment(end))
		}
	}
	return end, ""
}

// timeStep gives a step's earliest end and the earliest start of the next, or why no way can run. pin may be nil.
func (s *screen) timeStep(j *job, ways []Way, pin *Fixed, ready float64) (end, next float64, reason string) {
	candidates := s.writtenOut(ways)
	if pin != nil {
		candidates = slices.Values(s.waysWith(ways, pin.Machine, pin.Worker))
	}
	end, next = math.Inf(1), math.Inf(1)
	excess := s.excessDemand(j, ways[0].Step)
	// sure is what all the ways that can run have in common.
	var sure Way
	for way := range candidates {
		switch wayEnd, why := s.timeWay(j, way, pin, ready, excess); {
		case why != "":
			reason = cmp.Or(reason, why)
		case math.IsInf(end, 1):
			sure, end, next = way, wayEnd, wayEnd+way.WaitAfter
		default:
			sure, end, next = j.shared(sure, way), min(end, wayEnd), min(next, wayEnd+way.WaitAfter)
		}
	}
	switch {
	case math.IsInf(end, 1) && reason == "":
		return 0, 0, fmt.Sprintf("is pinned %s, which is not one of its ways", describeWay(pin.Machine, pin.Worker))
	case math.IsInf(end, 1):
		return 0, 0, reason
	case pin != nil:
		s.place(j, pin, sure, end)
	}
	return end, next, ""
}

// shared is a way that holds only what both of two ways do. It draws no power, since they may pause at different times.
func (j *job) shared(a, b Way) Way {
	both := Way{Step: a.Step, Time: min(j.timeOf(a), j.timeOf(b))}
	if a.Machine == b.Machine {
		both.Machine = a.Machine
	}
	if a.Worker == b.Worker {
		both.Worker = a.Worker
	}
	return both
}

func (s *screen) excessDemand(j *job, step int) string {
	for _, demand := range s.demandsOf(j, step) {
		if amount, capacity := valueOr(demand.Amount, 1), s.capacities[demand.Pool]; exceeds(amount, capacity) {
			return fmt.Sprintf("needs %.10g of pool %q, whose capacity is %.10g", amount, demand.Pool, capacity)
		}
	}
	return ""
}

// timeWay gives a way's earliest end, or why it cannot run.
func (s *screen) timeWay(j *job, way Way, pin *Fixed, ready float64, excess string) (end float64, why string) {
	because := func(format string, args ...any) (float64, string) { return 0, fmt.Sprintf(format, args...) }
	work, longest := j.timeOf(way), s.longestShift(way)
	switch {
	case work > 0 && excess != "":
		return because("%s", excess)
	case work > 0 && s.PowerCap != nil && exceeds(way.Power, *s.PowerCap):
		return because("draws %.10g kW, above the power cap of %.10g kW", way.Power, *s.PowerCap)
	case longest == 0:
		return because("fits no shift: machine %q and worker %q share none", way.Machine, way.Worker)
	case !way.Pausable && rules.Before(longest, work):
		return because("fits no shift: it must run for %s in one piece, but %s the longest shift is %s",
			s.Length(work), describeWay(way.Machine, way.Worker), s.Length(longest))
	}
	open, free := s.calendars.of(way.Machine, way.Worker), max(s.machinesFree[way.Machine], s.workersFree[way.Worker])
	if pin == nil {
		return open.earliest(max(ready, free), work, way.Pausable).to, ""
	}
	switch run, at := open.earliest(pin.Start, work, way.Pausable), s.Moment(pin.Start); {
	case rules.Before(pin.Start, ready):
		return because("is pinned to start at %s, but the job is not ready for it before %s", at, s.Moment(ready))
	case rules.Before(pin.Start, free):
		return because("is pinned to start at %s, but work that has begun holds its machine or worker until %s",
			at, s.Moment(free))
	case rules.Before(pin.Start, run.from):
		return because("is pinned to start at %s, but %s the calendar has no room for it before %s",
			at, describeWay(way.Machine, way.Worker), s.Moment(run.from))
	case way.Machine != "" && rules.Before(pin.Start, s.setUpBy(way)):
		return because("is pinned to start at %s, but machine %q cannot be set up for it before %s",
			at, way.Machine, s.Moment(s.setUpBy(way)))
	case pin.End != nil && !open.mayEndAt(*pin.End, pin.Start, work):
		return because("is pinned to end at %s, but from its start at %s it ends at %s",
			s.Moment(*pin.End), at, s.Moment(run.to))
	default:
		return run.to, ""
	}
}

// setUpBy is a moment before which a way's machine cannot have changed over to its family, whatever runs first.
func (s *screen) setUpBy(way Way) float64 {
	if s.leastSetups == nil {
		s.findLeastSetups()
	}
	setup := s.leastSetups[[2]string{way.Machine, way.Family}]
	if onAll, listed := s.leastSetups[[2]string{"", way.Family}]; listed {
		setup = min(setup, onAll)
	}
	return s.calendars.of(way.Machine, "").finish(s.machinesFree[way.Machine], setup)
}

func (s *screen) findLeastSetups() {
	s.leastSetups = map[[2]string]float64{}
	offer := func(machines, family string, time float64) {
		for _, machine := range s.membersOf(machines) {
			if least, known := s.leastSetups[[2]string{machine, family}]; !known || time < least {
				s.leastSetups[[2]string{machine, family}] = time
			}
		}
	}
	for _, job := range s.jobs {
		for _, way := range job.Ways {
			if way.Machine != "" {
				offer(way.Machine, way.Family, way.SetupTime)
			}
		}
	}
	for _, row := range s.Setups {
		offer(row.Machine, row.To, row.Time)
	}
	for machine, family := range s.familiesAfterHistory() {
		offer(machine, family, 0)
	}
}

// overload finds a machine or a work centre whose open time does not hold the work that only it can do by some moment.
func (s *screen) overload() string {
	type task struct {
		job      *job
		work, by float64
	}
	var centres []string
	tasks := map[string][]task{}
	for j := range s.jobs {
		job := &s.jobs[j]
		route := job.route(job.defaultRoute())
		if len(job.routes) > 1 && job.fixedRoute == "" {
			continue
		}
		by := min(job.Deadline, s.horizon)
		for _, ways := range slices.Backward(route.steps) {
			if s.isHistory(s.fixed[stepKey{job.Job, ways[0].Step}]) {
				by = s.horizon // since earlier steps do not delay the job's end
				continue
			}
			sure := job.shared(ways[0], ways[0])
			for _, way := range ways[1:] {
				sure = job.shared(sure, way)
			}
			if centre := sure.Machine; centre != "" && !math.IsInf(by, 1) {
				if tasks[centre] == nil {
					centres = append(centres, centre)
				}
				tasks[centre] = append(tasks[centre], task{job, sure.Time, by})
			}
		}
	}
	for _, centre := range centres {
		slices.SortStableFunc(tasks[centre], func(a, b task) int { return cmp.Compare(a.by, b.by) })
		work, open, since := 0.0, 0.0, s.Now
		for k, task := range tasks[centre] {
			for _, machine := range s.membersOf(centre) {
				open += s.calendars.of(machine, "").openTime(span{max(since, s.machinesFree[machine]), task.by})
			}
			work, since = work+task.work, max(since, task.by)
			if work-open > float64(k+1)*rules.Tolerance(task.by) {
				return fmt.Sprintf("job %q and the others that must end by %s, for a deadline or the tariff's end, "+
					"need at least %s on %q, which is open for only %s until then",
					task.job.Job, s.Moment(task.by), s.Length(work), centre, s.Length(open))
			}
		}
	}
	return ""
}
