package highs_test

import (
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, highs.Backend{},
		map[string]string{"presolve": "off", "mip_heuristic_effort": "0.1", "mip_max_nodes": "100000"})
}
