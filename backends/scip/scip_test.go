package scip_test

import (
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/scip"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, scip.Backend{}, map[string]string{
		"presolving/maxrounds": "0", "limits/nodes": "1000000", "numerics/feastol": "1e-7", "lp/presolving": "FALSE",
		"lp/pricing": "s",
	})
}
