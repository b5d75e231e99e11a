package solfile

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/milp/model"
)

// example has the optimum 7, at (0, 3, 0.5).
func example() *model.Model {
	m := model.New("example")
	x, y := m.Var("x[J1]", model.Binary()), m.Var("a_name_of_some_length", model.Integer(0, 9))
	z := m.Var("z", model.Continuous(0, 0.5))
	m.Add(model.Sum(x, y, z).Ge(3.5)).Named("c")
	m.Minimize(x.Times(3).PlusTimes(2, y).PlusTimes(2, z))
	return m
}

const cplexEntry = `<CPLEXSolution version="1.2"><header objectiveValue="7" primalFeasible="0" writeLevel="1"
 solutionStatusString="integer optimal solution"/>
 <linearConstraints><constraint name="c" index="0" slack="0"/></linearConstraints>
 <variables><variable name="x(J1)" index="0" value="-0"/><variable name="a_name_of_some_length" index="1" value="3"/>
 <variable name="z" index="2" value="0.5"/></variables></CPLEXSolution>
`

const highsHead = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n"

// layouts holds the example's optimum as each program lays it out.
var layouts = map[string]string{
	"HiGHS raw": highsHead + "# Columns 3\nx(J1) 0\na_name_of_some_length 3\nz 0.5\n# Rows 1\nc 3.5\n\n" +
		"# Dual solution values\nFeasible\n# Columns 3\nx(J1) 1\na_name_of_some_length 0\nz 0\n",
	"HiGHS sparse": highsHead + "Objective_bound 6\n# Columns -2 sparse\na_name_of_some_length 3 1\nz 0.5 2\n",
	"HiGHS improving": "Objective 8\n# Columns -1\na_name_of_some_length 4 1\n" +
		"Objective 7\n# Columns 3\nx(J1) 0\na_name_of_some_length 3\nz 0.5\n",
	"HiGHS old": "3 1 : Number of columns and rows for primal or dual solution or basis\nT Primal solution\n" +
		"F Dual solution\nF Basis\nColumns\n-0 \n3 \n0.5 \nRows\n3.5 \n",
	"HiGHS pretty": `Columns
    Index Status  Lower  Upper  Primal  Dual  Type        Name
        0             0      1      -0        Integer     x(J1)
        1     BS      0    inf       3     0  Integer     a_name_of_some_length
        2             0    0.5     0.5        Continuous  z
Rows
        0           3.5    inf     3.5        c

Model status: Optimal

Objective value: 7
`,
	"GLPK raw":   "c Problem: \nc Status: INTEGER OPTIMAL\ns mip 1 3 o 7\ni 1 3.5\nj 1 0\nj 2 3\nj 3 0.5\ne o f\n",
	"GLPK basic": "c Problem: \ns bas 1 3 f f 7\ni 1 l 3.5 2\nj 1 l 0 1\nj 2 b 3 0\nj 3 u 0.5 0\ne o f\n",
	"GLPK pretty": `Problem:
Rows:       1
Status:     INTEGER NON-OPTIMAL
Objective:  objective = 7 (MINimum)

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 x(J1)        *              0             0             1
     2 a_name_of_some_length
                    *              3             0             9
     3 z                         0.5             0           0.5

Integer feasibility conditions:
`,
	"SCIP": "solution status: optimal solution found\nobjective value:   7\na_name_of_some_length  3 \t(obj:2)\n" +
		"z  0.5 \t(obj:2)\n",
	"CBC": "Stopped on time - objective value 7.00000000\n      1 a_name_of_some_length  3  2\n**    2 z  0.5  2\n",
	"CBC with rows, from MPS": "Optimal - objective value 7.00000000\n 0 c 3.5 0\n 0 x[J1] 0 3\n" +
		" 1 a_name_of_some_length 3 2\n 2 z 0.5 2\n",
	"Gurobi": "# Solution for model objective\n# Objective value = 7\nx(J1) 0\na_name_of_some_length 3\nz 5e-01\n",
	"MIPLIB": "=obj= 7\na_name_of_some_length 3\nz 0.5\n",
	"Gurobi JSON": `{"SolutionInfo": {"Status": 2, "ObjVal": 7, "SolCount": 2},
		"Vars": [{"VarName": "a_name_of_some_length", "X": 3, "PoolNX": [3, 4]}, {"VarName": "z", "X": "0.5"}]}`,
	"CPLEX": `<?xml version = "1.0" encoding="ISO-8859-1" standalone="yes"?>` + cplexEntry,
	"CPLEX pool": "<CPLEXSolutions>" + strings.NewReplacer(`"7"`, `"9"`, `"3"`, `"4"`).Replace(cplexEntry) + cplexEntry +
		"</CPLEXSolutions>",
}

