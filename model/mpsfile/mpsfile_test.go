package mpsfile_test

import (
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/mpsfile"
)

var format = modeltest.Format{
	Read:  mpsfile.Read,
	Write: func(w io.Writer, m *model.Model) error { return mpsfile.Write(w, m, mpsfile.Options{}) },
}

const (
	rows      = "ROWS\n N cost\n L c\n"
	columns   = rows + "COLUMNS\n x cost 1 c 2\n"
	end       = "ENDATA\n"
	plain     = "x continuous [0, +Inf] cost 1\nc [-Inf, 0] 2*x\n"
	inMarkers = rows + "COLUMNS\n M 'MARKER' 'INTORG'\n x cost 1 c 2\n M 'MARKER' 'INTEND'\n"
)

func accepted() map[string]string {
	files := map[string]string{
		"NAME\nOBJSENSE\n    MAX\n" + columns + end:                                       "maximize 0\n" + plain,
		"OBJSENSE MAXIMIZE\nNAME a b\n" + columns + end:                                   "maximize 0\n" + plain,
		"OBJSENSE\nMAX\n" + columns + end:                                                 "maximize 0\n" + plain,
		"*SENSE:Maximize\n" + columns + end:                                               "maximize 0\n" + plain,
		"OBJSENSE MAX\n" + columns + "RHS\n r cost 7\n" + end:                             "maximize -7\n" + plain,
		columns + "RHS\n cost -7\n" + end + "notes\n":                                     "minimize 7\n" + plain,
		"rows\nn cost\nl c\ncolumns\nx\tcost\t1D0 $ why\nx c +.2e1\nrhs\nRHS c 0\n" + end: "minimize 0\n" + plain,
		"ROWS\n G c\nCOLUMNS\n x c 0\n" +
			end: "minimize 0\nx continuous [0, +Inf] cost 0\nc [0, +Inf]\n",
		"OBJNAME\n second\nROWS\n N first\n N second\n N third\nCOLUMNS\n x first 1 second 2\n x third 3\nRHS\n" +
			" r first 9\n" + end: `
minimize 0
x continuous [0, +Inf] cost 2
first [-Inf, +Inf] 1*x
third [-Inf, +Inf] 3*x
`,
		"ROWS\n L l\n G g\n E up\n E down\n L no\nCOLUMNS\nRHS\n l 5 g 5\n up 5 down 5\n no 1e30\nRANGES\n l -2 g -2\n" +
			" r up 2 down -2\n" + end: `
minimize 0
l [3, 5]
g [5, 7]
up [5, 7]
down [3, 5]
no [-Inf, +Inf]
`,
		`NAME          TWO WORDS
ROWS
 N  COST
 G  ROW 1
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    COL 1     COST               1.5   ROW 1               2.
    MARK 2    'MARKER'                 'INTEND'
    COL 2 B   ROW 1               -1
RHS
              ROW 1                4
BOUNDS
 UP SET 1     COL 1                9
 MI SET 1     COL 2 B
ENDATA`: `
minimize 0
COL 1 integer [0, 9] cost 1.5
COL 2 B continuous [-Inf, +Inf] cost 0
ROW 1 [4, +Inf] 2*COL 1 -1*COL 2 B
`,
	}
	for file, domain := range map[string]string{
		columns + "BOUNDS\n UP b x 4\n":                  "continuous [0, 4]",
		columns + "BOUNDS\n UP x -4\n":                   "continuous [-Inf, -4]",
		columns + "BOUNDS\n LO b x 0\n UP b x -4\n":      "continuous [0, -4]",
		columns + "BOUNDS\n UP b x -4\n LO b x -9\n":     "continuous [-9, -4]",
		columns + "BOUNDS\n LO b x -1e30\n UP b x Inf\n": "continuous [-Inf, +Inf]",
		columns + "BOUNDS\n FX b x -2\n":                 "continuous [-2, -2]",
		columns + "BOUNDS\n FR x\n":                      "continuous [-Inf, +Inf]",
		columns + "BOUNDS\n UP b x 3\n MI b x 0\n":       "continuous [-Inf, 3]",
		columns + "BOUNDS\n BV b x\n":                    "integer [0, 1]",
		columns + "BOUNDS\n BV x 1\n FX x 1\n":           "integer [1, 1]",
		columns + "BOUNDS\n LI b x -3\n":                 "integer [-3, +Inf]",
		columns + "BOUNDS\n ui b x 3\n":                  "integer [0, 3]",
		columns + "BOUNDS\n SC b x 9\n LO b x 2\n":       "semi-continuous [2, 9]",
		columns + "BOUNDS\n LO b x 2\n SC b x\n":         "semi-continuous [2, +Inf]",
		columns + "BOUNDS\n SI b x 9\n":                  "semi-integer [0, 9]",
		inMarkers:                                        "integer [0, 1]",
		inMarkers + "BOUNDS\n PL b x\n":                  "integer [0, +Inf]",
		inMarkers + "BOUNDS\n LO b x 2\n":                "integer [2, +Inf]",
		inMarkers + "BOUNDS\n SC b x 9\n":                "semi-continuous [0, 9]",
	} {
		files[file+end] = "minimize 0\nx " + domain + " cost 1\nc [-Inf, 0] 2*x\n"
	}
	return files
}

