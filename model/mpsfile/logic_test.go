package mpsfile_test

import (
	"strings"
	"testing"

	"example.com/milp/model/mpsfile"
)

const logicStart = "ROWS\n N cost\n L c\n G d\nCOLUMNS\n x c 1\n S1 d 1\n y cost 1\nBOUNDS\n BV b y\n"

// acceptedLogic has one model in the layouts of CPLEX, Gurobi and SCIP, of CBC, of lp_solve, and with markers.
func acceptedLogic() map[string]string {
	const want = `
minimize 0
x continuous [0, +Inf] cost 0
S1 continuous [0, +Inf] cost 0
y integer [0, 1] cost 1
c [-Inf, 0] 1*x if y = 0
d [0, +Inf] 1*S1 if y = 1
set0: SOS2(x, S1) [1 2]
set1: SOS1(y) [1]
`
	const end = "INDICATORS\n IF d y 1\n IF c y 0\nENDATA\n"
	files := map[string]string{
		"ROWS\n N cost\n L c\n G d\nCOLUMNS\n S2 set0 'MARKER' 'SOSORG'\n x c 1\n S1 d 1\n set0 'MARKER' 'SOSEND'\n" +
			" set1 'MARKER' 'SOSORG'\n y cost 1\n set1 'MARKER' 'SOSEND'\nBOUNDS\n BV b y\n" + end: want,
	}
	for _, sets := range []string{
		" S2 set0\n    S1  2\n    x  1\n S1 set1\n    y  1\n",
		" S2\n   x   1.\n   S1   2.\n S1\n   y   1.\n",
		" S2 SOS       set0      1\n    SOS       x         1\n    SOS       S1        2\n S1 SOS set1 2\n    SOS y 1\n",
		" S2 set0 5\n    set0 x:1\n    S1:2\n S1 set1\n    y\n",
	} {
		files[logicStart+"SOS\n"+sets+end] = want
	}
	return files
}

func refusedLogic() map[string]string {
	return map[string]string{
		logicStart + "SOS\n S3 s\n":                       `line 12: expected the type of set S1 or S2, found "S3"`,
		logicStart + "SOS\n    x 1\n":                     "line 12: expected S1 or S2 to start a set",
		logicStart + "SOS\n S1\n    z 1\n":                "is not declared in COLUMNS",
		logicStart + "SOS\n S1\n    x one\n":              `line 13: expected a number, found "one"`,
		logicStart + "SOS\n S1\n    x 1\n    x 2\n":       `line 14: "x" comes twice in the set`,
		logicStart + "SOS\n S2\n    x 1\n    y 1\n":       "so the set has no order",
		logicStart + "INDICATORS\n IF c x 1\n":            `line 12: the indicator's column "x" is not binary`,
		logicStart + "INDICATORS\n IF c y 2\n":            "expected 0 or 1",
		logicStart + "INDICATORS\n IF e y 1\n":            `row "e" is not declared`,
		logicStart + "INDICATORS\n IF cost y 1\n":         "the objective cannot have an indicator",
		logicStart + "INDICATORS\n IF c y 1\n IF c y 0\n": "a second indicator",
		"REFROW\n c\n": "special ordered sets in this form are not supported",
	}
}

func TestReadLogic(t *testing.T) {
	format.Accepts(t, acceptedLogic())
	format.Refuses(t, refusedLogic())
}

func TestIgnoredPrioritiesAreSaid(t *testing.T) {
	_, warnings, err := mpsfile.ReadDialect(strings.NewReader(logicStart+"SOS\n S1 s 9\n    x 1\nENDATA\n"), "")
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "priorities") {
		t.Errorf("got %q, %v", warnings, err)
	}
}
