package solfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/model"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/mpsfile"
)

// Misfit says that a file has other variables than a model.
type Misfit struct {
	// Count is by how many variables they differ.
	Count int
	what  string
}

func (m *Misfit) Error() string { return m.what }

// Points puts the values in the order of a model that was written as LP or MPS, with NaN where there is none.
// A file without names can be read in two ways, of which the first is for a file in the model's own order.
func (s *Solution) Points(m *model.Model) ([][]float64, error) {
	inLP := lpfile.Names(m)
	if s.Names == nil {
		return s.byOrder(m, inLP)
	}
	point, err := s.byName(m, inLP)
	for _, spelling := range []func(*model.Model) []string{mpsNames, ownNames} {
		misfit, unfit := errors.AsType[*Misfit](err)
		if !unfit {
			break
		}
		other, otherErr := s.byName(m, spelling(m))
		if otherMisfit, ok := errors.AsType[*Misfit](otherErr); !ok || otherMisfit.Count < misfit.Count {
			point, err = other, otherErr
		}
	}
	if err != nil {
		return nil, err
	}
	return [][]float64{point}, nil
}

func mpsNames(m *model.Model) []string {
	columns, _ := mpsfile.Names(m)
	return columns
}

func ownNames(m *model.Model) []string {
	names := make([]string, m.NumVars())
	for index := range names {
		names[index] = m.VarName(m.VarAt(index))
	}
	return names
}

func placesOf(columns []string) map[string]int {
	places := make(map[string]int, len(columns))
	for place, name := range slices.Backward(columns) {
		places[name] = place
	}
	return places
}

// byName takes the file's columns, which may have one more than the model, for the objective's constant.
func (s *Solution) byName(m *model.Model, columns []string) ([]float64, error) {
	point, places := slices.Repeat([]float64{math.NaN()}, len(columns)), placesOf(columns)
	var unknown []string
	for i, name := range s.Names {
		switch place, known := places[name]; {
		case !known:
			unknown = append(unknown, name)
		case !math.IsNaN(point[place]):
			return nil, fmt.Errorf("it has two values for %.100s", name)
		default:
			point[place] = s.Values[i]
		}
	}
	if len(unknown) > 0 {
		return nil, &Misfit{len(unknown), fmt.Sprintf("the model lacks %d of its %d variables, such as %.100s",
			len(unknown), len(s.Names), unknown[0])}
	}
	for place, value := range point {
		if s.Sparse && math.IsNaN(value) {
			point[place] = 0
		}
	}
	return point[:m.NumVars()], nil
}

func (s *Solution) byOrder(m *model.Model, columns []string) ([][]float64, error) {
	if extra := len(s.Values) - len(columns); extra != 0 {
		return nil, &Misfit{max(extra, -extra),
			fmt.Sprintf("it has %d variables, and the model has %d", len(s.Values), len(columns))}
	}
	// A reader of a compact LP file numbers the variables as it meets them.
	var text bytes.Buffer
	if err := lpfile.Write(&text, m, lpfile.Options{Compact: true}); err != nil {
		return nil, err
	}
	compact, err := lpfile.Read(&text)
	if err != nil {
		return nil, err
	}
	named := Solution{Names: ownNames(compact), Values: s.Values}
	point, err := named.byName(m, columns)
	if err != nil {
		return nil, err
	}
	return [][]float64{s.Values[:m.NumVars()], point}, nil
}