func refused() map[string]string {
	return map[string]string{
		"":                                       "the file is empty",
		"Minimize\n x\n":                         `line 1: unknown section "Minimize"`,
		"a b c\n":                                "line 1: expected a section",
		columns:                                  "line 5: the file ends without ENDATA",
		"COLUMNS\n":                              "ROWS must come before COLUMNS",
		columns + rows:                           "line 6: section ROWS comes twice",
		"OBJSENSE\n UP\n":                        `expected MAX or MIN, found "UP"`,
		"OBJNAME c\n" + columns:                  `OBJNAME names "c", which is not an N row`,
		rows + " X d\n":                          "expected the row type",
		rows + " G c\n":                          `row "c" is declared twice`,
		rows + " G a\x1b[2J\n":                   "control character\n    G a\ufffd[2J",
		rows + " G " + strings.Repeat("n", 1025): "longer than the limit of 1024 bytes",
		columns + " y d 1\n":                     "line 6: row \"d\" is not declared in ROWS\n    y d 1",
		columns + " y c\n":                       "line 6: expected a name, then one or two pairs",
		columns + " y c 1,5\n":                   `expected a number, found "1,5"`,
		columns + " y c NaN\n":                   `expected a number, found "NaN"`,
		columns + " y c 0x1p2\n":                 `expected a number`,
		columns + " y c inf\n":                   "is infinite",
		columns + " y c 1e999\n":                 "is too large",
		columns + " x c 3\n":                     `a second value for row "c"`,
		columns + " y c 1\n x cost 3\n":          "its lines must be together",
		columns + "RHS\n a c 1\n b cost 1\n":     "a second RHS set is not supported",
		columns + "RHS\n a c 1\n a c 2\n":        "a second value",
		columns + "RHS\n a c -inf\n":             "cannot have an infinite value",
		columns + "RANGES\n a cost 1\n":          "cannot have a range",
		columns + "BOUNDS\n UP b y 1\n":          `column "y" is not declared`,
		columns + "BOUNDS\n UP b x\n":            "expected a number",
		columns + "BOUNDS\n XX b x 1\n":          "expected the bound type",
		columns + "BOUNDS\n LO b x inf\n":        "cannot be +Inf",
		columns + "QUADOBJ\n x x 1\n" + end:      "line 6: section QUADOBJ: quadratic terms are not supported",
		columns + "QCMATRIX c\n x x 1\n" + end:   "quadratic terms",
		columns + end + "NAME q\nQSECTION\n":     "quadratic terms",
	}
}

func TestRead(t *testing.T)        { format.Accepts(t, accepted()) }
func TestReadRefuses(t *testing.T) { format.Refuses(t, refused()) }
func FuzzRead(f *testing.F)        { format.Fuzz(f, accepted(), refused(), acceptedLogic(), refusedLogic()) }

func TestNamesAreThoseWritten(t *testing.T) {
	m := model.New("m")
	m.Add(m.Var("a b", model.Free()).Plus(m.Var("a_b", model.Free())).Le(1)).Named("RHS")
	m.Minimize(model.Const(1))
	columns, rows := mpsfile.Names(m)
	if !slices.Equal(columns, []string{"a_b~0", "a_b", "objective_constant"}) || !slices.Equal(rows, []string{"_RHS"}) {
		t.Errorf("got %q and %q", columns, rows)
	}
}

func TestWriteReportsMistakesAndFailures(t *testing.T) {
	m := model.New("m")
	reader, closed := io.Pipe()
	if err := errors.Join(reader.Close(), format.Write(closed, m)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
	m.Add(model.Const(math.NaN()).Le(1)).Named("bad")
	if err := format.Write(io.Discard, m); err == nil || !strings.Contains(err.Error(), "row bad") {
		t.Errorf("got %v", err)
	}
}

func Example() {
	m := model.New("mix")
	x, y := m.Var("x", model.NonNegative()), m.Var("y", model.Integer(0, 5))
	m.Add(x.PlusTimes(2, y).Between(1, 7.5)).Named("blend")
	m.Maximize(x.PlusTimes(3, y))
	if err := mpsfile.Write(os.Stdout, m, mpsfile.Options{}); err != nil {
		panic(err)
	}
	// Output:
	// NAME          mix FREE
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  objective
	//  G  blend
	// COLUMNS
	//     x         objective 1
	//     x         blend     1
	//     MARKER    'MARKER'                 'INTORG'
	//     y         objective 3
	//     y         blend     2
	//     MARKER    'MARKER'                 'INTEND'
	// RHS
	//     RHS       blend     1
	// RANGES
	//     RNG       blend     6.5
	// BOUNDS
	//  UP BND       y         5
	// ENDATA
}
