package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/internal/files/solfile"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// sixDigits is the relative difference below which two figures agree, since a file may keep no more.
const sixDigits = 1e-5

// Imported is the checked schedule of another solver's solution.
type Imported struct {
	Result
	// Warnings are those of the notes that tell of a guess or a doubt.
	Warnings []string
}

// Import reads a solution of an exported model as a schedule. Unless names is set, the file may have either kind
// of subscripts. An error about the file is a [problems.Faults].
func Import(
	ctx context.Context, inst problems.Instance, options Options, names bool, path string, file *solfile.Solution,
) (*Imported, error) {
	req, err := newRequest(inst, options)
	if err != nil {
		return nil, err
	}
	e, err := req.export(ctx)
	if err == nil && names {
		err = e.useNames()
	}
	if err != nil {
		return nil, err
	}
	points, err := e.pointsOf(file, names)
	if err != nil {
		return nil, problems.Faults{{File: path, Message: req.refusal(ctx, e, file, err)}}
	}
	found, err := e.judge(inst, points[0], file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w: %w", path, ErrInvalidSchedule, err)
	}
	if len(points) > 1 && file.Names != nil {
		found.warn("the subscripts were read as numbers from 0, but they also fit your names; " +
			"give --names if the model was exported with it")
	}
	return found, nil
}

func (i *Imported) warn(sentence string) {
	i.Notes, i.Warnings = append(i.Notes, sentence), append(i.Warnings, sentence)
}

// pointsOf gives the different solutions that a file can be read as, those that have its objective first.
// Names that are numbers may fit both kinds of subscripts, and then only the rows can tell.
func (e exported) pointsOf(file *solfile.Solution, namesOnly bool) (solutions [][]float64, failure error) {
	try := func(m *model.Model) {
		points, err := file.Points(m)
		if err != nil {
			failure = nearer(failure, err)
		}
		for _, point := range points {
			if err := solfile.Verify(m, point); err != nil {
				failure = nearer(failure, err)
			} else if !slices.ContainsFunc(solutions, func(known []float64) bool { return slices.Equal(known, point) }) {
				solutions = append(solutions, point)
			}
		}
	}
	try(e.Model)
	if !namesOnly && e.described && file.Names != nil {
		e.UseNames()
		try(e.Model)
	}
	if solutions == nil {
		return nil, failure
	}
	agreeing := slices.DeleteFunc(slices.Clone(solutions), func(point []float64) bool { return !e.agrees(file, point) })
	if len(agreeing) > 0 {
		return agreeing, nil
	}
	return solutions, nil
}

// nearer picks the error of the reading that came nearer to a solution.
func nearer(a, b error) error {
	distance := func(err error) int {
		misfit, unfit := errors.AsType[*solfile.Misfit](err)
		switch {
		case err == nil:
			return math.MaxInt
		case unfit:
			return 1 + misfit.Count
		case errors.Is(err, solfile.ErrRelaxed):
			return 0
		}
		return 1
	}
	if distance(b) < distance(a) {
		return b
	}
	return a
}

// agrees reports whether the model gives a point the objective that the file claims, if it claims one.
func (e exported) agrees(file *solfile.Solution, point []float64) bool {
	m, size := e.Model, 0.0
	for v, cost := range m.Arrays().Cost {
		size += math.Abs(cost * point[v])
	}
	return file.Objective == nil || math.Abs(*file.Objective-m.ObjectiveValue(point)) <= sixDigits*max(size, 1e-3)
}

// refusal says why a file is no solution, and what may be behind that.
func (r *request) refusal(ctx context.Context, e exported, file *solfile.Solution, cause error) string {
	refusal := fmt.Sprintf("no solution of this instance's %s model: %v", e.name, cause)
	if errors.Is(cause, solfile.ErrRelaxed) {
		return refusal + "; solve the model with its integer variables"
	}
	for _, name := range r.entry.FormulationNames() {
		if name == e.name {
			continue
		}
		other := *r
		other.Formulation = name
		if alternative, err := other.export(ctx); err == nil {
			if _, err := alternative.pointsOf(file, false); err == nil {
				return fmt.Sprintf("a solution of the %s model, and not of %s; give --formulation %[1]s", name, e.name)
			}
		}
	}
	advice := "; it may be of another instance, or of an export with other flags, such as --set, --scenarios or --seed"
	if _, unfit := errors.AsType[*solfile.Misfit](cause); file.Sparse && !unfit {
		advice += ", or be cut short"
	}
	return refusal + advice
}

// schedule keeps a solution's own times if they pass, since the user may have added a row that wants them.
// The formulation's are exact, and so are taken where the two agree to the digits of a file.
func (e exported) schedule(inst problems.Instance, point []float64) (problems.Schedule, []string, error) {
	retimed, err := e.Decode(point)
	if err != nil {
		return nil, nil, err
	}
	stated := extension.Stated(e.Built, point)
	if stated != nil && extension.SameTimes(stated, retimed, sixDigits) {
		return retimed, nil, nil
	}
	own, fresh := inst.Check(stated), inst.Check(retimed)
	switch {
	case !own.Valid() || own.StandardError > 0:
		return retimed, []string{"the schedule has the solution's choices and orders, timed afresh, " +
			"so any row that you added to the file may not hold"}, nil
	case fresh.Valid() && fresh.Objective < own.Objective && differ(fresh.Objective, own.Objective):
		return stated, []string{fmt.Sprintf("the schedule has the solution's own times; with better ones, the same "+
			"choices and orders cost %.10g", fresh.Objective)}, nil
	}
	return stated, nil, nil
}

func (e exported) judge(inst problems.Instance, point []float64, file *solfile.Solution) (*Imported, error) {
	schedule, notes, err := e.schedule(inst, point)
	if err != nil {
		return nil, err
	}
	evaluation := inst.Check(schedule)
	if !evaluation.Valid() {
		return nil, evaluation.Err()
	}
	found := &Imported{Result: Result{
		Status: backends.Feasible, StopReason: backends.Finished, Formulation: e.name, Schedule: schedule,
		Objective: &evaluation.Objective, StandardError: evaluation.StandardError, Terms: evaluation.Terms,
		Notes: append([]string{file.Origin()}, notes...),
	}}
	inModel := e.Model.ObjectiveValue(point)
	if !e.agrees(file, point) {
		found.warn(fmt.Sprintf("the file's objective is %.10g, but its values give %.10g in this model and the checker "+
			"gives %.10g: it may be of an instance with other costs, or of a model that was changed",
			*file.Objective, inModel, evaluation.Objective))
	} else if solved := *cmp.Or(file.Objective, &inModel); differ(solved, evaluation.Objective) {
		found.Notes = append(found.Notes, fmt.Sprintf("the solution's objective is %.10g, and the checker's is %.10g: %s",
			solved, evaluation.Objective, whyObjectivesDiffer(solved, evaluation)))
	}
	return found, nil
}

func differ(a, b float64) bool {
	return math.Abs(a-b) > sixDigits*max(math.Abs(a), math.Abs(b), 1e-3)
}

func whyObjectivesDiffer(solved float64, evaluation problems.Evaluation) string {
	switch {
	case evaluation.StandardError > 0:
		return "the model sees only a sample or the means of the uncertain times"
	case evaluation.Objective < solved:
		return "the solution has slack, which its schedule does not pay for"
	}
	return "the model, or a solver's tolerance, leaves out some of the cost"
}
