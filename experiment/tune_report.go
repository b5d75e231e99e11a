package experiment

import (
	"fmt"
	"slices"

	"example.com/milp/experiment/internal/plots"
)

// Report lays the tuning out as tables and the main-effects plot.
func (t *Tuning) Report() Report {
	scores := func(trial Trial) []any {
		return []any{rounded(trial.RPD, 3), rounded(trial.SignalToNoise, 4), rounded(trial.Seconds, 3)}
	}
	scoreHeader := []string{"RPD %", "S/N dB", "seconds"}
	trials := Table{
		Name: "trials", Title: fmt.Sprintf("Trials of the orthogonal array L%d", len(t.Trials)), Header: []string{"trial"},
	}
	for _, factor := range t.Factors {
		trials.Header = append(trials.Header, factor.Name)
	}
	trials.Header = append(trials.Header, scoreHeader...)
	for i, trial := range t.Trials {
		row := []any{i + 1}
		for _, factor := range t.Factors {
			row = append(row, trial.Params[factor.Name])
		}
		trials.Rows = append(trials.Rows, append(row, scores(trial)...))
	}
	confirmation := Table{
		Name: "confirmation", Title: "Confirmation on fresh seeds", Header: append([]string{"setting"}, scoreHeader...),
		Rows: [][]any{
			append([]any{"best levels"}, scores(t.Confirmation[0])...), append([]any{"defaults"}, scores(t.Confirmation[1])...),
		},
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
			Series: []plots.Series{{X: positions(len(factor.Levels)), Y: t.Effects[i]}},
		})
	}
	return panels
}

func positions(count int) []float64 {
	xs := make([]float64, count)
	for i := range xs {
		xs[i] = float64(i)
	}
	return xs
}
