package experiment

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"example.com/milp/experiment/internal/plots"
)

// Report lays the sweep out as a table, and a plot with a panel for each term.
func (s *Sensitivity) Report() Report {
	table := Table{Name: "sweep", Title: "Sensitivity to " + s.Name, Header: []string{s.Name, "status"}}
	for _, point := range s.Points {
		table.Rows = append(table.Rows, []any{point.Value, string(point.Result.Status)})
	}
	xs, levels := s.axis()
	var panels []plots.Panel
	s.eachQuantity(func(name string, value func(SweepPoint) float64) {
		values := column(s.Points, value)
		if math.IsNaN(meanOf(values)) {
			return // no point has it
		}
		table.Header = append(table.Header, name)
		for i, value := range values {
			table.Rows[i] = append(table.Rows[i], rounded(value, 4))
		}
		series := []plots.Series{{X: xs, Y: values}}
		panels = append(panels, plots.Panel{Title: name, XLabel: s.Name, Levels: levels, Series: series})
	})
	if slices.ContainsFunc(s.Points, func(p SweepPoint) bool { return p.Robustness != nil && !p.Robustness.Proven }) {
		table.Notes = []string{"Some optima behind Cr1 and Cr2 are not proven; the best schedules found stand in for them."}
	}
	report := Report{Tables: []Table{table}}
	if len(panels) > 0 {
		report.plots = []namedPlot{{"sweep", panels}}
	}
	if len(s.Points) == 0 {
		return report
	}
	return report.warned(s.Points[0].Result.Warnings)
}

// axis places numbers by their size, and words one after another.
func (s *Sensitivity) axis() (xs []float64, levels []string) {
	for _, point := range s.Points {
		levels = append(levels, point.Value)
		if x, err := strconv.ParseFloat(point.Value, 64); err == nil && known(x) != nil {
			xs = append(xs, x)
		}
	}
	if len(xs) == len(levels) && slices.IsSorted(xs) {
		return xs, nil
	}
	return nil, levels
}

// eachQuantity lists the columns of a sweep's table, which are also the panels of its plot.
func (s *Sensitivity) eachQuantity(add func(name string, value func(SweepPoint) float64)) {
	add("objective", func(p SweepPoint) float64 { return orNaN(p.Result.Objective) })
	terms := map[string]float64{}
	for _, point := range s.Points {
		maps.Copy(terms, point.Result.Terms)
	}
	for _, term := range slices.Sorted(maps.Keys(terms)) {
		add(term, func(p SweepPoint) float64 {
			if value, ok := p.Result.Terms[term]; ok {
				return value
			}
			return math.NaN()
		})
	}
	add("in window %", func(p SweepPoint) float64 { return 100 * orNaN(p.InWindow) })
	for i, name := range []string{"Cr1", "nominal Cr1", "Cr2", "nominal Cr2"} {
		add(name, func(p SweepPoint) float64 {
			if r := p.Robustness; r != nil {
				return []float64{r.Cr1, r.NominalCr1, r.Cr2, r.NominalCr2}[i]
			}
			return math.NaN()
		})
	}
	add("gap %", func(p SweepPoint) float64 { return 100 * orNaN(p.Result.Gap) })
	add("seconds", func(p SweepPoint) float64 { return p.Result.Seconds })
}
