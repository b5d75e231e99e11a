package solfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

const gurobi = "Gurobi"

var gurobiStatuses = map[string]string{
	"2": "optimal", "3": "infeasible", "4": "infeasible or unbounded", "5": "unbounded", "9": "time limit",
	"11": "interrupted",
}

// readGurobiJSON takes numbers with or without quotes, since releases differ. Of a pool, X is the best.
func readGurobiJSON(text string) ([]*Solution, error) {
	var file struct {
		SolutionInfo struct{ Status, ObjVal, SolCount json.RawMessage }
		Vars         []struct {
			VarName string
			X       json.RawMessage
		}
	}
	if err := json.NewDecoder(strings.NewReader(text)).Decode(&file); errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errCutShort
	} else if err != nil {
		return nil, fmt.Errorf("not a solution in Gurobi's JSON: %w", err)
	}
	number := func(raw json.RawMessage) string { return strings.Trim(string(raw), `"`) }
	info := file.SolutionInfo
	s := &Solution{Program: gurobi, Status: gurobiStatuses[number(info.Status)], Sparse: true, Names: []string{}}
	s.claim(number(info.ObjVal))
	if number(info.SolCount) == "0" || s.Objective == nil && len(file.Vars) == 0 {
		return nil, s.noSolution()
	}
	for i, v := range file.Vars {
		if v.VarName == "" {
			return nil, fmt.Errorf("entry %d of Vars has no VarName; write the solution as .sol", i+1)
		}
		if err := s.add(v.VarName, number(v.X)); err != nil {
			return nil, fmt.Errorf("the X of %.100s: %w", v.VarName, err)
		}
	}
	return []*Solution{s}, nil
}
