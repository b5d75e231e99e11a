package highs_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/internal/stub"
)

func falseHiGHS(t *testing.T, minor, integerSize int) string {
	return stub.Library(t, fmt.Sprintf(`int Highs_versionMajor(void) { return 1; }
		int Highs_versionMinor(void) { return %d; }
		int Highs_versionPatch(void) { return 0; }
		int Highs_getSizeofHighsInt(void *highs) { return %d; }`, minor, integerSize))
}

func TestAnUnusableLibraryIsExplained(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	info, _ := highs.Backend{}.Info()
	whole, err := os.ReadFile(info.Path)
	if err != nil {
		t.Fatal(err)
	}
	for reason, library := range map[string]func(*testing.T) string{
		"no libhighs":               func(t *testing.T) string { return filepath.Join(t.TempDir(), "missing") },
		"not a library of HiGHS":    func(t *testing.T) string { return stub.File(t, []byte("text")) },
		"cut short":                 func(t *testing.T) string { return stub.File(t, whole[:len(whole)/2]) },
		"no function Highs_":        func(t *testing.T) string { return stub.Library(t, "int other;") },
		"version 1.6.0 is too old":  func(t *testing.T) string { return falseHiGHS(t, 6, 4) },
		"8-byte integers":           func(t *testing.T) string { return falseHiGHS(t, 15, 8) },
		"no function Highs_addCols": func(t *testing.T) string { return falseHiGHS(t, 15, 4) },
	} {
		t.Run(reason, func(t *testing.T) {
			path := library(t)
			t.Setenv("MILP_HIGHS_LIB", path)
			s, err := backends.Solve(t.Context(), highs.Backend{}, backendtest.Hard(), backends.Options{})
			if s != nil || !errors.Is(err, backends.ErrNotFound) {
				t.Fatalf("got %+v and %v", s, err)
			}
			for _, want := range []string{reason, path, "MILP_HIGHS_LIB", "milp backends install"} {
				if !strings.Contains(err.Error(), want) {
					t.Errorf("the error lacks %q: %v", want, err)
				}
			}
		})
	}
}

func TestTheWorkingDirectoryIsNeverSearched(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "libhighs.so"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	useEmptyCache(t)
	t.Setenv("LD_LIBRARY_PATH", ".:")
	if _, err := (highs.Backend{}).Info(); err != nil && strings.Contains(err.Error(), "cannot use") {
		t.Errorf("a library was tried: %v", err)
	}
}

func useEmptyCache(t *testing.T) {
	stub.EmptyCache(t)
	t.Setenv("MILP_HIGHS_LIB", "")
}

func TestInstallWithoutPythonSaysWhatToDo(t *testing.T) {
	useEmptyCache(t)
	t.Setenv("PATH", t.TempDir())
	_, err := highs.Install(t.Context(), io.Discard)
	if err == nil || !strings.Contains(err.Error(), "no Python") || !strings.Contains(err.Error(), "MILP_HIGHS_LIB") {
		t.Errorf("got %v", err)
	}
}

func TestInstallPutsTheLibraryWhereItIsFound(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	info, _ := highs.Backend{}.Info()
	stub.Pip(t, "highsbox/highs_dist/lib", info.Path)
	t.Setenv("MILP_HIGHS_LIB", "")
	var log strings.Builder
	for range 2 {
		path, err := highs.Install(t.Context(), &log)
		if found, _ := (highs.Backend{}).Info(); err != nil || found.Path != path {
			t.Fatalf("installed %s with %v, but found %+v", path, err, found)
		}
	}
	if log.String() != "fetched\n" {
		t.Errorf("got the log %q, want one download", log.String())
	}
}
