package solfile

import (
	"fmt"
	"strconv"
	"strings"
)

// The formats here are a heading and a line for each variable. Nothing marks their end.

func readSCIP(l *lines) ([]*Solution, error) {
	s := &Solution{Program: "SCIP", Sparse: true, Names: []string{}}
	for l.next() {
		if status, found := l.after("solution status:"); found {
			s.Status = status
		} else if objective, found := l.after("objective value:"); found {
			s.claim(objective)
		} else if l.text == "no solution available" {
			return nil, s.noSolution()
		} else if err := l.add(s, 0, 1); err != nil {
			return nil, err
		}
	}
	return []*Solution{s}, nil
}

func readCBC(l *lines) ([]*Solution, error) {
	l.next()
	status, objective, _ := strings.Cut(l.text, " - objective value")
	s := &Solution{Program: "CBC", Status: status, Sparse: true, Names: []string{}}
	if !strings.HasPrefix(status, "Optimal") && !strings.HasPrefix(status, "Stopped on") ||
		strings.Contains(status, "no integer solution") {
		return nil, s.noSolution()
	}
	s.claim(objective)
	for previous := -1; l.next(); {
		l.fields = strings.Fields(strings.TrimPrefix(l.text, "**")) // which marks a value outside its bounds
		index, err := strconv.Atoi(strings.Join(l.fields[:min(1, len(l.fields))], ""))
		if err != nil {
			return nil, l.locate(fmt.Errorf("expected a column's number, found %.80q", l.text))
		}
		if index <= previous { // those were the rows
			s.Names, s.Values = s.Names[:0], s.Values[:0]
		}
		if err := l.add(s, 1, 2); err != nil {
			return nil, err
		}
		previous = index
	}
	return []*Solution{s}, nil
}

// isList reports whether a text has Gurobi's heading, or else nothing but comments, names and values.
func isList(text string) (listed bool) {
	for l := (lines{rest: text}); l.next(); {
		switch {
		case isGurobiHeading(l.text):
			return true
		case l.text[0] == '#':
		case len(l.fields) != 2 || isWord(l.fields[1]):
			return false
		default:
			listed = true
		}
	}
	return listed
}

func isGurobiHeading(line string) bool {
	return strings.HasPrefix(line, "# Objective value") || strings.HasPrefix(line, "# Solution for model")
}

// readList reads Gurobi's .sol and .mst, and MIPLIB's form of the same.
func readList(l *lines) ([]*Solution, error) {
	s := &Solution{Sparse: true, Names: []string{}}
	for l.next() {
		objective, claimed := l.after("# Objective value =")
		if !claimed {
			objective, claimed = l.after("=obj=")
		}
		if isGurobiHeading(l.text) {
			s.Program = gurobi
		}
		switch {
		case claimed:
			s.claim(objective)
		case l.text == "# MIP start":
			s.Program, s.Sparse = gurobi, false
		case l.text[0] != '#':
			if err := l.add(s, 0, 1); err != nil {
				return nil, err
			}
		}
	}
	return []*Solution{s}, nil
}