// read gives the point of a text if it solves the example.
func read(text string) (*Solution, []float64, error) {
	s, err := Parse(text, model.Minimize)
	if err != nil {
		return nil, nil, err
	}
	m := example()
	points, err := s.Points(m)
	if err != nil {
		return nil, nil, err
	}
	return s, points[0], Verify(m, points[0])
}

func TestEveryLayoutGivesThePoint(t *testing.T) {
	for name, text := range layouts {
		for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
			s, point, err := read(text)
			if err != nil || !slices.Equal(point, []float64{0, 3, 0.5}) {
				t.Errorf("%s: got %v, %v", name, point, err)
			} else if name != "HiGHS old" && (s.Objective == nil || *s.Objective != 7) {
				t.Errorf("%s: the objective is %v", name, s.Objective)
			}
		}
	}
}

func TestAFileCutAnywhereIsRefusedOrWhole(t *testing.T) {
	for name, text := range layouts {
		for end := range len(text) {
			_, point, err := read(text[:end])
			earlier := name == "HiGHS improving" && slices.Equal(point, []float64{0, 4, 0})
			if err == nil && !earlier && !slices.Equal(point, []float64{0, 3, 0.5}) {
				t.Errorf("%s, cut at %d: got %v", name, end, point)
			}
		}
	}
}

func TestAPoolGivesItsBestBySense(t *testing.T) {
	s, err := Parse(layouts["CPLEX pool"], model.Maximize)
	if err != nil || *s.Objective != 9 || s.Among != 2 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestRefusals(t *testing.T) {
	const none = "holds no solution"
	for text, want := range map[string]string{
		"Model status\nInfeasible\n\n# Primal solution values\nNone\n":                    `status is "Infeasible"`,
		"Model status\nTime limit reached\n\n# Primal solution values\nInfeasible\n":      none,
		"Columns\n 0 0 1 Integer x(J1)\nRows\n\nModel status: Time limit reached\n":       none,
		"c Problem:\nc Status: INTEGER EMPTY\ns mip 1 3 n inf\n":                          "INTEGER EMPTY",
		"Problem:\nRows: 1\nStatus: INTEGER UNDEFINED\n":                                  none,
		"solution status: infeasible\nno solution available\n":                            `status is "infeasible"`,
		"Integer infeasible - objective value 4.8\n 2 z 0.5 0\n":                          none,
		"Stopped on time (no integer solution - continuous used) - objective value 4.8\n": none,
		`{"SolutionInfo": {"Status": 3, "SolCount": 0}}`:                                  `status is "infeasible"`,
		`{"SolutionInfo": {"ObjVal": 1}, "Vars": [{"VTag": ["a"], "X": 1}]}`:              "no VarName",
		`{"SolutionInfo": {"Status": 2`:                                                   "cut short",
		"<CPLEXSolutions></CPLEXSolutions>":                                               none,
		"<CPLEXSolution><variables>":                                                      "cut short",
		highsHead + "# Columns 3\nz 0.5\n":                                                "1 of its 3 values",
		highsHead + "# Columns 1\nz 0.5\n":                                                "lacks 2 of the model's 3",
		"objective value: 7\nz nan (obj:2)\n":                                             "line 2: expected a finite",
		"objective value: 7\nz 0.":                                                        "last line has no end",
		"z 0.5\nz 0.25\n":                                                                 "two values for z",
		"z 0.5\nw 3\n":                                                                    "2 variables, such as w",
		"z 0.5\n":                                                                         "row c is 0.5",
		"a_name_of_some_length 3.5\n":                                                     "LP relaxation",
		"s mip 1 1 o 7\nj 1 3\ne o f\n":                                                   "the model has 3",
	} {
		if _, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{"variable,value\nz,1\n", `{"schedule": []}`, "Week 12\njob,start\n", "Problem: a\nb\n"} {
		if _, err := Parse(text, model.Minimize); !errors.Is(err, ErrFormat) {
			t.Errorf("%q: got %v, want another format", text, err)
		}
	}
}

func TestVerifyForgivesSixDigitsAndNoMore(t *testing.T) {
	m := model.New("large")
	start, end := m.Var("start", model.NonNegative()), m.Var("end", model.NonNegative())
	m.Add(end.Minus(start).Eq(1000.0 / 3))
	if err := Verify(m, []float64{12345.7, 12679}); err != nil {
		t.Error(err)
	}
	if Verify(m, []float64{12345.7, 12680}) == nil || Verify(m, []float64{0, math.NaN()}) == nil {
		t.Error("a wrong point passed")
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range layouts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Parse(text, model.Minimize); err == nil && s.Names != nil && len(s.Names) != len(s.Values) {
			t.Errorf("%d names for %d values", len(s.Names), len(s.Values))
		}
	})
}
