package mpsfile_test

import (
	"strings"
	"testing"

	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/mpsfile"
)

func TestDialects(t *testing.T) {
	const (
		lpSolve  = "*<meta creator='lp_solve v5.5'>\n"
		wasMax   = "*<meta origsense='MAX'>\n"
		glpk     = "* Problem:    k\n* Non-zeros:  4\n"
		constant = "ROWS\n N o\nCOLUMNS\n x o 1\nRHS\n r o 100\n"
		marked   = "ROWS\n N o\nCOLUMNS\n m 'MARKER' 'INTORG'\n x o 1\n m 'MARKER' 'INTEND'\n"
		semi     = marked + "BOUNDS\n SC b x 9\n"
	)
	for _, c := range []struct{ file, dialect, want, warning string }{
		{constant, "", "minimize -100", ""},
		{constant, "lp_solve", "minimize 100", ""},
		{lpSolve + constant, "", "minimize 100", "as lp_solve means it"},
		{lpSolve + constant, "cplex", "minimize -100", ""},
		{lpSolve + wasMax + "OBJSENSE\n MAX\n" + constant, "", "maximize -100", ""},
		{lpSolve + wasMax + constant, "lpsolve", "minimize 100", "minus the original's"},
		{glpk + constant, "", "minimize 100", "as glpk means it"},
		{marked, "", "x integer [0, 1]", ""},
		{lpSolve + marked, "", "x integer [0, +Inf]", ""},
		{semi, "", "x semi-continuous [0, 9]", "--dialect gurobi"},
		{semi, "highs", "x semi-continuous [0, 9]", ""},
		{"* ENCODING=ISO-8859-1\n" + semi, "", "x semi-integer [0, 9]", ""},
		{marked + "BOUNDS\n LI b x -10E20\n UI b x 1e20\n", "", "x integer [-Inf, +Inf]", ""},
		{"ROWS\n L c\nCOLUMNS\nRHS\n r c 1e6\nRANGES\n r c 1e20\n", "", "c [-Inf, 1e+06]", ""},
	} {
		m, warnings, err := mpsfile.ReadDialect(strings.NewReader(c.file+"ENDATA\n"), c.dialect)
		if err != nil {
			t.Fatalf("%s%v", c.file, err)
		}
		if got := modeltest.Text(m); !strings.Contains(got, c.want) || len(warnings) != min(1, len(c.warning)) ||
			!strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%sas %q: got %s and %q", c.file, c.dialect, got, warnings)
		}
	}
	if _, _, err := mpsfile.ReadDialect(strings.NewReader(""), "excel"); err == nil {
		t.Error("an unknown dialect was taken")
	}
}

func TestFixedColumnsMayCountCharacters(t *testing.T) {
	format.Accepts(t, map[string]string{
		"ROWS\n N  o\nCOLUMNS\n    größe äü  o                    1\nENDATA\n": "minimize 0\n" +
			"größe äü continuous [0, +Inf] cost 1\n",
	})
}
