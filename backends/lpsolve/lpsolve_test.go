package lpsolve_test

import (
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/lpsolve"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, lpsolve.Backend{}, map[string]string{"bb_floorfirst": "BRANCH_CEILING", "epsint": "1e-8"})
}
