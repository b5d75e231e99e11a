package shop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// Replanned gives a copy of a valid instance as a replanning saw it: at its now, with the rows that it fixed, and
// without the pins that it released. The instance's own rows overrule the others, and history ends by the calendar.
func (inst *Instance) Replanned(replan *problems.Replan) *Instance {
	f, later := newFactory(inst), *inst
	later.Now, later.Fixed = max(inst.Now, replan.Now), nil
	settled, routes := map[stepKey]bool{}, map[string]string{}
	for _, task := range replan.Released {
		own := f.fixed[keyOf(task)]
		settled[keyOf(task)] = own != nil && own.Start >= later.Now
	}
	for _, row := range inst.Fixed {
		if !settled[stepKey{row.Job, cmp.Or(row.Step, 1)}] {
			routes[row.Job] = f.byName[row.Job].fixedRoute
		}
	}
	for _, task := range replan.Fixed {
		job, key := f.byName[task.Job], keyOf(task)
		if job == nil || settled[key] {
			continue
		}
		row := Fixed{
			Job: task.Job, Route: cmp.Or(routes[task.Job], task.Route, job.defaultRoute()), Step: key.step,
			Machine: task.Machine, Worker: task.Worker, Start: task.Start,
		}
		if _, known := job.route(row.Route).find(row.Step); !known {
			continue
		}
		routes[row.Job], settled[key] = row.Route, true
		if own := f.fixed[key]; own != nil {
			row = own.completedBy(task, later.Now)
			row.Route = routes[row.Job]
		}
		later.Fixed = append(later.Fixed, row)
	}
	for _, row := range inst.Fixed {
		if !settled[stepKey{row.Job, cmp.Or(row.Step, 1)}] {
			row.Route = routes[row.Job]
			later.Fixed = append(later.Fixed, row)
		}
	}
	return &later
}

func keyOf(task problems.Task) stepKey { return stepKey{task.Job, cmp.Or(task.Step, 1)} }

// completedBy gives history the machine that it leaves open, and with it the worker, as a plan had them.
func (row Fixed) completedBy(planned problems.Task, now float64) Fixed {
	if row.Start < now && (row.Machine == "" || row.Machine == planned.Machine && rules.Same(row.Start, planned.Start)) {
		row.Machine, row.Worker = planned.Machine, cmp.Or(row.Worker, planned.Worker)
	}
	return row
}

// keeper decides what a changed instance keeps of an old schedule.
type keeper struct {
	// factory is the instance at the new now.
	*factory
	replan problems.Replan
	notes  []string
	// old holds the old rows that are still steps of the instance, in order of time.
	old []*operation
}

// Keep decides what a valid instance must keep of an old schedule at a later now. What had begun becomes history.
// What had only begun its setup, or starts within freeze of now, becomes a pin. A pin that can no longer hold is
// released, also if it is the instance's own. The notes say why, and where the old schedule cannot have been followed.
func (inst *Instance) Keep(old problems.Schedule, now, freeze float64) (replan problems.Replan, notes []string) {
	later := *inst
	later.Now = now
	k := &keeper{factory: newFactory(&later), replan: problems.Replan{Now: now}}
	k.match(old)
	k.keepHistory()
	k.noteSkippedSteps()
	k.releaseOwnPins()
	k.keepPins(now + freeze)
	return k.replan, k.notes
}

func (k *keeper) notef(format string, args ...any) {
	k.notes = append(k.notes, fmt.Sprintf(format, args...))
}

