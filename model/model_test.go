package model_test

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
)

func requireText(t *testing.T, m *model.Model, want string) {
	t.Helper()
	if err := m.Err(); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.TrimLeft(want, "\n"), modeltest.Text(m)); diff != "" {
		t.Error(diff)
	}
}

func TestRowsMergeTermsAndMoveConstants(t *testing.T) {
	m := new(model.Model)
	x, y := m.Var("x", model.NonNegative()), m.Var("", model.SemiInteger(2, 5))
	m.Add(x.Plus(y).Plus(x).PlusConst(3).Between(4, 9)).Named("merged", 1, -2)
	m.Add(x.Times(2).GeExpr(y.PlusConst(1)))
	m.Add(x.Minus(x).Ge(1)).Named("cancelled")
	m.Maximize(model.Sum(x, y, x).PlusConst(7))
	requireText(t, m, `
maximize 7
x continuous [0, +Inf] cost 2
x1 semi-integer [2, 5] cost 1
merged(1,-2) [1, 6] 2*x 1*x1
r1 [1, +Inf] 2*x -1*x1
cancelled [1, +Inf]
`)
}

func TestFamilySlicesAndNames(t *testing.T) {
	m := model.New("m")
	m.Var("before", model.Free())
	m.Family("empty", model.Binary(), 3, 0)
	x := m.Family("x", model.Binary(), 2, 3, 2)
	m.SetVarName(x.At(1, 2, 1), "last")
	for want, vars := range map[string][]model.Var{
		"x(1,0,1)":                            {x.At(1, 0, 1)},
		"x(1,2,0) last":                       x.Row(1, 2),
		"x(0,1,0) x(1,1,0)":                   x.Column(1, 0),
		"x(0,0,0) x(0,0,1) x(0,1,0) x(0,1,1)": x.All()[:4],
	} {
		var names []string
		for _, v := range vars {
			names = append(names, m.VarName(v))
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestExpressionsAreSafeToReuse(t *testing.T) {
	m := model.New("m")
	x := m.Family("x", model.Free(), 64).All()
	point := make([]float64, len(x))
	for i := range point {
		point[i] = float64(i)
	}
	var shared model.Expr
	for length := range 32 {
		branches := make([]model.Expr, 4)
		var group sync.WaitGroup
		for i := range branches {
			group.Go(func() { branches[i] = shared.Plus(x[40+i]).Minus(x[i]).Plus(shared) })
		}
		group.Wait()
		sum := float64(length * (length - 1) / 2)
		for _, branch := range branches {
			if got := branch.Value(point); got != 2*sum+40 || shared.Value(point) != sum {
				t.Fatalf("at length %d a branch is %v and the stem %v", length, got, shared.Value(point))
			}
		}
		shared = shared.Plus(x[length])
	}
}

func TestBuilderLeavesEarlierExpressionsAlone(t *testing.T) {
	x := model.New("m").Var("x", model.Free())
	var b model.Builder
	b.Add(2, x)
	first := b.Expr()
	longer := first.Plus(x)
	b.Add(10, &b)
	b.AddConst(100)
	second := b.Expr()
	b.Reset()
	b.Add(5, x)
	at := []float64{1}
	if got := []float64{first.Value(at), longer.Value(at), second.Value(at), b.Expr().Value(at)}; !slices.Equal(got,
		[]float64{2, 3, 122, 5}) {
		t.Errorf("got %v", got)
	}
}

// A sum that copied itself at each step would allocate at each step.
func TestSummingInALoopAllocatesLogarithmically(t *testing.T) {
	x := model.New("m").Family("x", model.Free(), 100_000).All()
	allocations := testing.AllocsPerRun(1, func() {
		var sum model.Expr
		for _, v := range x {
			sum = sum.PlusTimes(2, v)
		}
	})
	if allocations > 100 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestMistakesNameTheirPlace(t *testing.T) {
	foreign, nan, inf := model.New("other").Var("z", model.Binary()), math.NaN(), math.Inf(1)
	type scene struct {
		*model.Model
		x, b model.Var
		f    model.Family
	}
	for want, mistake := range map[string]func(scene){
		"row c(3): the coefficient of x is NaN":      func(s scene) { s.Add(s.x.Times(nan).Le(1)).Named("c", 3) },
		"row r0: the coefficient of x is +Inf":       func(s scene) { s.Add(s.x.Times(1e308).PlusTimes(1e308, s.x).Le(1)) },
		"row c: the upper bound is NaN":              func(s scene) { s.Add(s.x.Le(nan)).Named("c") },
		"row c: the lower bound is +Inf":             func(s scene) { s.Add(s.x.Ge(inf)).Named("c") },
		"row c: a variable belongs to another model": func(s scene) { s.Add(s.x.Plus(foreign).Le(1)).Named("c") },
		"row at: a variable was never created":       func(s scene) { s.Add(s.f.At(0, 2).Le(1)).Named("at") },
		"row short: a variable was never created":    func(s scene) { s.Add(s.f.At(0).Le(1)).Named("short") },
		"row row: a variable was never created":      func(s scene) { s.Add(model.Sum(s.f.Row(-1)...).Le(1)).Named("row") },
		"row column: a variable was never created": func(s scene) {
			s.Add(model.Sum(s.f.Column(0, 0,
				0)...).Le(1)).Named("column")
		},
		"row dot: the constant is NaN": func(s scene) {
			s.Add(model.Dot([]float64{1},
				s.f.All()).Le(1)).Named("dot")
		},
		"objective: a variable belongs to another":     func(s scene) { s.Minimize(foreign) },
		"objective: the constant is NaN":               func(s scene) { s.Minimize(nil) },
		"variable y(1): the lower bound is NaN":        func(s scene) { s.Var("y", model.Continuous(nan, 1), 1) },
		"variable x: the start value is NaN":           func(s scene) { s.SetStart(s.x, nan) },
		"the start has 1 values for 6":                 func(s scene) { s.SetStartPoint([]float64{1}) },
		"setting bounds: a variable belongs":           func(s scene) { s.Fix(foreign, 1) },
		"there is no row 4":                            func(s scene) { s.SetRowBounds(4, 0, 1) },
		"family g: the size -1 is negative":            func(s scene) { s.Family("g", model.Binary(), 2, -1).All() },
		"family g: the model would have over":          func(s scene) { s.Family("g", model.Binary(), 1<<20, 1<<20) },
		"row c: no big-M can be derived, because x":    func(s scene) { s.AddIf(s.x.Le(1), s.b).Named("c") },
		"row c: the condition on x is not binary":      func(s scene) { s.AddIf(s.b.Le(0), s.x).Named("c") },
		"row c: a condition is not binary":             func(s scene) { s.AddIf(s.x.Ge(1), s.b.Times(2)).Named("c") },
		"variable x: its bounds cannot widen":          func(s scene) { s.AddIf(s.x.Ge(1), s.b); s.SetBounds(s.x, -5, 5) },
		"variable top: no big-M can be derived":        func(s scene) { model.Max(s.Model, "top", s.x, s.b) },
		"variable top: there is no least or greatest":  func(s scene) { model.Max[model.Var](s.Model, "top") },
		"variable size: a variable belongs to another": func(s scene) { model.Abs(s.Model, "size", foreign) },
		"variable all: a condition is not binary":      func(s scene) { model.And(s.Model, "all", s.b.Times(-1)) },
		"variable p: no big-M can be derived":          func(s scene) { model.Product(s.Model, "p", s.b, s.x) },
		"variable f: the xs fall from 2 to 1": func(s scene) {
			model.PiecewiseLinear(s.Model, "f", s.x,
				[]float64{2, 1}, []float64{0, 0})
		},
	} {
		m := model.New("m")
		mistake(scene{m, m.Var("x", model.NonNegative()), m.Var("b", model.Binary()), m.Family("f", model.Binary(), 2, 2)})
		m.Add(model.Const(nan).Le(0)).Named("a later mistake")
		if err := m.Clone().Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCloneIsIndependent(t *testing.T) {
	m := model.New("m")
	m.Grow(10, 100)
	x := m.Var("x", model.SemiContinuous(2, 4))
	row := m.Add(x.Le(3)).Named("first")
	clone := m.Clone()
	mine, theirs := m.Var("mine", model.Binary()), clone.Var("theirs", model.Binary())
	m.Add(x.Plus(mine).Ge(1)).Named("of_m")
	clone.Add(x.Times(5).Minus(theirs).Eq(2)).Named("of_clone")
	row.Named("renamed")
	m.Fix(x, 3)
	clone.Relax(x)
	clone.SetRowBounds(row.Index(), 1, 1)
	clone.Minimize(theirs)
	requireText(t, m, `
minimize 0
x continuous [3, 3] cost 0
mine integer [0, 1] cost 0
renamed [-Inf, 3] 1*x
of_m [1, +Inf] 1*x 1*mine
`)
	requireText(t, clone.Clone(), `
minimize 0
x continuous [0, 4] cost 0
theirs integer [0, 1] cost 1
first [1, 1] 1*x
of_clone [2, 2] 5*x -1*theirs
`)
	if clone.Clone().VarAt(0) != x || clone.Clone().VarAt(1) != theirs {
		t.Error("a clone has other handles for its variables")
	}
	clone.Add(mine.Le(1))
	if clone.Err() == nil {
		t.Error("the clone took a variable that was added to the original later")
	}
}

func TestStartValuesAreAbsentUntilSet(t *testing.T) {
	m := model.New("m")
	x := m.Var("x", model.Free())
	if m.StartPoint() != nil {
		t.Error("a start from nowhere")
	}
	m.SetStart(x, 0)
	y := m.Var("y", model.Free())
	if start := m.StartPoint(); x.Value(start) != 0 || !math.IsNaN(y.Value(start)) || !math.IsNaN(x.Value(nil)) {
		t.Errorf("got %v", start)
	}
}

func TestViolations(t *testing.T) {
	m := model.New("m")
	n, s := m.Var("n", model.Integer(0, 5)), m.Var("s", model.SemiContinuous(2, 4))
	m.Add(n.Plus(s).Between(1, 6)).Named("total")
	for want, point := range map[string][]float64{
		"":                                      {1, 0},
		"variable n is 1.5, not a whole number": {1.5, 4 + 1e-7},
		"variable s is 1, below its lower bound 2":                                          {1, 1},
		"variable n is 7, above its upper bound 5; row total is 7, above its upper bound 6": {7, 0},
		"variable s has no value; row total has no value":                                   {1},
	} {
		var lines []string
		for _, violation := range m.Violations(point, 1e-6) {
			lines = append(lines, violation.String())
		}
		if got := strings.Join(lines, "; "); got != want || (m.Check(point, 1e-6) == nil) != (want == "") {
			t.Errorf("at %v got %q, want %q", point, got, want)
		}
	}
}

func TestFromArraysRefusesWhatASolverCouldNotTake(t *testing.T) {
	for want, spoil := range map[string]func(*model.Arrays){
		"":                       func(*model.Arrays) {},
		"differ in length":       func(a *model.Arrays) { a.Cost = nil },
		"RowStart must rise":     func(a *model.Arrays) { a.RowStart[1] = 9 },
		"there is no variable 2": func(a *model.Arrays) { a.Column[0] = 2 },
		"x1 comes twice":         func(a *model.Arrays) { a.Column[0] = 1 },
		"of x0 is NaN":           func(a *model.Arrays) { a.Value[0] = math.NaN() },
		"unknown kind 9":         func(a *model.Arrays) { a.Kind[0] = 9 },
	} {
		m := model.New("m")
		m.Add(model.Sum(m.Family("", model.Binary(), 2).All()...).Le(1))
		arrays := m.Arrays()
		spoil(&arrays)
		rebuilt, err := model.FromArrays(arrays)
		if want == "" {
			requireText(t, rebuilt, modeltest.Text(m))
		} else if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestStats(t *testing.T) {
	m := model.New("m")
	x, on := m.Var("x", model.Continuous(-0.5, 20)), m.Var("on", model.Binary())
	m.Add(x.LeExpr(on.Times(50))).Named("fine")
	m.Minimize(x.Times(3))
	want := model.Stats{
		Name: "m", Sense: "minimize", Variables: 2, Continuous: 1, Binary: 1, Rows: 1, Inequalities: 1, Nonzeros: 2,
		Coefficients: model.Magnitudes{Min: 1, Max: 50}, Costs: model.Magnitudes{Min: 3, Max: 3},
		Bounds: model.Magnitudes{Min: 0.5, Max: 20},
	}
	if diff := cmp.Diff(want, m.Stats()); diff != "" {
		t.Error(diff)
	}
	m.Family("idle", model.Free(), 3)
	m.Add(x.LeExpr(on.Times(1e8))).Named("big")
	m.Add(x.Times(1e-10).Plus(on).Ge(0)).Named("tiny")
	m.Add(x.Minus(x).Ge(1)).Named("empty")
	var places []string
	for _, warning := range m.Stats().Warnings {
		place, _, _ := strings.Cut(warning, ":")
		places = append(places, place)
	}
	if diff := cmp.Diff([]string{"variable idle(0) and 2 more", "row empty", "row big", "row tiny", "row tiny"},
		places); diff != "" {
		t.Error(diff)
	}
}
