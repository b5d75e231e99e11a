package cli

import (
	"maps"
	"slices"
	"strings"

	"example.com/milp/internal/report/figure"
)

// termList shows terms as "energy_cost 12, makespan 30".
func termList(terms map[string]float64) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(terms)) {
		parts = append(parts, name+" "+figure.Number(terms[name]))
	}
	return strings.Join(parts, ", ")
}
