package toumip

import (
	"slices"

	"example.com/milp/model"
)

// route is the arcs of one job on one machine, by the step at which its setup
// starts, or would have started had the job not waited.
//
// A wait pays only if the setup would cost more a step later and the processing
// would cost more a step earlier. So the arcs of a job that waits exist only at
// such steps, and are the zero Var elsewhere.
type route struct {
	assigned model.Var
	whole    []model.Var // setup and processing without a wait
	setup    []model.Var
	wait     []model.Var // up to the next step that has an arc
	resume   []model.Var // the processing after a wait
	// firstWait is the first step after which the setup costs more, or else the last step.
	firstWait int
}

func exists(arc model.Var) bool { return arc.Index() >= 0 }

func (f *flow) addRoute(job, machine int) {
	op, r := f.shop.Op(job, machine), &f.routes[job][machine]
	span := f.shop.Grid.Steps(op.Span())
	setupCosts, processingCosts := make([]float64, f.steps-span+1), make([]float64, f.steps-span+1)
	for step := range setupCosts {
		start := f.shop.Grid.Time(step)
		setupCosts[step] = op.SetupPower * f.shop.Tariff.Integral(start, op.Setup)
		processingCosts[step] = op.Power * f.shop.Tariff.Integral(start+op.Setup, op.Time)
		r.whole = append(r.whole, f.m.Var("run", model.Binary(), machine, job, step))
	}
	none := func() []model.Var { return make([]model.Var, len(r.whole)) }
	r.setup, r.wait, r.resume = none(), none(), none()
	r.firstWait = len(r.whole) - 1
	if !f.shop.Attached && op.Setup > 0 {
		f.addWaits(r, job, machine, setupCosts, processingCosts)
	}
	var runs model.Builder
	for step, whole := range r.whole {
		for _, arc := range []model.Var{whole, r.setup[step]} {
			if exists(arc) {
				f.cost.Add(setupCosts[step], arc)
				f.balance[machine][step].Add(1, arc)
			}
		}
		for _, arc := range []model.Var{whole, r.resume[step]} {
			if exists(arc) {
				f.cost.Add(processingCosts[step], arc)
				f.balance[machine][step+span].Add(-1, arc)
				runs.Add(1, arc)
			}
		}
	}
	f.m.Add(runs.Expr().EqExpr(r.assigned)).Named("runs_if_assigned", machine, job)
}

// addWaits lets a job that is set up wait for a later step at which it may resume.
func (f *flow) addWaits(r *route, job, machine int, setupCosts, processingCosts []float64) {
	noise := 1e-12 * f.shop.Scale
	waits := func(step int) bool { return f.extended || setupCosts[step+1] > setupCosts[step]+noise }
	resumes := func(step int) bool { return f.extended || processingCosts[step-1] > processingCosts[step]+noise }
	last := len(r.whole) - 1
	for last > 0 && !resumes(last) {
		last--
	}
	for step := len(r.whole) - 2; step >= 0; step-- {
		if waits(step) {
			r.firstWait = step
		}
	}
	setup := model.Continuous(0, 1)
	if f.extended { // a mix of two setups could meet a rule that neither does
		setup = model.Binary()
	}
	var waiting model.Var
	for step := range last + 1 {
		var ready model.Expr
		if exists(waiting) {
			ready = waiting.Expr()
			if resumes(step) {
				r.resume[step] = f.m.Var("resume", model.Binary(), machine, job, step)
				ready = ready.Minus(r.resume[step])
			}
		}
		if step < last && waits(step) {
			r.setup[step] = f.m.Var("setup", setup, machine, job, step)
			ready = ready.Plus(r.setup[step])
		}
		if !exists(r.setup[step]) && !exists(r.resume[step]) {
			continue
		}
		if step < last {
			waiting = f.m.Var("wait", model.Continuous(0, 1), machine, job, step)
			r.wait[step], ready = waiting, ready.Minus(waiting)
		}
		f.m.Add(ready.Eq(0)).Named("set_up", machine, job, step)
	}
}

// arcsFor shortens a wait for as long as that costs nothing. It returns the new
// steps of the setup and the processing, and the arcs that they take.
func (r *route) arcsFor(setup, processing int) (first, resumed int, arcs []model.Var) {
	for processing > setup && !exists(r.resume[processing]) && processing > r.firstWait {
		processing--
	}
	for setup < processing && !exists(r.setup[setup]) {
		setup++
	}
	if setup == processing {
		return setup, setup, []model.Var{r.assigned, r.whole[setup]}
	}
	arcs = []model.Var{r.assigned, r.setup[setup], r.resume[processing]}
	for _, wait := range r.wait[setup:processing] {
		if exists(wait) {
			arcs = append(arcs, wait)
		}
	}
	return setup, processing, arcs
}

// start is the step from which the processing counts at a point, or -1.
func (r *route) start(point []float64) int {
	taken := func(arc model.Var) bool { return exists(arc) && arc.Value(point) > 0.5 }
	return max(slices.IndexFunc(r.whole, taken), slices.IndexFunc(r.resume, taken))
}
