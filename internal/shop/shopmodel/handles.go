package shopmodel

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Handles are empty unless the scope is from Every.
func (f *Formulation) Handles() formulations.Handles {
	if f.extended == nil {
		return formulations.Handles{}
	}
	handles := *f.extended
	handles.Setups, handles.SetupsLastToStart = true, true
	handles.Terms, handles.Discrete = f.terms(), []string{"setup_time", "late_jobs"}
	if !f.Clock.Rounded && (f.kind == TimeIndexed || HasClosures(f.Data)) {
		handles.Grid = f.Clock.Time(1)
	}
	history := map[string][]formulations.Step{}
	for _, past := range f.History {
		history[past.Task.Job] = append(history[past.Task.Job], pastStep(past.Task))
	}
	places := make([]int, len(f.Ops))
	for _, job := range f.Jobs {
		handles.Steps = append(handles.Steps, history[job.Name]...)
		for _, route := range job.Routes {
			for _, o := range route.Ops {
				places[o], handles.Steps = len(handles.Steps), append(handles.Steps, f.plannedStep(o))
			}
		}
	}
	for _, d := range f.decisions {
		for before := range f.orders[[2]int{d.a, d.b}].Terms() {
			if before == d.Var {
				handles.Orders = append(handles.Orders, formulations.Order{First: places[d.a], Second: places[d.b], Holds: before})
			}
		}
	}
	return handles
}

func pastStep(task problems.Task) formulations.Step {
	start, end := model.Const(task.Start), model.Const(task.End)
	way := formulations.Way{Task: task, Chosen: model.Const(1), Time: task.End - task.Start}
	way.Task.SetupStart, way.Task.Start, way.Task.End = 0, 0, 0
	return formulations.Step{Ways: []formulations.Way{way}, Past: true, SetupStart: start, Start: start, End: end}
}

func (f *Formulation) plannedStep(o int) formulations.Step {
	op, own := &f.Ops[o], &f.steps[o]
	step := formulations.Step{
		Optional:   len(f.Jobs[op.Job].Routes) > 1,
		SetupStart: f.asMoment(own.start.Minus(own.lead)), Start: f.asMoment(own.start), End: f.asMoment(own.end),
	}
	if own.rank != (model.Var{}) {
		step.Rank = own.rank.Expr()
	}
	for m := range op.Modes {
		way := formulations.Way{
			Task: f.Task(o, m), Chosen: sum(own.slots, ofMode(m)), Time: f.Clock.Time(op.Modes[m].Duration),
		}
		if changeover, possible := own.changeovers[m]; possible {
			withSetup := way
			withSetup.Chosen, withSetup.SetupTime = changeover.Expr(), f.Clock.Time(changeover.longest)
			step.Ways, way.Chosen = append(step.Ways, withSetup), way.Chosen.Minus(changeover.Var)
		}
		step.Ways = append(step.Ways, way)
	}
	return step
}

// ofMode weighs only the slots of one mode.
func ofMode(m int) func(*slot) float64 {
	return func(s *slot) float64 {
		if s.number == m {
			return 1
		}
		return 0
	}
}

// asLength and asMoment convert the model's time to the instance's.
func (f *Formulation) asLength(length model.Linear) model.Expr {
	return model.Sum(length).Times(f.Clock.PerTick(f.unit))
}

func (f *Formulation) asMoment(moment model.Linear) model.Expr {
	return f.asLength(moment).PlusConst(f.Clock.Time(f.origin))
}

func (f *Formulation) terms() map[string]formulations.Term {
	overJobs := func(term func(j int, end model.Expr) model.Expr) formulations.Term {
		return func(func() model.Expr) model.Expr {
			return model.SumOver(len(f.Jobs), func(j int) model.Expr { return term(j, f.endOfJob(&f.Jobs[j])) })
		}
	}
	return map[string]formulations.Term{
		"flow_time": overJobs(func(j int, end model.Expr) model.Expr {
			return f.asLength(end.PlusConst(-f.moment(f.Jobs[j].Release)))
		}),
		"tardiness": overJobs(func(j int, end model.Expr) model.Expr {
			return f.offDue("late_by", j, f.Jobs[j].TardinessWeight, end.PlusConst(-f.moment(f.Jobs[j].Due)))
		}),
		"earliness": overJobs(func(j int, end model.Expr) model.Expr {
			return f.offDue("early_by", j, f.Jobs[j].EarlinessWeight, model.Const(f.moment(f.Jobs[j].Due)).Minus(end))
		}),
		"late_jobs":   overJobs(f.isLate),
		"setup_time":  func(func() model.Expr) model.Expr { return f.asLength(f.setupTime()) },
		"energy_cost": func(func() model.Expr) model.Expr { return f.energyCost() },
	}
}

// endOfJob is that of its last step, which may be history.
func (f *Formulation) endOfJob(job *shopdata.Job) model.Expr {
	if lasts := lastSteps(job); lasts != nil {
		return f.endOf(lasts...)
	}
	own := slices.DeleteFunc(slices.Clone(f.History), func(past shopdata.Past) bool { return past.Task.Job != job.Name })
	last := slices.MaxFunc(own, func(a, b shopdata.Past) int { return cmp.Compare(a.Task.Step, b.Task.Step) })
	return model.Const(f.moment(last.End))
}

// offDue is a weight times the positive part of a time. The objective's own variables may be larger.
func (f *Formulation) offDue(name string, j int, weight float64, off model.Expr) model.Expr {
	if weight == 0 {
		return model.Expr{}
	}
	return model.Max(f.m, model.Name(name, f.Jobs[j].Name), off, model.Expr{}).Times(weight * f.unit)
}

// isLate leaves out the ends that are late by so little that a solver could not tell.
func (f *Formulation) isLate(j int, end model.Expr) model.Expr {
	// A thousandth of the model's unit is clear of the solver's tolerance, and leastLateness of the checker's.
	const clearly, leastLateness = 1e-3, 1e-5
	job := &f.Jobs[j]
	if job.Due >= f.horizon() {
		return model.Expr{}
	}
	margin := max(clearly, f.Clock.PerUnit(leastLateness)/f.unit)
	if !f.Clock.Rounded {
		margin = math.Min(margin, f.length(1))
	}
	late, lateness := f.m.Var(model.Name("late", job.Name), model.Binary()), end.PlusConst(-f.moment(job.Due))
	f.m.AddEither(late, lateness.Ge(margin), lateness.Le(0))
	return late.Expr()
}

func (f *Formulation) setupTime() model.Expr {
	var total model.Builder
	for _, r := range f.resources {
		for _, c := range r.claims {
			total.Add(1, c.setup)
		}
	}
	return total.Expr()
}

// energyCost is without the objective's weight.
func (f *Formulation) energyCost() model.Expr {
	meter := f.Unweighted()
	var total model.Builder
	for _, past := range f.History {
		total.AddConst(meter.Energy(&past.Mode, past.Start, past.End))
	}
	for _, step := range f.steps {
		for _, s := range step.slots {
			f.addEnergy(&total, meter, &s)
		}
	}
	return total.Expr()
}
