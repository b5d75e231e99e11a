package backendtest

import (
	"os"
	"testing"

	"example.com/milp/backends"
)

// Require skips the test if the solver of b is not installed. Where the
// environment variable CI is set, it fails the test instead.
func Require(t testing.TB, b backends.Backend) {
	t.Helper()
	_, err := b.Info()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skip(err)
	}
}
