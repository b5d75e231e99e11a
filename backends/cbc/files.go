package cbc

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/model"
	"example.com/milp/model/mpsfile"
)

const (
	modelFile  = "model.mps"
	startFile  = "start.txt"
	statusFile = "status.txt"
	valuesFile = "values.bin" // the text file has only eight digits
)

// writeInput writes the model and the start, and returns the arguments that read them.
func (j *job) writeInput(start []float64) ([]string, error) {
	bare, err := j.bareModel()
	if err != nil {
		return nil, err
	}
	file, err := os.Create(filepath.Join(j.dir, modelFile))
	if err != nil {
		return nil, err
	}
	if err := errors.Join(mpsfile.Write(file, bare, mpsfile.Options{Minimize: true}), file.Close()); err != nil {
		return nil, err
	}
	if start == nil || !j.model.IsMIP() {
		return []string{modelFile}, nil
	}
	var text bytes.Buffer
	names, _ := mpsfile.Names(bare)
	for index, value := range start {
		fmt.Fprintln(&text, index, names[index], value)
	}
	return []string{modelFile, "-mipstart", startFile}, os.WriteFile(filepath.Join(j.dir, startFile), text.Bytes(), 0o600)
}

// bareModel returns the model without its names, which could overflow CBC's
// reader, and without the rows that have no bounds, which CBC would drop.
func (j *job) bareModel() (*model.Model, error) {
	a := j.model.Arrays()
	bare := a
	bare.Name, bare.RowStart = "model", []int32{0}
	bare.RowLower, bare.RowUpper, bare.Column, bare.Value = nil, nil, nil, nil
	for row, lower := range a.RowLower {
		if math.IsInf(lower, 0) && math.IsInf(a.RowUpper[row], 0) {
			continue
		}
		columns, values := a.Row(row)
		bare.Column, bare.Value = append(bare.Column, columns...), append(bare.Value, values...)
		bare.RowStart = append(bare.RowStart, int32(len(bare.Value)))
		bare.RowLower, bare.RowUpper = append(bare.RowLower, lower), append(bare.RowUpper, a.RowUpper[row])
		j.rows = append(j.rows, row)
	}
	return model.FromArrays(bare)
}

func (j *job) readSolution(ctx context.Context, log *logReader) (*backends.Solution, error) {
	text, err := os.ReadFile(filepath.Join(j.dir, statusFile))
	if err != nil {
		return nil, errors.New("it wrote no solution; its log may say why")
	}
	verdict, _, _ := strings.Cut(string(text), " - objective value")
	s := &backends.Solution{Status: backends.Unknown, Stop: backends.StopReasonOf(ctx)}
	switch {
	case strings.HasPrefix(verdict, "Optimal"):
		s.Status, s.Stop = backends.Optimal, backends.Finished
	case strings.HasPrefix(verdict, "Stopped on") && !strings.Contains(verdict, "difficulties"):
		if s.Stop == backends.Finished && strings.Contains(verdict, "time") {
			s.Stop = backends.TimeLimit
		} else if s.Stop == backends.Finished {
			s.Stop = backends.Iterations
		}
		s.Bound = log.lowerBound(j.sign)
		if strings.Contains(verdict, "no integer solution") || !j.model.IsMIP() {
			return s, nil
		}
		s.Status = backends.Feasible
	case s.Stop != backends.Finished: // stopped while preprocessing, CBC says "infeasible"
		return s, nil
	case verdict == "Integer infeasible":
		s.Status = backends.Infeasible
		return s, nil
	case verdict == "Infeasible" || verdict == "Unbounded":
		s.Status = j.withoutOptimum()
		return s, nil
	default:
		return nil, fmt.Errorf("its verdict is %.80q", verdict)
	}
	if err := j.readValues(s); err != nil {
		return nil, err
	}
	if verdict == "Optimal" {
		s.Bound = new(j.model.ObjectiveValue(s.Values))
	} else if gap, ok := log.numberAfter("Exiting as integer gap of"); ok && s.Status == backends.Optimal {
		s.Bound = new(j.model.ObjectiveValue(s.Values) - j.sign*gap) // which has more digits than the log's bound
	} else {
		s.Bound = log.lowerBound(j.sign)
	}
	return s, nil
}

// withoutOptimum returns what it means that the relaxation has no optimum. CBC
// may call an unbounded one infeasible, so where both are possible the answer is
// Unbounded, which the caller takes for either.
func (j *job) withoutOptimum() backends.Status {
	if least, _ := j.model.Range(j.model.Objective().Times(j.sign)); math.IsInf(least, 0) {
		return backends.Unbounded
	}
	return backends.Infeasible
}

// readValues reads the binary solution: two counts and the objective, then the
// rows' activities and duals, then the columns' values and reduced costs.
func (j *job) readValues(s *backends.Solution) error {
	data, err := os.ReadFile(filepath.Join(j.dir, valuesFile))
	if err != nil {
		return err
	}
	var head struct {
		Rows, Columns int32
		Objective     float64
	}
	size, err := binary.Decode(data, binary.NativeEndian, &head)
	rows, columns, vars := int(head.Rows), int(head.Columns), j.model.NumVars()
	if err != nil || rows < len(j.rows) || columns < vars || len(data)-size != 16*(rows+columns) {
		return errors.New("its solution does not fit the model")
	}
	numbers := make([]float64, 2*(rows+columns))
	if _, err := binary.Decode(data[size:], binary.NativeEndian, numbers); err != nil {
		return err
	}
	s.Values = numbers[2*rows:][:vars:vars]
	if j.model.IsMIP() || rows != len(j.rows) {
		return nil
	}
	s.Duals, s.ReducedCosts = make([]float64, j.model.NumRows()), make([]float64, vars)
	for i, row := range j.rows {
		s.Duals[row] = j.sign * numbers[rows+i]
	}
	for index := range s.ReducedCosts {
		s.ReducedCosts[index] = j.sign * numbers[2*rows+columns+index]
	}
	return nil
}

// A logReader keeps the end of the log, where CBC states its bound.
type logReader struct {
	copyTo io.Writer
	tail   []byte
}

func (l *logReader) Write(p []byte) (int, error) {
	const kept = 4096
	if l.copyTo != nil {
		_, _ = l.copyTo.Write(p)
	}
	l.tail = append(l.tail, p...)
	l.tail = l.tail[max(len(l.tail)-kept, 0):]
	return len(p), nil
}

// numberAfter returns the number that follows the last mention of a phrase.
func (l *logReader) numberAfter(phrase string) (number float64, ok bool) {
	at := bytes.LastIndex(l.tail, []byte(phrase))
	if at < 0 {
		return 0, false
	}
	_, err := fmt.Sscan(string(l.tail[at+len(phrase):]), &number)
	return number, err == nil && math.Abs(number) < model.InfiniteBound
}

func (l *logReader) lowerBound(sign float64) *float64 {
	const lastDigit = 0.0005 // the log rounds to three decimals
	bound, ok := l.numberAfter("\nLower bound:")
	if !ok {
		return nil
	}
	return new(sign * (bound - lastDigit))
}
