package scip_test

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/internal/stub"
	"example.com/milp/backends/scip"
)

func falseSCIP(t *testing.T, major int) string {
	return stub.Library(t, fmt.Sprintf(`int SCIPmajorVersion(void) { return %d; }
		int SCIPminorVersion(void) { return 0; }
		int SCIPtechVersion(void) { return 3; }`, major))
}

func TestAnUnusableLibraryIsExplained(t *testing.T) {
	for reason, path := range map[string]string{
		"no libscip":            filepath.Join(t.TempDir(), "missing"),
		"not a library of SCIP": stub.File(t, []byte("text")),
		"it is version 7.0.3":   falseSCIP(t, 7),
		"it is version 11.0.3":  falseSCIP(t, 11),
		"no function SCIPadd":   falseSCIP(t, 10),
	} {
		t.Setenv("MILP_SCIP_LIB", path)
		s, err := backends.Solve(t.Context(), scip.Backend{}, backendtest.Hard(), backends.Options{})
		if s != nil || !errors.Is(err, backends.ErrNotFound) {
			t.Fatalf("%s: got %+v and %v", reason, s, err)
		}
		for _, want := range []string{reason, path, "MILP_SCIP_LIB", "milp backends install scip"} {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("the error lacks %q: %v", want, err)
			}
		}
	}
}

func TestInstallPutsTheLibraryWhereItIsFound(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	info, _ := scip.Backend{}.Info()
	stub.Pip(t, "pyscipopt.libs", info.Path)
	t.Setenv("MILP_SCIP_LIB", "")
	path, err := scip.Install(t.Context(), io.Discard)
	if found, _ := (scip.Backend{}).Info(); err != nil || found.Path != path || path == info.Path {
		t.Fatalf("installed %s with %v, but found %+v", path, err, found)
	}
}
