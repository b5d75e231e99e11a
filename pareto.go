package milp

import (
	"cmp"
	"context"
	"math"

	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// DefaultResolution is what a zero FrontOptions.Resolution stands for.
const DefaultResolution = 1e-5

// finestResolution is about the least that solvers' tolerances can tell.
const finestResolution = 1e-7

// FrontOptions control [Pareto]. The zero value runs the method auto.
type FrontOptions struct {
	// Options are as for [Solve], but OnProgress is not called. A Heuristic of
	// your own must fill its run's Front. A WarmStart is one more candidate.
	Options
	// Points asks for at most this many points, the two ends among them. Zero
	// asks a solver for all, and keeps up to 500 of a heuristic's, fewer when
	// schedules are long.
	Points int
	// Resolution is the relative difference in energy cost that tells two points
	// of an exact front apart.
	Resolution float64
	// Reference is the makespan and energy cost that bound the hypervolume. Nil
	// stands for 1.1 times the worst of each on the front.
	Reference *[2]float64
}

func (o FrontOptions) check() error {
	finite := func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
	switch {
	case o.Points < 0 || o.Points == 1:
		return solve.BadOption("points is %d, expected at least 2, for the two ends", o.Points)
	case o.Resolution != 0 && !(o.Resolution >= finestResolution && o.Resolution < 1):
		return solve.BadOption("the resolution is %v, expected a fraction from %v to below 1",
			o.Resolution, finestResolution)
	case o.Reference != nil && !finite(o.Reference[0]*o.Reference[1]):
		return solve.BadOption("the reference is %v, expected a finite makespan and energy cost", *o.Reference)
	}
	return nil
}

// Pareto finds the trade-off between an instance's makespan and energy cost,
// whatever its weights. The methods exact and cp are ε-constraint methods; auto
// runs one of them beside search where it may finish. On a small flow shop exact
// needs no solver, unless the options name one or a formulation. Errors are as for [Solve].
func Pareto(ctx context.Context, inst problems.Instance, options FrontOptions) (*Front, error) {
	complete, err := options.complete()
	if err := cmp.Or(err, options.check()); err != nil {
		return nil, err
	}
	resolution := cmp.Or(options.Resolution, DefaultResolution)
	found, points, err := solve.Pareto(ctx, inst, complete, options.Points, resolution)
	if err != nil {
		return nil, err
	}
	front := &Front{
		Problem: inst.Problem(), Instance: inst.Title(), Method: complete.Method, Seed: complete.Seed,
		StartWith: complete.StartWith, Formulation: found.Formulation, Backend: found.Backend, Seconds: found.Seconds,
		Evaluations: found.Evaluations,
		Status:      found.Status, StopReason: found.StopReason, Notes: found.Notes, Conflicts: found.Conflicts,
	}
	front.Notes, front.Warnings = problems.SourceOf(inst).Before(front.Notes, nil)
	if front.Status == Optimal {
		front.Resolution, front.ProvenBy = resolution, found.ProvenBy
	}
	for _, point := range points {
		point.StopReason = front.StopReason
		front.Points = append(front.Points, newResult(front.Problem, front.Instance, complete, point))
	}
	front.Metrics = front.Measure(options.Reference)
	return front, nil
}

// Front is the outcome of [Pareto]: schedules of which none beats another in
// both makespan and energy cost.
type Front struct {
	Problem  string `json:"problem"`
	Instance string `json:"instance"`
	Method   string `json:"method"`
	// StartWith is the heuristic that ran before Method, if any.
	StartWith string `json:"start_with,omitempty"`
	// Formulation and Backend are empty where no solver ran.
	Formulation string  `json:"formulation,omitempty"`
	Backend     string  `json:"backend,omitempty"`
	Seed        uint64  `json:"seed"`
	Seconds     float64 `json:"seconds"`
	// Evaluations is the number of solutions that were priced, if the method counts them.
	Evaluations int `json:"evaluations,omitempty"`

	// Status is Optimal when it is proven that no schedule dominates any point,
	// and that no point asked for is missing.
	Status     Status     `json:"status"`
	StopReason StopReason `json:"stop_reason"`
	// ProvenBy names what proved the front: cp, branch-and-bound or a solver.
	ProvenBy string `json:"proven_by,omitempty"`
	// Resolution is the relative difference in energy cost below which a proven
	// front does not tell points apart. It is 0 for any other front.
	Resolution float64 `json:"resolution,omitempty"`
	// Metrics is nil when there is no point.
	Metrics *Metrics `json:"metrics,omitempty"`

	// Notes, Warnings and Conflicts are as in a [Result].
	Notes     []string `json:"notes,omitempty"`
	Warnings  []string `json:"warnings,omitempty"`
	Conflicts []string `json:"conflicts,omitempty"`

	// Points run from the least makespan to the least energy cost; both are among
	// their Terms. Each has passed the checker. Its Objective uses the instance's
	// weights, which it need not minimise, so its Status is Feasible.
	Points []*Result `json:"front"`
}

// Metrics measure a front. Hypervolume is the one to decide by; the other three
// are those of Faraji Amiri and Behnamian.
type Metrics struct {
	// MID is the points' mean distance from (0, 0).
	MID float64 `json:"mid"`
	// SNS is the sample standard deviation of those distances, or 0 for one point.
	SNS float64 `json:"sns"`
	// RAS is the mean of |makespan − energy cost| over the lesser of the two. It
	// is nil where one of them is 0.
	RAS *float64 `json:"ras,omitempty"`
	// Hypervolume is the area that the points dominate, up to Reference.
	Hypervolume float64 `json:"hypervolume"`
	// Reference is a makespan and an energy cost.
	Reference [2]float64 `json:"reference"`
}

// Objectives lists each point's makespan and energy cost.
func (f *Front) Objectives() [][2]float64 {
	points := make([][2]float64, len(f.Points))
	for i, point := range f.Points {
		points[i] = [2]float64{point.Terms[solve.TermMakespan], point.Terms[solve.TermEnergy]}
	}
	return points
}

// Measure gives the front's metrics, or nil if it has no point. Without a
// reference it takes 1.1 times the worst of each objective; to compare two
// fronts' hypervolumes, give both the same.
func (f *Front) Measure(reference *[2]float64) *Metrics {
	points := f.Objectives()
	if len(points) == 0 {
		return nil
	}
	if reference == nil {
		reference = new(fronts.Reference(points))
	}
	return new(Metrics(fronts.Measure(points, *reference)))
}
