package cli

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/milp"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/internal/report/figure"
	"example.com/milp/model"
)

// showValues prints a short solution, and says how to get a long one unless it was saved.
func (a *app) showValues(m *model.Model, result *milp.Result, saved bool) {
	variable := func(index int) string { return m.VarName(m.VarAt(index)) }
	named := valuefile.Named{Values: result.Values, Duals: result.Duals, ReducedCosts: result.ReducedCosts,
		CostRanges: result.CostRanges, RHSRanges: result.RHSRanges}
	complete := a.showNamed("variable", variable, named.VariableColumns())
	if complete && result.Duals != nil {
		complete = a.showNamed("row", m.RowName, named.RowColumns())
	}
	if !complete && !saved {
		a.field("values", fmt.Sprintf("%d variables; keep everything with -o result.json, -o result.xlsx or --json",
			len(result.Values)))
	}
}

// showNamed prints a table in the model's order if it fits on a screen, at need without the rows
// whose first number is 0. It reports whether it did, or had nothing to print.
func (a *app) showNamed(subject string, nameAt func(int) string, columns []valuefile.Column) bool {
	shown, total := maps.Clone(columns[0].Numbers), len(columns[0].Numbers)
	if total > mostRowsShown {
		maps.DeleteFunc(shown, func(_ string, value float64) bool { return value == 0 })
	}
	if total == 0 || len(shown) > mostRowsShown {
		return total == 0
	}
	zeros := total - len(shown)
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\n"+subject)
	for _, column := range columns {
		fmt.Fprint(table, "\t"+strings.ReplaceAll(column.Name, "_", " "))
	}
	printRow := func(name string) {
		if _, wanted := shown[name]; !wanted {
			return
		}
		delete(shown, name)
		fmt.Fprint(table, "\n"+figure.Printable(name))
		for _, column := range columns {
			text := valuefile.Unlimited
			if number := column.Numbers[name]; !math.IsInf(number, 0) {
				text = figure.Number(number)
			}
			fmt.Fprint(table, "\t"+text)
		}
	}
	for index := range total {
		printRow(nameAt(index))
	}
	for _, renamed := range slices.Sorted(maps.Keys(shown)) {
		printRow(renamed)
	}
	fmt.Fprintln(table)
	_ = table.Flush() // standard output keeps its own error
	if zeros > 0 {
		fmt.Fprintf(a.stdout, "the other %d are 0\n", zeros)
	}
	return true
}

func (a *app) showExplanation(result *milp.Result, asked bool) {
	switch {
	case result.Explanation != nil:
		fmt.Fprintln(a.stdout, "\n"+figure.Printable(result.Explanation.String()))
	case result.Status == milp.Infeasible && !asked:
		a.field("why", "--explain names the rows and bounds that conflict")
	}
}
