package milp

import (
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/files/tables"
	"example.com/milp/internal/report"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// SaveResult writes an instance's result, whole or not at all, in the form that
// the extension names: .json, .csv, .xlsx, .html or .svg. The last two mark each rule
// that the schedule breaks, and then show none of the result's claims.
func SaveResult(path string, inst problems.Instance, result *Result) error {
	return resultWriters(result.Planned(inst), result).save(path)
}

// CheckResultPath reports, before a long solve, why [SaveResult] would refuse
// a path: an unknown extension, or a folder that cannot be written.
func CheckResultPath(path string) error { return resultWriters(nil, nil).check(path) }

// SaveFront is [SaveResult] for a front. [CheckResultPath] vets its path too.
func SaveFront(path string, inst problems.Instance, front *Front) error {
	return writers{
		".json": func(w io.Writer) error { return jsonout.Write(w, front) },
		".csv":  func(w io.Writer) error { return tables.WriteFrontCSV(w, front.forSheets()) },
		".xlsx": func(w io.Writer) error {
			return tables.WriteFrontWorkbook(w, inst, front.forSheets(), front.Notes, front.Warnings)
		},
		".html": func(w io.Writer) error { return draw(w, report.WriteHTML, inst, front.forReport()) },
		".svg":  func(w io.Writer) error { return draw(w, report.WriteSVG, inst, front.forReport()) },
	}.save(path)
}

func resultWriters(inst problems.Instance, result *Result) writers {
	return writers{
		".json": func(w io.Writer) error { return jsonout.Write(w, result) },
		".csv":  func(w io.Writer) error { return tables.WritePlanCSV(w, inst, result.forSheets()) },
		".xlsx": func(w io.Writer) error { return tables.WritePlanWorkbook(w, inst, result.forSheets()) },
		".html": func(w io.Writer) error { return draw(w, report.WriteHTML, inst, result.checkedFor(inst)) },
		".svg":  func(w io.Writer) error { return draw(w, report.WriteSVG, inst, result.checkedFor(inst)) },
	}
}

// writers has a way to write one thing for each extension.
type writers map[string]func(io.Writer) error

func (ws writers) find(path string) (func(io.Writer) error, error) {
	if write, ok := ws[strings.ToLower(filepath.Ext(path))]; ok {
		return write, nil
	}
	known := strings.Join(slices.Sorted(maps.Keys(ws)), ", ")
	return nil, solve.BadOption("cannot write %s: expected one of the extensions %s", path, known)
}

func (ws writers) save(path string) error {
	write, err := ws.find(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, write)
}

func (ws writers) check(path string) error {
	if _, err := ws.find(path); err != nil {
		return err
	}
	return atomicfile.CheckWritable(path)
}

func draw(w io.Writer, as func(io.Writer, report.Report) error, inst problems.Instance, content report.Report) error {
	if inst == nil {
		return solve.BadOption("only a schedule can be drawn, and that needs its instance")
	}
	content.Instance = inst
	return as(w, content)
}

func (r *Result) forSheets() tables.Plan {
	plan := tables.Plan{
		Instance: r.Instance, Method: r.Method, Status: string(r.Status),
		Objective: r.Objective, Bound: r.Bound, Gap: r.Gap, Terms: r.Terms, Schedule: r.Schedule,
		Notes: r.Notes, Warnings: r.Warnings, Replan: r.Replan,
	}
	if own := r.Extended; own != nil {
		plan.OwnRows = new(float64(own.Rows))
		if len(own.Costs) > 0 {
			plan.OwnCosts = new(own.Cost())
		}
	}
	return plan
}

func (f *Front) forSheets() (points []tables.Plan) {
	for _, point := range f.Points {
		points = append(points, point.forSheets())
	}
	return points
}

func (r *Result) forReport() report.Report {
	plan := report.Plan{
		Status: string(r.Status), StopReason: string(r.StopReason), Method: r.Method, ProvenBy: r.ProvenBy,
		Seconds: r.Seconds, StandardError: r.StandardError,
		Objective: r.Objective, Bound: r.Bound, Gap: r.Gap, Terms: r.Terms, Schedule: r.Schedule,
	}
	for _, progress := range r.Trace {
		plan.Trace = append(plan.Trace, report.Moment(progress))
	}
	return report.Report{Plans: []report.Plan{plan}, Notes: slices.Concat(r.Notes, r.Conflicts), Warnings: r.Warnings}
}

// checkedFor is forReport, with the checker's word in place of the result's if the schedule breaks a rule.
func (r *Result) checkedFor(inst problems.Instance) report.Report {
	content := r.forReport()
	content.Replan = r.Replan
	if inst == nil || len(r.Schedule) == 0 {
		return content
	}
	if evaluation := inst.Check(r.Schedule); !evaluation.Valid() {
		content.Plans[0] = report.Plan{
			Schedule: r.Schedule, Terms: evaluation.Terms, Violations: evaluation.Violations, FileRows: r.FileRows,
		}
	}
	return content
}

func (f *Front) forReport() report.Report {
	front := &report.Front{Status: string(f.Status), Method: f.Method, ProvenBy: f.ProvenBy, Seconds: f.Seconds}
	if m := f.Metrics; m != nil {
		front.Metrics = map[string]float64{"mid": m.MID, "sns": m.SNS, "hypervolume": m.Hypervolume}
		if m.RAS != nil {
			front.Metrics["ras"] = *m.RAS
		}
	}
	content := report.Report{Front: front, Notes: slices.Concat(f.Notes, f.Conflicts), Warnings: f.Warnings}
	for _, point := range f.Points {
		content.Plans = append(content.Plans, point.forReport().Plans...)
	}
	return content
}
