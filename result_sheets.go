package milp

import (
	"io"

	"example.com/milp/internal/files/tables"
	"example.com/milp/problems"
)

func (r *Result) forSheets() tables.Plan {
	return tables.Plan{
		Instance: r.Instance, Method: r.Method, Status: string(r.Status),
		Objective: r.Objective, Bound: r.Bound, Gap: r.Gap, Terms: r.Terms, Schedule: r.Schedule,
	}
}

func (f *Front) forSheets() (points []tables.Plan) {
	for _, point := range f.Points {
		points = append(points, point.forSheets())
	}
	return points
}

func writeResultCSV(w io.Writer, inst problems.Instance, result *Result) error {
	return tables.WritePlanCSV(w, inst, result.forSheets())
}

func writeResultWorkbook(w io.Writer, inst problems.Instance, result *Result) error {
	return tables.WritePlanWorkbook(w, inst, result.forSheets())
}

func writeFrontCSV(w io.Writer, _ problems.Instance, front *Front) error {
	return tables.WriteFrontCSV(w, front.forSheets())
}

func writeFrontWorkbook(w io.Writer, inst problems.Instance, front *Front) error {
	return tables.WriteFrontWorkbook(w, inst, front.forSheets())
}
