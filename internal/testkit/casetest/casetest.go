// Package casetest gives tests their cases: seeded random ones, reference instances with known optima, and
// public data. Of the last two, only the tiny instances and the small shops are part of the repository.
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

// inRepository is a path from the repository's root.
func inRepository(elements ...string) string {
	_, source, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(source), "..", "..", "..", filepath.Join(elements...))
}

func hasShared() bool {
	_, err := os.Stat(inRepository("..", "shared", "cases", "reference.csv"))
	return err == nil
}

// Path is a file or folder of the reference material, which lies in a folder
// named shared beside the repository. It skips the test where that is absent.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	if !hasShared() {
		// scripts/test.sh looks for this text.
		t.Skip("no reference material in a folder named shared beside the repository")
	}
	return inRepository("..", "shared", filepath.Join(elements...))
}

// Case is an instance with values computed independently. An absent value is NaN.
type Case struct {
	Name, Path, Size                     string
	Optimum, CPSAT, Annealer, LowerBound float64
}

// Cases lists a problem's reference cases of the given sizes (tiny, small,
// medium, large), or of all sizes. Without the reference material it lists only
// those in testdata/cases, or skips the test if none of them is asked for.
func Cases(t testing.TB, problem string, sizes ...string) []Case {
	t.Helper()
	wanted := func(size string) bool { return len(sizes) == 0 || slices.Contains(sizes, size) }
	var cases []Case
	add := func(folder string) {
		for _, row := range readReference(t, folder) {
			listed := slices.ContainsFunc(cases, func(c Case) bool { return c.Name == row[0] })
			if row[1] == problem && wanted(row[2]) && !listed {
				cases = append(cases, Case{
					Name: row[0], Path: filepath.Join(folder, row[0]), Size: row[2], Optimum: Number(row[3]),
					CPSAT: Number(row[4]), Annealer: Number(row[5]), LowerBound: Number(row[6]),
				})
			}
		}
	}
	add(inRepository("testdata", "cases"))
	if hasShared() || !wanted("tiny") && len(cases) == 0 {
		add(Path(t, "cases"))
	}
	return cases
}

// Reference reads the rows of the reference.csv in a folder of the reference material, less its header.
func Reference(t testing.TB, folder string) [][]string {
	t.Helper()
	return readReference(t, Path(t, folder))
}

func readReference(t testing.TB, folder string) [][]string {
	t.Helper()
	file, err := os.Open(filepath.Join(folder, "reference.csv"))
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
