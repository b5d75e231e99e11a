package solfile

import (
	"slices"
	"strings"
)

// glpk is also the name of HiGHS's styles 2 and 3, which cannot be told from glpsol's own files.
const glpk = "GLPK"

// readGLPKRaw reads what glpsol -w writes, which has no names.
func readGLPKRaw(l *lines) ([]*Solution, error) {
	s, value := &Solution{Program: glpk}, 2
	for l.next() {
		if status, found := l.after("c Status:"); found {
			s.Status = status
		}
		switch l.fields[0] {
		case "s": // the kind of solution, the rows, the columns, the status, perhaps the dual's, and the objective
			if len(l.fields) < 6 || !slices.Contains([]string{"o", "f"}, l.fields[4]) {
				return nil, s.noSolution()
			}
			if l.fields[1] == "bas" {
				value++ // after the column's place in the basis
			}
			s.claim(l.fields[len(l.fields)-1])
		case "j":
			if err := l.add(s, noName, value); err != nil {
				return nil, err
			}
		case "e":
			return []*Solution{s}, nil
		}
	}
	return nil, errCutShort
}

// readGLPKPretty reads what glpsol -o writes.
func readGLPKPretty(l *lines) ([]*Solution, error) {
	s := &Solution{Program: glpk}
	for l.next() && !strings.Contains(l.text, "Column name") {
		if status, found := l.after("Status:"); found {
			s.Status = status
			if !slices.Contains([]string{"OPTIMAL", "NON-OPTIMAL", "FEASIBLE"}, strings.TrimPrefix(status, "INTEGER ")) {
				return nil, s.noSolution()
			}
		} else if at := slices.Index(l.fields, "="); l.fields[0] == "Objective:" && at >= 0 && at+1 < len(l.fields) {
			s.claim(l.fields[at+1])
		}
	}
	l.next() // the rule under the heading
	for l.next() {
		if isWord(l.fields[0]) {
			return []*Solution{s}, nil
		}
		// A long name has a line of its own. A mark of integers or of the basis may come before the value.
		if name := l.fields; len(name) == 2 && l.next() {
			l.fields = append(name, l.fields...)
		}
		value := 2
		if len(l.fields) > value && isWord(l.fields[value]) {
			value++
		}
		if err := l.add(s, 1, value); err != nil {
			return nil, err
		}
	}
	return nil, errCutShort
}
