package experiment

import (
	"maps"
	"math"
	"slices"
)

// bySize splits the comparison into one for each size, in the order of their first instances.
func (s comparison) bySize() []comparison {
	var parts []comparison
	places := map[string]int{}
	for _, c := range s.instances {
		at, seen := places[c.size]
		if !seen {
			at, places[c.size] = len(parts), len(parts)
			parts = append(parts, comparison{measure: s.measure, contenders: s.contenders})
		}
		parts[at].instances = append(parts[at].instances, c)
	}
	return parts
}

// sizeRows gives the rows of each contender on each size, headed by the size.
func (s comparison) sizeRows(rowsOf func(part comparison, contender string) [][]any) (rows [][]any) {
	for _, part := range s.bySize() {
		for _, name := range s.contenders {
			if len(part.outcomesOf(name)) == 0 {
				continue
			}
			for _, row := range rowsOf(part, name) {
				rows = append(rows, append([]any{part.instances[0].size}, row...))
			}
		}
	}
	return rows
}

func (s comparison) outcomesOf(contender string) (outcomes []Outcome) {
	for _, c := range s.instances {
		if e := c.entries[contender]; e != nil {
			outcomes = append(outcomes, e.outcomes...)
		}
	}
	return outcomes
}

func (s comparison) sizes() Table {
	return Table{
		Name: "sizes", Title: "Summary by size", Header: append([]string{"size"}, s.summary().Header...),
		Rows: s.sizeRows(func(part comparison, name string) [][]any { return [][]any{part.summaryRow(name)} }),
	}
}

// notes counts the runs in which a method said that it fell short of its plan.
func (s comparison) notes() Table {
	table := Table{Name: "notes", Title: "Notes of the runs", Header: []string{"size", "method", "runs", "note"}}
	table.Rows = s.sizeRows(func(part comparison, name string) (rows [][]any) {
		counts := map[string]int{}
		for _, outcome := range part.outcomesOf(name) {
			for _, note := range outcome.Notes {
				counts[note]++
			}
		}
		for _, note := range slices.Sorted(maps.Keys(counts)) {
			rows = append(rows, []any{name, counts[note], note})
		}
		return rows
	})
	return table
}

// fronts gives every measure of the fronts, since they often disagree, and tests each.
func (s comparison) fronts() []Table {
	means := Table{
		Name: "fronts", Title: "Fronts by size, as means of the runs",
		Header: []string{"size", "method", "points", "least makespan", "least energy cost", "MID", "SNS", "RAS"},
		Notes:  []string{"Less is better for MID and RAS, and more for SNS."},
	}
	means.Rows = s.sizeRows(func(part comparison, name string) [][]any {
		row, outcomes := []any{name}, part.outcomesOf(name)
		for _, values := range [][]float64{
			column(outcomes, func(o Outcome) float64 { return float64(len(o.Front)) }),
			leastOf(outcomes, 0), leastOf(outcomes, 1), mid.values(outcomes), sns.values(outcomes), ras.values(outcomes),
		} {
			row = append(row, rounded(meanOf(values), 3))
		}
		return [][]any{row}
	})
	if len(s.contenders) == 1 {
		return []Table{means}
	}
	tests := s.qualityTests()
	tests.Name, tests.Title = "front-tests", "Paired tests of RPD by each measure of a front, first minus second"
	tests.Header, tests.Rows = append([]string{"measure"}, tests.Header...), nil
	for _, by := range []measure{mid, sns, ras, hypervolume} {
		for _, row := range s.measuredBy(by).qualityTests().Rows {
			tests.Rows = append(tests.Rows, append([]any{string(by)}, row...))
		}
	}
	return []Table{means, tests}
}

// leastOf gives each front's least value of one of the two objectives.
func leastOf(outcomes []Outcome, which int) []float64 {
	return column(outcomes, func(o Outcome) float64 {
		if len(o.Front) == 0 {
			return math.NaN()
		}
		return slices.Min(column(o.Front, func(point [2]float64) float64 { return point[which] }))
	})
}

// measuredBy is the same runs under another measure, with the best of them as the reference.
func (s comparison) measuredBy(by measure) comparison {
	other := comparison{measure: by, contenders: s.contenders}
	for _, c := range s.instances {
		var records []Record
		for name, e := range c.entries {
			for _, outcome := range e.outcomes {
				records = append(records, Record{Instance: c.name, Contender: name, Outcome: outcome})
			}
		}
		other.instances = append(other.instances, other.instanceRuns(records, math.NaN()))
	}
	return other
}
