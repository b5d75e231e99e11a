// Package casetest gives tests their cases: seeded random ones, and the reference instances and public data, which
// are not part of the repository.
package casetest

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"
)

// Path is a file or folder of the reference material, which lies in a folder
// named shared beside the repository. It skips the test where that is absent.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	root := filepath.Join(filepath.Dir(source), "..", "..", "..", "..", "shared")
	if _, err := os.Stat(filepath.Join(root, "cases", "reference.csv")); err != nil {
		t.Skip("no reference material in a folder named shared beside the repository")
	}
	return filepath.Join(append([]string{root}, elements...)...)
}

// Case is an instance with values computed independently. An absent value is NaN.
type Case struct {
	Name, Path, Size                     string
	Optimum, CPSAT, Annealer, LowerBound float64
}

// Cases lists a problem's reference cases of the given sizes (tiny, small,
// medium, large), or of all sizes.
func Cases(t testing.TB, problem string, sizes ...string) []Case {
	t.Helper()
	var cases []Case
	for _, row := range Reference(t, "cases") {
		if row[1] == problem && (len(sizes) == 0 || slices.Contains(sizes, row[2])) {
			cases = append(cases, Case{
				Name: row[0], Path: Path(t, "cases", row[0]), Size: row[2],
				Optimum: Number(row[3]), CPSAT: Number(row[4]), Annealer: Number(row[5]), LowerBound: Number(row[6]),
			})
		}
	}
	return cases
}

// Reference reads the rows of a folder's reference.csv, less its header.
func Reference(t testing.TB, folder string) [][]string {
	t.Helper()
	file, err := os.Open(Path(t, folder, "reference.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

// Number reads a reference value; an empty one is NaN.
func Number(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// Load reads a clean JSON file into a T.
func Load[T any](t testing.TB, path string) *T {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	value := new(T)
	if err := json.Unmarshal(data, value); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return value
}

// Near reports whether two objectives agree to the reference values' precision.
func Near(got, want float64) bool { return math.Abs(got-want) <= 1e-5*max(1e-3, math.Abs(want)) }
