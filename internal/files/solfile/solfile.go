// Package solfile reads the solution files of other solvers, and finds their values' places in a model.
package solfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/milp/model"
)

// ErrFormat means that a text is in none of the formats.
var ErrFormat = errors.New("not a solution file of HiGHS, SCIP, CBC, GLPK, Gurobi or CPLEX")

var errCutShort = errors.New("the file is cut short")

// Solution is what a file says. None of it is verified.
type Solution struct {
	// Program is the format's name, or empty for a bare list of names and values.
	Program string
	// Status is in the program's own words, or empty.
	Status    string
	Objective *float64
	// Names is nil in the formats that go by the order of the columns.
	Names  []string
	Values []float64
	// Sparse says that a variable which is left out is 0.
	Sparse bool
	// Among is how many solutions the file holds, if it holds several. This one is the best.
	Among int
}

// Parse reads a file's solution, or the best of several by a sense. The content decides the format.
// It is an error if the file says that there is none.
func Parse(text string, sense model.Sense) (*Solution, error) {
	read := readerOf(strings.TrimSpace(text))
	if read == nil {
		return nil, ErrFormat
	}
	pool, err := read(text)
	if err != nil {
		return nil, err
	}
	best := pool[0]
	for _, s := range pool[1:] {
		if s.Objective != nil && best.Objective != nil && *s.Objective != *best.Objective &&
			(*s.Objective > *best.Objective) == (sense == model.Maximize) {
			best = s
		}
	}
	if len(pool) > 1 {
		best.Among = len(pool)
	}
	return best, nil
}

// A reader gives at least one solution, or an error.
type reader = func(text string) ([]*Solution, error)

func readerOf(text string) reader {
	first, rest, _ := strings.Cut(text, "\n")
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	switch {
	case starts("<") && strings.Contains(text, "<CPLEXSolution"):
		return readCPLEX
	case starts("{") && strings.Contains(text, `"SolutionInfo"`):
		return readGurobiJSON
	case starts("Model status"), starts("Objective") && strings.HasPrefix(rest, "# Columns"):
		return byLines(readHighsRaw)
	case strings.TrimSpace(first) == "Columns":
		return byLines(readHighsPretty)
	case strings.Contains(first, ": Number of columns and rows"):
		return byLines(readHighsOld)
	case starts("c Problem:"), starts("s mip "), starts("s bas "):
		return byLines(readGLPKRaw)
	case starts("Problem:") && strings.HasPrefix(rest, "Rows:"):
		return byLines(readGLPKPretty)
	case starts("solution status:"), starts("objective value:"), starts("no solution available"):
		return byLines(readSCIP)
	case strings.Contains(first, " - objective value"):
		return byLines(readCBC)
	case isList(text):
		return byLines(readList)
	}
	return nil
}

// noSolution is the error for a file that has only a verdict.
func (s *Solution) noSolution() error {
	if s.Status == "" {
		return errors.New("the file holds no solution")
	}
	return fmt.Errorf("the file holds no solution: its status is %.80q", s.Status)
}

// add takes a name, or "" in a format that has none.
func (s *Solution) add(name, value string) error {
	x, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Errorf("expected a finite number, found %.40q", value)
	}
	if name != "" {
		s.Names = append(s.Names, name)
	}
	s.Values = append(s.Values, x)
	return nil
}

// claim notes the objective, unless the text is no finite number.
func (s *Solution) claim(text string) {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && math.Abs(x) < model.InfiniteBound {
		s.Objective = &x
	}
}
