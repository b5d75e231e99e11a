package cbc_test

import (
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/cbc"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, cbc.Backend{}, map[string]string{"cuts": "off", "maxNodes": "100000"})
}
