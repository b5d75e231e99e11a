package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/milp/experiment/internal/stats"
)

func (s comparison) results() Table {
	table := Table{
		Name: "results", Title: fmt.Sprintf("Results by instance (%s)", s.measure),
		Header: []string{
			"instance", "method", "runs", "solved", "proven", "best", "mean", "reference", "RPD %",
			"reference is", "proven by", "seconds",
		},
		Notes: []string{"The reference is the best of all runs and of the best known value. A reference of 0 has no RPD."},
	}
	for _, c := range s.instances {
		for _, name := range s.contenders {
			if e := c.entries[name]; e != nil {
				mean := meanOf(e.values)
				table.Rows = append(table.Rows, []any{
					c.name, name, len(e.outcomes), countOf(e.outcomes, solved),
					countOf(e.outcomes, isProven), rounded(s.measure.best(e.values), 4),
					rounded(mean, 4), rounded(c.reference, 4), rounded(s.rpd(mean, c.reference), 3), c.kind, textOrNil(c.provenBy),
					rounded(meanOf(column(e.outcomes, secondsOf)), 3),
				})
			}
		}
	}
	return table
}

func (s comparison) summary() Table {
	table := Table{
		Name: "summary", Title: "Summary by method",
		Header: []string{
			"method", "instances", "runs", "solved", "proven", "at the reference", "mean RPD %", "worst RPD %", "seconds",
			"proven references", "RPD among methods %", "above own bound %", "evaluations",
		},
		Notes: []string{"RPD among methods is from the best run of the methods compared, without the proof's."},
	}
	for _, name := range s.contenders {
		table.Rows = append(table.Rows, s.summaryRow(name))
	}
	return table
}

func (s comparison) summaryRow(contender string) []any {
	var outcomes []Outcome
	var rpds, amongMethods []float64
	hits, provenReferences := 0, 0
	for _, c := range s.instances {
		e := c.entries[contender]
		if e == nil {
			continue
		}
		outcomes, rpds = append(outcomes, e.outcomes...), append(rpds, s.rpd(meanOf(e.values), c.reference))
		amongMethods = append(amongMethods, s.rpd(meanOf(e.values), s.bestRun(c)))
		hits += countOf(e.values, func(value float64) bool {
			return s.measure.shortfall(value, c.reference) <= sameOptimum
		})
		if c.provenBy != "" {
			provenReferences++
		}
	}
	aboveBound := func(o Outcome) float64 { return s.rpd(orNaN(o.Objective), orNaN(o.Bound)) }
	// slices.Max would let a NaN win.
	worst := slices.MaxFunc(rpds, cmp.Compare)
	return []any{
		contender, len(rpds), len(outcomes), countOf(outcomes, solved), countOf(outcomes, isProven), hits,
		rounded(meanOf(rpds), 3), rounded(worst, 3), rounded(meanOf(column(outcomes, secondsOf)), 3),
		provenReferences, rounded(meanOf(amongMethods), 3), rounded(meanOf(column(outcomes, aboveBound)), 3),
		rounded(meanOf(column(outcomes, evaluationsOf)), 0),
	}
}

// bestRun is the best value of any contender on an instance.
func (s comparison) bestRun(c instanceRuns) float64 {
	var values []float64
	for _, e := range c.entries {
		values = append(values, e.values...)
	}
	return s.measure.best(values)
}

func (s comparison) qualityTests() Table {
	return s.pairedTests("tests", "Paired tests of RPD", func(c instanceRuns, e *entry) []float64 {
		return column(e.values, func(value float64) float64 { return s.rpd(value, c.reference) })
	})
}

func (s comparison) timeTests() Table {
	return s.pairedTests("time-tests", "Paired tests of seconds", func(_ instanceRuns, e *entry) []float64 {
		return column(e.outcomes, secondsOf)
	})
}

// pairedTests compares every two contenders by a figure of each run.
func (s comparison) pairedTests(name, title string, figures func(instanceRuns, *entry) []float64) Table {
	table := Table{
		Name: name, Title: title + ", first minus second",
		Header: []string{
			"first", "second", "pairs", "mean", "low", "high", "t", "p (t)", "median", "low", "high", "W", "p (Wilcoxon)",
		},
		Notes: []string{"A pair is an instance's two means, or two runs of one seed if there is one instance. " +
			"Intervals hold 95 %; the median is Hodges and Lehmann's. No p is adjusted for the number of tests."},
	}
	for i, first := range s.contenders {
		for _, second := range s.contenders[i+1:] {
			differences := s.differences(first, second, figures)
			if len(differences) == 0 {
				continue
			}
			row := []any{first, second, len(differences)}
			for _, test := range []stats.Test{stats.PairedT(differences), stats.Wilcoxon(differences)} {
				row = append(row, rounded(test.Estimate, 3), rounded(test.Low, 3), rounded(test.High, 3),
					rounded(test.Statistic, 3), threeDigits(test.P))
			}
			table.Rows = append(table.Rows, row)
		}
	}
	return table
}

// differences pairs by instance, since runs on one instance are not independent evidence about others.
func (s comparison) differences(first, second string, figures func(instanceRuns, *entry) []float64) []float64 {
	var differences []float64
	for _, c := range s.instances {
		if c.entries[first] == nil || c.entries[second] == nil {
			continue
		}
		a, b := figures(c, c.entries[first]), figures(c, c.entries[second])
		if len(s.instances) > 1 {
			a, b = []float64{meanOf(a)}, []float64{meanOf(b)}
		}
		for i := range a {
			// Rounding keeps the last bits of two equal figures from counting as a win.
			differences = append(differences, math.Round((a[i]-b[i])*1e7)/1e7)
		}
	}
	return slices.DeleteFunc(differences, math.IsNaN)
}

func threeDigits(p float64) any {
	if math.IsNaN(p) {
		return nil
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(p, 'g', 3, 64), 64)
	return short
}

func faultTable(records []Record) Table {
	table := Table{
		Name: "faults", Title: "Runs that failed, or whose claims the checker refuted",
		Header: []string{"instance", "method", "seed", "fault"},
	}
	for _, record := range records {
		for _, fault := range record.Faults {
			table.Rows = append(table.Rows, []any{record.Instance, record.Contender, float64(record.Seed), fault})
		}
	}
	return table
}
