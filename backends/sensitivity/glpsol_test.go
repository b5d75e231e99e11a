package sensitivity_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/milp/backends/highs"
	"example.com/milp/backends/sensitivity"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

// A glpsolLine is what `glpsol --ranges` says of one row or column, on two lines of fixed columns.
type glpsolLine struct {
	status         string
	activity, cost sensitivity.Range
}

func glpsolRanges(t *testing.T, m *model.Model) map[string]glpsolLine {
	t.Helper()
	input, report := filepath.Join(t.TempDir(), "m.mps"), filepath.Join(t.TempDir(), "ranges")
	if err := modelfile.Write(input, m, modelfile.Options{}); err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("glpsol", "--freemps", input, "--ranges", report).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	text, err := os.ReadFile(report)
	if err != nil {
		t.Fatal(err)
	}
	lines := map[string]glpsolLine{}
	entry := regexp.MustCompile(`(?m)^ +\d+ (\S+) +(BS|N[LUFS]) .*\n.*`)
	for _, match := range entry.FindAllStringSubmatch(string(text), -1) {
		first, second, _ := strings.Cut(match[0], "\n")
		rangeAt := func(start int) sensitivity.Range {
			number := func(line string) float64 {
				value, _ := strconv.ParseFloat(strings.TrimSpace(line[start:start+14]), 64) // "." is 0
				return value
			}
			return sensitivity.Range{Lower: number(first), Upper: number(second)}
		}
		lines[match[1]] = glpsolLine{match[2], rangeAt(65), rangeAt(79)}
	}
	return lines
}

func TestRangesAreThoseOfGlpsol(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip(err)
	}
	compared := 0
	compare := func(seed uint64, name string, got, want sensitivity.Range) {
		compared++
		if !near(got.Lower, want.Lower, 2e-5) || !near(got.Upper, want.Upper, 2e-5) {
			t.Errorf("seed %d, %s: got %+v, want %+v", seed, name, got, want)
		}
	}
	for seed := range uint64(25) {
		m := randomLP(seed, false)
		m.Minimize(m.Objective()) // glpsol reads no other sense in MPS
		_, got := analyze(t, highs.Backend{}, m)
		if got == nil {
			continue
		}
		want := glpsolRanges(t, m)
		for index, r := range got.Costs {
			name := m.VarName(m.VarAt(index))
			compare(seed, name, r, want[name].cost)
		}
		// glpsol ranges the value of a basic row and not its side, and lets one side of a row pass the other.
		for row, r := range got.RHS {
			line, listed := want[m.RowName(row)]
			lower, upper := m.RowBounds(row)
			switch line.status {
			case "NU":
				line.activity.Lower = math.Max(line.activity.Lower, lower)
			case "NL":
				line.activity.Upper = math.Min(line.activity.Upper, upper)
			}
			if listed && line.status != "BS" {
				compare(seed, m.RowName(row), r, line.activity)
			}
		}
	}
	if compared < 50 {
		t.Errorf("only %d ranges were compared", compared)
	}
}