// match ties the old rows to today's steps.
func (k *keeper) match(old problems.Schedule) {
	c, resources, finished := newChecker(k.factory, nil), k.resources(), 0
	for _, row := range rules.Rows(old) {
		row.Step = cmp.Or(row.Step, 1)
		row.Machine = cmp.Or(resources.lookalike(row.Machine), row.Machine)
		row.Worker = cmp.Or(resources.lookalike(row.Worker), row.Worker)
		if !rules.Before(k.Now, row.End) && !k.hasStep(row.Job, row.Step) {
			finished++
			continue
		}
		var op *operation
		if c.Finite(row) && c.withinReach(row) {
			var ways []Way
			op, ways = c.enter(row)
			if op != nil && row.Start < k.Now && !k.namesResources(row, ways) {
				op = nil
				c.At(row).Addf("eligibility", "it was done %s, which no longer says where", describeWay(row.Machine, row.Worker))
			}
		}
		if op != nil {
			op.Route, op.fixed = c.taken[op.job].route.name, k.fixed[keyOf(*op.Task)]
			k.old = append(k.old, op)
		} else if row.Start < k.Now && k.byName[row.Job] != nil {
			k.notef("%s had begun in the old plan, but is left out: %s",
				rules.Label(row), c.Violations[len(c.Violations)-1].Message)
		}
	}
	if finished > 0 {
		k.notef("the shop no longer lists %d of the steps that the old plan had ended; they are taken as done, "+
			"but the changeovers and waits after them are not known", finished)
	}
	slices.SortStableFunc(k.old, func(a, b *operation) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
}

// hasStep reports whether any route of a job has a step. Many exports list only the steps that are open.
func (k *keeper) hasStep(name string, step int) bool {
	job := k.byName[name]
	return job != nil && slices.ContainsFunc(job.routes, func(r route) bool {
		_, found := r.find(step)
		return found
	})
}

// namesResources reports whether an old row would do as history: it names no group, and a machine if one is needed.
func (k *keeper) namesResources(row rules.Row, ways []Way) bool {
	return k.standsFor(row.Machine, row.Machine) && k.standsFor(row.Worker, row.Worker) &&
		k.pastWay(ways, &Fixed{Machine: row.Machine, Worker: row.Worker}).Machine == row.Machine
}

// fix adds the old rows that pass a test to those that are kept.
func (k *keeper) fix(passes func(*operation) bool) {
	for _, op := range k.old {
		if passes(op) {
			k.replan.Fixed = append(k.replan.Fixed, *op.Task)
		}
	}
}

// timeHistory gives a screen that holds the history so far.
func (k *keeper) timeHistory() *screen {
	s := newScreen(newFactory(k.Replanned(&k.replan)))
	s.placeHistory()
	return s
}

// keepHistory takes the old plan's word for what has begun, unless the instance's own rows say otherwise.
func (k *keeper) keepHistory() {
	k.fix(func(op *operation) bool { return op.fixed != nil })
	waiting := k.unfinished()
	k.replan.Fixed = nil
	k.fix(func(op *operation) bool {
		if op.fixed != nil || op.Start >= k.Now {
			return op.fixed != nil
		}
		if cause := waiting.causeFor(op); cause != "" {
			k.notef("%s is planned anew: it cannot have begun at %s, since table fixed says that %s is not over",
				rules.Label(op.Row), k.clock.Moment(op.Start), cause)
			waiting.add(op.Job, op.Step, cause)
			return false
		}
		op.history = true
		return true
	})
	s := k.timeHistory()
	for _, op := range k.old {
		open := s.calendars.of(op.Machine, op.Worker)
		if op.history && rules.Before(op.Start, open.window(op.Start).from) {
			k.notef("%s is taken to have begun at %s, although the calendar is closed then; "+
				"if it has not, give its real start in table fixed, or an earlier now",
				rules.Describe(op.Row), k.clock.Moment(op.Start))
		}
	}
}

// noteSkippedSteps points out steps that are still to be planned, although a later one of their job has begun.
func (k *keeper) noteSkippedSteps() {
	begun := map[string]int{}
	for _, row := range k.Fixed {
		if k.isHistory(&row) {
			begun[row.Job] = max(begun[row.Job], row.Step)
		}
	}
	for _, op := range k.old {
		if op.fixed == nil && !op.history && op.Step < begun[op.Job] {
			k.notef("%s is still planned, although table fixed says that step %d has begun; if it is done, give its times too",
				rules.Label(op.Row), begun[op.Job])
		}
	}
}

// unfinished is the work that, by the instance's own rows, is not over by now.
type unfinished struct {
	// jobs holds each job's first such step, and running the history that is still under way.
	jobs    map[string]unfinishedStep
	running []*operation
	*screen
}

type unfinishedStep struct {
	step  int
	cause string
}

func (k *keeper) unfinished() *unfinished {
	u := &unfinished{jobs: map[string]unfinishedStep{}, screen: k.timeHistory()}
	for i, row := range u.Fixed {
		past, step := u.past[&u.Fixed[i]], cmp.Or(row.Step, 1)
		if past != nil && !rules.Before(k.Now, past.End) {
			continue
		}
		u.add(row.Job, step, fmt.Sprintf("job %q step %d", row.Job, step))
		if past != nil {
			u.running = append(u.running, past)
		}
	}
	return u
}

func (u *unfinished) add(job string, step int, cause string) {
	if first, known := u.jobs[job]; !known || step < first.step {
		u.jobs[job] = unfinishedStep{step, cause}
	}
}

// causeFor names the fixed row for which an old row would have had to wait, or is empty.
func (u *unfinished) causeFor(op *operation) string {
	if first, known := u.jobs[op.Job]; known && first.step < op.Step {
		return first.cause
	}
	for _, row := range u.waits[op.Job] {
		route := op.job.route(op.Route)
		if first, known := u.jobs[row.Before]; known && route.steps[0][0].Step == op.Step && !u.hasEnded(row.Before) {
			return first.cause
		}
	}
	for _, past := range u.running {
		shares := op.Machine != "" && op.Machine == past.Machine || op.Worker != "" && op.Worker == past.Worker
		if shares && !rules.Before(op.Start, past.Start) && rules.Before(past.Start, op.End) {
			return rules.Describe(past.Row)
		}
	}
	return ""
}

// hasEnded reports whether a job's last step is over by now, whatever its other steps do.
func (u *unfinished) hasEnded(name string) bool {
	job := u.byName[name]
	route := job.route(job.fixedRoute)
	if route == nil {
		return false
	}
	past := u.past[u.fixed[stepKey{name, route.steps[len(route.steps)-1][0].Step}]]
	return past != nil && !rules.Before(u.Now, past.End)
}

func (k *keeper) release(task problems.Task, reason string) {
	k.replan.Released = append(k.replan.Released, task)
	k.notef("the pin of %s at %s is released: %s", rules.Label(rules.Row{Task: &task}), k.clock.Moment(task.Start), reason)
}

// releaseOwnPins releases one of the instance's pins only if it is proven not to hold beside the earlier ones.
func (k *keeper) releaseOwnPins() {
	trial := k.Replanned(&k.replan)
	slices.SortStableFunc(trial.Fixed, func(a, b Fixed) int { return cmp.Compare(a.Start, b.Start) })
	rows := trial.Fixed
	obstacleOf := func(count int) string {
		trial.Fixed = rows[:count]
		return trial.Obstacle()
	}
	holding := slices.IndexFunc(rows, func(row Fixed) bool { return row.Start >= k.Now })
	for holding >= 0 && obstacleOf(len(rows)) != "" && obstacleOf(holding) == "" {
		for failing := len(rows); holding+1 < failing; {
			if middle := (holding + failing) / 2; obstacleOf(middle) == "" {
				holding = middle
			} else {
				failing = middle
			}
		}
		row := rows[holding]
		task := problems.Task{
			Job: row.Job, Route: row.Route, Step: cmp.Or(row.Step, 1), Machine: row.Machine, Worker: row.Worker,
			Start: row.Start, End: valueOr(row.End, row.Start),
		}
		k.release(task, obstacleOf(holding+1)+"; delete its row of table fixed, or it will one day count as history")
		k.replan.Fixed = slices.DeleteFunc(k.replan.Fixed, func(t problems.Task) bool { return keyOf(t) == keyOf(task) })
		rows = slices.Delete(rows, holding, holding+1)
	}
}

// keepPins pins the old rows whose setup has begun, and those that start before a moment.
func (k *keeper) keepPins(frozenUntil float64) {
	t := newTrial(k)
	setups, previous := k.setupTable(), map[string]*operation{}
	for _, op := range k.old {
		before := cmp.Or(previous[op.Machine], &operation{Row: rules.Row{Task: &problems.Task{End: math.Inf(-1)}}})
		previous[op.Machine] = op
		ways := op.job.route(op.Route)
		place, _ := ways.find(op.Step)
		op.way, op.timed = k.wayOf(ways.steps[place], op.Machine, op.Worker)
		if op.fixed != nil || op.Start < k.Now {
			if !op.timed {
				op.way = k.pastWay(ways.steps[place], &Fixed{Machine: op.Machine, Worker: op.Worker})
			}
			continue
		}
		setupBegun := rules.Before(op.SetupStart, k.Now)
		if op.SetupStart == 0 { // which a plan may leave out
			ready := t.calendars.of(op.Machine, "").finish(k.Now, setups.time(before.way.Family, op.way))
			setupBegun = op.Machine != "" && rules.Before(op.Start, ready)
		}
		t.add(op, op.Start < frozenUntil || setupBegun && before.End < k.Now)
	}
	t.run()
}
