package solfile

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/model"
)

// ours is the Program of our own files.
const ours = "milp"

// OtherContent is the error for a file in no solver's format. It says why that is none of our own either.
type OtherContent struct{ error }

// Load reads a file as [Parse] does, or else as our own values of a model, up to the given format.
func Load(path string, sense model.Sense, format int) (*Solution, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	text, _, err := textfile.Decode(data, "")
	if err == nil && strings.TrimSpace(text) == "" {
		return nil, errEmpty
	}
	if s, err := Parse(text, sense); !errors.Is(err, ErrFormat) {
		return s, err
	}
	values, err := valuefile.Parse(data, format)
	if err != nil {
		return nil, OtherContent{err}
	}
	s := &Solution{Program: ours, Names: slices.AppendSeq([]string{}, maps.Keys(values))}
	slices.Sort(s.Names)
	for _, name := range s.Names {
		s.Values = append(s.Values, values[name])
	}
	return s, nil
}

var errEmpty = errors.New("the file is empty, so it holds no solution")

// Is reports whether a file is in a format that [Load] knows, whole or not. It never waits for a pipe.
func Is(path string, format int) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, err := textfile.Read(path)
	if err != nil {
		return false
	}
	text, _, _ := textfile.Decode(data, "")
	_, err = valuefile.Parse(data, format)
	return err == nil || readerOf(strings.TrimSpace(text)) != nil
}

// ValuesFor gives the values under the names that our results have for a model's variables.
func (s *Solution) ValuesFor(m *model.Model) (map[string]float64, error) {
	if s.Program == ours {
		values := make(map[string]float64, len(s.Names))
		for i, name := range s.Names {
			values[name] = s.Values[i]
		}
		return values, nil
	}
	points, err := s.Points(m)
	if err != nil {
		return nil, err
	}
	values := valuefile.Name(m, &backends.Solution{Values: points[0]}).Values
	maps.DeleteFunc(values, func(_ string, value float64) bool { return math.IsNaN(value) })
	return values, nil
}

// Origin is a sentence on what was read.
func (s *Solution) Origin() string {
	what := "a solution"
	if s.Among > 1 {
		what = fmt.Sprintf("the best of %d solutions", s.Among)
	}
	if s.Program == "" {
		return "read " + what + " as a list of names and values"
	}
	origin := fmt.Sprintf("read %s in %s's format", what, s.Program)
	if s.Status != "" {
		origin += fmt.Sprintf("; its status there, %.80q, is not verified", s.Status)
	}
	return origin
}
