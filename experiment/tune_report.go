package experiment

import (
	"fmt"
	"slices"

	"example.com/milp/experiment/internal/plots"
)

// Report lays the tuning out as tables and the main-effects plot.
func (t *Tuning) Report() Report {
	scored := func(trial Trial, labels ...any) []any {
		return append(labels, rounded(trial.RPD, 3), rounded(trial.SignalToNoise, 4), rounded(trial.Seconds, 3))
	}
	scoreHeader := []string{"RPD %", "S/N dB", "seconds"}
	trials := Table{
		Name: "trials", Title: fmt.Sprintf("Trials of the orthogonal array L%d", len(t.Trials)),
		Header: slices.Concat([]string{"trial"}, column(t.Factors, func(f Factor) string { return f.Name }), scoreHeader),
	}
	for i, trial := range t.Trials {
		levels := column(t.Factors, func(f Factor) any { return trial.Params[f.Name] })
		trials.Rows = append(trials.Rows, append([]any{i + 1}, scored(trial, levels...)...))
	}
	confirmation := Table{
		Name: "confirmation", Title: "Confirmation on fresh seeds", Header: append([]string{"setting"}, scoreHeader...),
		Rows:  [][]any{scored(t.Confirmation[0], "best levels"), scored(t.Confirmation[1], "defaults")},
		Notes: []string{"Use: " + t.Flags()},
	}
	return Report{
		Tables: []Table{trials, t.effectsTable(), confirmation}, plots: []namedPlot{{"effects", t.effectsPlot()}},
	}.warned(t.Warnings)
}

func (t *Tuning) effectsTable() Table {
	table := Table{
		Name: "effects", Title: "Main effects (a higher ratio is better)",
		Header: []string{"factor", "level", "mean S/N dB", "choice"},
	}
	for i, factor := range t.Factors {
		for j, level := range factor.Levels {
			choice := ""
			if level == t.Best[factor.Name] {
				choice = "best"
			}
			table.Rows = append(table.Rows, []any{factor.Name, level, rounded(t.Effects[i][j], 4), choice})
		}
	}
	return table
}

// effectsPlot gives all panels one scale, so that the steepest is the factor that matters most.
func (t *Tuning) effectsPlot() []plots.Panel {
	all := slices.Concat(t.Effects...)
	var panels []plots.Panel
	for i, factor := range t.Factors {
		panels = append(panels, plots.Panel{
			XLabel: factor.Name, YLabel: "mean S/N (dB)", Levels: factor.Levels,
			YRange: [2]float64{slices.Min(all), slices.Max(all)},
			Series: []plots.Series{{Y: t.Effects[i]}},
		})
	}
	return panels
}
