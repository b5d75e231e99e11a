package solfile

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

type cplexSolution struct {
	Header struct {
		Objective string `xml:"objectiveValue,attr"`
		Status    string `xml:"solutionStatusString,attr"`
		// Level 1 lists all variables, 2 the discrete ones, and 3 and 4 those of them that are not 0.
		Level string `xml:"writeLevel,attr"`
	} `xml:"header"`
	Variables []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value,attr"`
	} `xml:"variables>variable"`
}

// readCPLEX reads one solution or a pool. It leaves primalFeasible alone, which is 0 for a pool's sound members.
func readCPLEX(text string) (pool []*Solution, err error) {
	var file struct {
		cplexSolution
		Pool []cplexSolution `xml:"CPLEXSolution"`
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(&file); err != nil && strings.Contains(err.Error(), "unexpected EOF") {
		return nil, errCutShort
	} else if err != nil {
		return nil, fmt.Errorf("not a solution in CPLEX's XML: %w", err)
	}
	if file.Pool == nil {
		file.Pool = []cplexSolution{file.cplexSolution}
	}
	for _, one := range file.Pool {
		level := one.Header.Level
		s := &Solution{Program: "CPLEX", Status: one.Header.Status, Sparse: level == "3" || level == "4", Names: []string{}}
		if len(one.Variables) == 0 && !s.Sparse || strings.HasSuffix(s.Status, "infeasible") {
			return nil, s.noSolution()
		}
		s.claim(one.Header.Objective)
		for _, v := range one.Variables {
			if err := s.add(v.Name, v.Value); err != nil {
				return nil, fmt.Errorf("the value of %.100s: %w", v.Name, err)
			}
		}
		pool = append(pool, s)
	}
	return pool, nil
}
