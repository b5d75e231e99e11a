package lpfile_test

import (
	"strings"
	"testing"

	"example.com/milp/model/lpfile"
)

// acceptedLogic has one model in the layouts of CPLEX, Gurobi, SCIP, CBC and PuLP.
func acceptedLogic() map[string]string {
	const want = `
minimize 0
x continuous [0, +Inf] cost 1
z continuous [0, +Inf] cost 1
y integer [0, 1] cost 0
c [-Inf, 3] 1*x 2*z if y = 0
r1 [-1, -1] -1*x if y = 1
set0: SOS1(x, z) [1 2]
b: SOS2(z, y, x) [-1 2.5 3]
`
	const rows = "Minimize\n x + z\nSubject To\n c: y = 0 -> x + 2 z <= 3\n y = 1 -> - x = -1\nBinaries\n y\nSOS\n"
	return map[string]string{
		rows + "S1:: \n x: 1\n z: 2\nb: S2:: \n z: -1\n y: 2.5\n x: 3\nEnd":                                   want,
		rows + " S1:: x : 1 z : 2\n b: S2:: x : 3\n z : -1 y : 2.5\nEnd":                                      want,
		"\\ LP format - for model browsing\n" + rows + " set0:  S1 :: x:1 z:2\n b: S2 :: z:-1 y:2.5 x:3\nEnd": want,
		"\\ SCIP STATISTICS\n" + rows + " set0: S1:: x:1 z:+2\n b: S2:: z:-1 y:2.5 x:3\nEnd":                  want,
		strings.ReplaceAll(rows, " -> ", "->") + "set0:s1:: x:1 z:2\nb:S2:: z:-1 y:2.5 x:3\nEnd":              want,
	}
}

func refusedLogic() map[string]string {
	const start = "min\n x\nst\n"
	return map[string]string{
		start + " c: y = 1 -> x = 0\nEnd":          `line 4: the indicator's variable "y" is not binary`,
		start + " c: y = 2 -> x = 0\nEnd":          "line 4: expected a binary variable, = and 0 or 1 before ->",
		start + " c: y + x = 1 -> x = 0\nEnd":      "before ->",
		start + " c: y >= 1 -> x = 0\nEnd":         "before ->",
		start + " c: y = 1 -> z = 1 -> x = 0\nEnd": "line 4: expected the row to end",
		start + " c: y = 1 <-> x = 0\nEnd":         "work both ways",
		start + " s: S1:: x:1 y:2\nEnd":            "line 4: a special ordered set belongs in a section SOS",
		start + "SOS\n s: S3:: x:1\nEnd":           `line 5: expected the type of set S1 or S2, found "S3"`,
		start + "SOS\n x:1\nEnd":                   "line 5: expected S1 or S2 to start a set",
		start + "SOS\n s: x:1\nEnd":                "line 5: expected S1:: or S2::",
		start + "SOS\n S1:: x y\nEnd":              "line 5: expected a set such as",
		start + "SOS\n S1:: x:1 x:2\nEnd":          `line 5: "x" comes twice in the set`,
		start + "SOS\n S2:: x:1 y:1\nEnd":          `line 5: "y" has the weight of an earlier member`,
		start + "SOS\n S2:: x:inf\nEnd":            "is infinite",
	}
}

func TestReadLogic(t *testing.T) {
	format.Accepts(t, acceptedLogic())
	format.Refuses(t, refusedLogic())
}

func TestEqualWeightsInAnSOS1AreReplacedWithAWarning(t *testing.T) {
	m, warnings, err := lpfile.ReadDialect(strings.NewReader("min\n x\nst\nSOS\n s: S1:: x:0 y:0\nEnd"), "")
	if err != nil || m.SetAt(0).String() != "s: SOS1(x, y)" || !warns(warnings, "equal weights") {
		t.Errorf("got %q, %v", warnings, err)
	}
}
