package lpfile_test

import (
	"strings"
	"testing"

	"example.com/milp/model"
	"example.com/milp/model/lpfile"
)

const gurobi = "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"

func TestOperatorsInNames(t *testing.T) {
	const name, expression = "read as a name", "read as an expression"
	for _, c := range []struct{ file, dialect, names, warning string }{
		// Subscripts and labels are never in doubt.
		{"min 4 run[mill-a]-run[mill-b] + t(06:00,-1)", "", "run[mill-a] run[mill-b] t(06:00,-1)", ""},
		{"min total-cost: x(1)-x(2) st\n row-1: x(1) >= 1", "", "x(1) x(2)", ""},
		// The writer is known.
		{gurobi + "min 4 lot-1 + 6 lot-2", "", "lot-1 lot-2", ""},
		{gurobi + "min a+b + 2 2025-07-14 + [k] + 1e-05 u<v", "", "a+b 2025-07-14 [k] u<v", ""},
		{gurobi + "min a-b\nSemi-continuous\n a-b", "", "a-b", ""},
		{gurobi + "min x + y + x-y", "", "x y x-y", name},
		{"\\ SCIP STATISTICS\nmin\n Obj: +1 a-b -1 c-d +7", "", "a-b c-d", ""},
		// The writer is known, but someone has added a row.
		{gurobi + "min x + y st\n c: x+y>=2", "", "x y", ""},
		{gurobi + "min x + y st\n c: 3x + 2y >= 2", "", "x y", ""},
		// The rest of the file decides.
		{"min x-y st\n x+y >= 2", "", "x y", ""},
		{"min x + y st\n x-y >= 2", "", "x y", ""},
		{"min x + y st\n x-1 >= 2", "", "x y", expression},
		{"min x + y st\n x-slack = 2", "", "x y slack", expression},
		{"min x-y", "", "x y", expression},
		{"min 4 lot-1 + 6 lot-2", "", "lot-1 lot-2", name},
		{"min mill-a + mill-b", "", "mill-a mill-b", name},
		{"min set-up + z\nbounds\n set-up <= 3", "", "set-up z", name},
		{"min set-up + z\ngenerals\n set-up", "", "set-up z", name},
		// The user decides.
		{"min set-up + z", "gurobi", "set-up z", ""},
		{"min set-up + z", "cplex", "set up z", ""},
		{gurobi + "min 4 lot-1", "CPLEX", "lot", ""},
	} {
		m, warnings, err := lpfile.ReadDialect(strings.NewReader(c.file+"\nEnd"), c.dialect)
		if err != nil {
			t.Errorf("%s\n%v", c.file, err)
			continue
		}
		var names []string
		for index := range m.NumVars() {
			names = append(names, m.VarName(m.VarAt(index)))
		}
		if got := strings.Join(names, " "); got != c.names || !warns(warnings, c.warning) {
			t.Errorf("%s\ngot %s and %q, want %s and %q", c.file, got, warnings, c.names, c.warning)
		}
	}
}

// warns reports whether there is just one warning, which holds want, or none if want is empty.
func warns(warnings []string, want string) bool {
	return len(warnings) == min(1, len(want)) && strings.Contains(strings.Join(warnings, ""), want)
}

func TestUnclearHyphensAreRefused(t *testing.T) {
	format.Refuses(t, map[string]string{
		"min\n set-up + z\nEnd":                        "line 2: a hyphen may be a minus or part of a name: --dialect",
		"min x + y\nbounds\n x-y <= 3\nEnd":            "--dialect gurobi",
		"min a-1 + z\nbounds\n a-1 <= 3\n z 4\nEnd":    "line 4: expected <=",
		"min a-1 + x*y\nEnd":                           "quadratic",
		gurobi + "min a-b + [ 2 x ^2 + x * y ]\nEnd\n": "quadratic",
	})
}

func TestFreeAfterABound(t *testing.T) {
	capped := model.Continuous(model.Free().Lower, 8)
	for _, c := range []struct {
		bounds, dialect string
		want            model.Domain
		warning         string
	}{
		{"x <= 8\n x Free", "", capped, "was kept"},
		{"x <= 8\n x Free", "cbc", capped, ""},
		{"x <= 8\n x Free", "cplex", model.Free(), ""},
		{"1 <= x <= 8\n x free", "", model.Free(), "were dropped"},
		{"x free\n x <= 8", "", capped, ""},
		{"-1e20 <= x <= 1e+20", "", model.Free(), ""},
		{"x <= 9.9e19", "", model.Continuous(0, 9.9e19), ""},
	} {
		m, warnings, err := lpfile.ReadDialect(strings.NewReader("min x\nBounds\n"+c.bounds+"\nEnd"), c.dialect)
		if err != nil {
			t.Fatal(err)
		}
		if got := m.Domain(m.VarAt(0)); got != c.want || !warns(warnings, c.warning) {
			t.Errorf("%q as %q: got %v and %q", c.bounds, c.dialect, got, warnings)
		}
	}
}

func TestAConstantInACommentIsNamed(t *testing.T) {
	_, warnings, err := lpfile.ReadDialect(strings.NewReader("Maximize\n o: + x\n\\* constant term = 7 *\\\nEnd"), "")
	if err != nil || !warns(warnings, `the constant "7"`) {
		t.Errorf("got %q, %v", warnings, err)
	}
}
