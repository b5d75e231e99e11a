package milp

import (
	"io"
	"slices"

	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/report"
	"example.com/milp/problems"
)

// The terms that a front trades against each other.
const (
	termMakespan = "makespan"
	termEnergy   = "energy_cost"
)

// Front is the outcome of [Pareto]: schedules of which none beats another in
// both makespan and energy cost.
type Front struct {
	Problem  string `json:"problem"`
	Instance string `json:"instance"`
	Method   string `json:"method"`
	// Formulation and Backend are empty where no solver ran.
	Formulation string  `json:"formulation,omitempty"`
	Backend     string  `json:"backend,omitempty"`
	Seed        uint64  `json:"seed"`
	Seconds     float64 `json:"seconds"`

	// Status is Optimal when it is proven that no schedule dominates any point,
	// and that no point asked for is missing.
	Status     Status     `json:"status"`
	StopReason StopReason `json:"stop_reason"`
	// Resolution is the relative difference in energy cost below which a proven
	// front does not tell points apart. It is 0 for any other front.
	Resolution float64 `json:"resolution,omitempty"`
	// Metrics is nil when there is no point.
	Metrics *Metrics `json:"metrics,omitempty"`

	// Notes and Conflicts are as in a [Result].
	Notes     []string `json:"notes,omitempty"`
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
		points[i] = [2]float64{point.Terms[termMakespan], point.Terms[termEnergy]}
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

// plainFront has Front's fields without its methods.
type plainFront Front

// MarshalJSON writes the format number first, and an empty front as an empty list.
func (f Front) MarshalJSON() ([]byte, error) {
	if f.Points == nil {
		f.Points = []*Result{}
	}
	return jsonout.Marshal(struct {
		Format int `json:"format"`
		plainFront
	}{resultFormat, plainFront(f)})
}

// frontWriters gives the writer for each extension.
func frontWriters() map[string]func(io.Writer, problems.Instance, *Front) error {
	return map[string]func(io.Writer, problems.Instance, *Front) error{
		".json": func(w io.Writer, _ problems.Instance, front *Front) error { return jsonout.Write(w, front) },
		".csv":  writeFrontCSV,
		".xlsx": writeFrontWorkbook,
		".html": drawFront(report.WriteHTML),
		".svg":  drawFront(report.WriteSVG),
	}
}

// SaveFront is [SaveResult] for a front. [CheckResultPath] vets its path too.
func SaveFront(path string, inst problems.Instance, front *Front) error {
	write, err := writerFor(path, frontWriters())
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, inst, front) })
}

func drawFront(draw func(io.Writer, report.Report) error) func(io.Writer, problems.Instance, *Front) error {
	return func(w io.Writer, inst problems.Instance, front *Front) error {
		content, err := newReport(inst, front.Points...)
		if err != nil {
			return err
		}
		content.Front = &report.Front{Status: string(front.Status), Method: front.Method, Seconds: front.Seconds}
		if metrics := front.Metrics; metrics != nil {
			content.Front.Metrics = map[string]float64{"mid": metrics.MID, "sns": metrics.SNS, "hypervolume": metrics.Hypervolume}
			if metrics.RAS != nil {
				content.Front.Metrics["ras"] = *metrics.RAS
			}
		}
		content.Notes = slices.Concat(front.Notes, front.Conflicts)
		return draw(w, content)
	}
}
