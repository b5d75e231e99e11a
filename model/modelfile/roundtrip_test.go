package modelfile_test

import (
	"bytes"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/modelfile"
	"example.com/milp/model/mpsfile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func lpText(m *model.Model) *bytes.Buffer {
	text := new(bytes.Buffer)
	return must(text, lpfile.Write(text, m, lpfile.Options{}))
}

func mpsText(m *model.Model) *bytes.Buffer {
	text := new(bytes.Buffer)
	return must(text, mpsfile.Write(text, m, mpsfile.Options{}))
}

func viaLP(m *model.Model) *model.Model  { return must(lpfile.Read(lpText(m))) }
func viaMPS(m *model.Model) *model.Model { return must(mpsfile.Read(mpsText(m))) }

func write(t *testing.T, name string, m *model.Model, options modelfile.Options) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := modelfile.Write(path, m, options); err != nil {
		t.Fatal(err)
	}
	return path
}

func requireSame(t *testing.T, what string, want, got *model.Model) {
	t.Helper()
	if diff := cmp.Diff(modeltest.Text(want), modeltest.Text(got)); diff != "" {
		t.Fatalf("%s changed the model:\n%s", what, diff)
	}
}

func TestRandomModelsSurviveRoundTripsExactly(t *testing.T) {
	for seed := range uint64(500) {
		m := modeltest.Random(seed, modeltest.Shape{FreeRows: true, AnyMagnitude: true})
		requireSame(t, "LP, MPS, LP", m, viaLP(viaMPS(viaLP(m))))
		requireSame(t, "MPS, LP, MPS", m, viaMPS(viaLP(viaMPS(m))))
		if diff := cmp.Diff(lpText(m).String(), lpText(viaMPS(viaLP(m))).String()); diff != "" {
			t.Fatalf("seed %d: the LP text changed:\n%s", seed, diff)
		}
		ranged := modeltest.Random(seed, modeltest.Shape{RangedRows: true, FreeRows: true, AnyMagnitude: true})
		requireSame(t, "MPS", ranged, viaMPS(ranged))
	}
}

func TestRewrites(t *testing.T) {
	m := model.New("")
	x := m.Var("x", model.Continuous(0, -1))
	m.Add(x.Between(1, 2)).Named("range")
	m.Add(x.Between(4, 3)).Named("crossed")
	m.Maximize(x.PlusConst(-7))
	const start = "maximize 0\nx continuous [0, -1] cost 1\nobjective_constant continuous [1, 1] cost -7\n"
	const end = "crossed_lo [4, +Inf] 1*x\ncrossed_up [-Inf, 3] 1*x\n"
	if diff := cmp.Diff(start+"range_lo [1, +Inf] 1*x\nrange_up [-Inf, 2] 1*x\n"+end,
		modeltest.Text(viaLP(m))); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(start+"range [1, 2] 1*x\n"+end, modeltest.Text(viaMPS(m))); diff != "" {
		t.Error(diff)
	}
	if m.NumVars() != 1 || m.NumRows() != 2 {
		t.Error("writing changed the model")
	}
}

// awkwardNames names each variable and row with a name that troubles some reader. The optimum is
// different if two variables share a name or a row is lost.
func awkwardNames() (m *model.Model, optimum float64) {
	long := strings.Repeat("n", 300)
	names := []string{
		"x", "x", "x~1", "a b", "a_b", "a-b", "a[1]", "a(1)", "", "x8", "r8", long + "1", long + "2", "کار", "ماشین", "\xff",
		"end", "End", "st", "s.t.", "bounds", "free", "min", "MAX", "Maximum", "maxload", "bin", "general", "semi", "sos",
		"subject", "to", "int", "sec",
		"inf", "inflow", "nan", "nancy", "1", "1e5", "e5", "e", "E", ".5", "-1", "+", "0x10", "RHS", "RNG", "BND", "NAME",
		"ENDATA", "RANGES", "OBJSENSE",
		"'MARKER'", "MARKER", "objective", "objective_constant", "$a", "*a", "a:b", "a\nEnd", `a\b`, "a;b", "/*", "a<=1",
		"R1", "(a)", "#1", "S1",
	}
	m = model.New("awkward\nnames")
	objective := model.Const(1)
	for i, name := range names {
		v := m.Var(name, model.Integer(0, 1000))
		m.Add(v.Ge(float64(i) + 1.5)).Named(name)
		objective, optimum = objective.Plus(v), optimum+float64(i+2)
	}
	m.Minimize(objective)
	return m, optimum + 1
}

func TestAnyNamesAreWrittenDistinctlyAndStably(t *testing.T) {
	m, _ := awkwardNames()
	for _, via := range []func(*model.Model) *model.Model{viaLP, viaMPS} {
		read := via(m)
		if read.NumVars() != m.NumVars()+1 || read.NumRows() != m.NumRows() {
			t.Fatalf("got %d variables and %d rows", read.NumVars(), read.NumRows())
		}
		requireSame(t, "writing again", read, via(m))
		requireSame(t, "a second trip", read, via(read))
		// A safe name is never taken from its variable by the safe form of another.
		for _, index := range []int{0, 2, 4, 7} {
			if got, want := read.VarName(read.VarAt(index)), m.VarName(m.VarAt(index)); got != want {
				t.Errorf("%s became %s", want, got)
			}
		}
	}
}

func TestManyEqualNames(t *testing.T) {
	m := model.New("equal")
	for range 20_000 {
		m.Var("x", model.Integer(math.Inf(-1), -1))
	}
	if got := viaMPS(m).NumVars(); got != m.NumVars() {
		t.Errorf("%d variables are left", got)
	}
}
