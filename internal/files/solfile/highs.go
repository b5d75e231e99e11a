package solfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const highs = "HiGHS"

// readHighsRaw reads the styles 0 and 4, and a file of improving solutions, which repeats their middle part.
func readHighsRaw(l *lines) (pool []*Solution, err error) {
	s := &Solution{Program: highs}
	for l.next() && !strings.HasPrefix(l.text, "# Dual") {
		switch key := l.fields[0]; {
		case strings.HasPrefix(l.text, "Model status"):
			s.Status, _ = l.after("Model status:")
			if l.text == "Model status" && l.next() {
				s.Status = l.text
			}
		case l.text == "None", l.text == "Infeasible":
			return nil, s.noSolution()
		case key == "Objective" && len(l.fields) == 2:
			s.claim(l.fields[1])
		case key == "#" && len(l.fields) > 2 && l.fields[1] == "Columns":
			count, err := strconv.Atoi(l.fields[2])
			if err != nil {
				return nil, l.locate(fmt.Errorf("expected the number of columns, found %.40q", l.fields[2]))
			}
			s.Sparse, s.Names = count <= 0, []string{}
			if err := l.addAll(s, max(count, -count), 0, 1); err != nil {
				return nil, err
			}
			pool, s = append(pool, s), &Solution{Program: highs}
		case strings.HasPrefix(l.text, "# Rows") && pool != nil:
			return pool, nil
		}
	}
	if pool == nil {
		return nil, fmt.Errorf("%w: it ends before the values", errCutShort)
	}
	return pool, nil
}

// readHighsPretty reads style 1, in which a column that does not apply is blank.
func readHighsPretty(l *lines) ([]*Solution, error) {
	s, inColumns, blank := &Solution{Program: highs}, true, false
	for l.next() {
		if status, found := l.after("Model status:"); found {
			s.Status = status
		} else if objective, found := l.after("Objective value:"); found {
			s.claim(objective)
		}
		inColumns = inColumns && l.text != "Rows"
		if !inColumns || l.text == "Columns" || l.fields[0] == "Index" {
			continue
		}
		// What is left are the index, both bounds, the value and perhaps its dual, and the name.
		last := len(l.fields) - 1
		l.fields = append(slices.DeleteFunc(l.fields[:last], isWord), l.fields[last])
		const value = 3
		if len(l.fields) == value+1 {
			blank = true
		} else if err := l.add(s, len(l.fields)-1, value); err != nil {
			return nil, err
		}
	}
	switch {
	case s.Status == "":
		return nil, fmt.Errorf("%w: it ends before the model's status", errCutShort)
	case blank || strings.Contains(strings.ToLower(s.Status), "infeasible"):
		return nil, s.noSolution()
	}
	return []*Solution{s}, nil
}

func isWord(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return err != nil
}

// readHighsOld reads style -1, which has no names, status or objective.
func readHighsOld(l *lines) ([]*Solution, error) {
	s := &Solution{Program: highs}
	l.next()
	count, err := strconv.Atoi(l.fields[0])
	if err != nil {
		return nil, l.locate(fmt.Errorf("expected the number of columns, found %.40q", l.fields[0]))
	}
	for l.next() && l.text != "Columns" {
		if l.text == "F Primal solution" {
			return nil, s.noSolution()
		}
	}
	return []*Solution{s}, l.addAll(s, count, noName, 0)
}
