package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/milp/model"
)

func TestSetsAllowExactlyWhatTheySay(t *testing.T) {
	for setType := 1; setType <= 2; setType++ {
		m := model.New("")
		x := m.Family("x", model.Integer(-1, 2), 4).All()
		[]func([]model.Var, ...float64) model.Set{m.AddSOS1, m.AddSOS2}[setType-1](x, 30, 10, 40, 20)
		eachPoint(m, x, func(point []float64) {
			var places []int
			for place, index := range []int{1, 3, 0, 2} {
				if point[index] != 0 {
					places = append(places, place)
				}
			}
			want := len(places) == 0 || places[len(places)-1]-places[0] < setType
			if err := m.Check(point, 1e-9); (err == nil) != want {
				t.Errorf("SOS%d at %v: %v", setType, point, err)
			}
		})
	}
}

func TestAConditionalRowBindsOnlyOnItsCondition(t *testing.T) {
	m := model.New("")
	x, y := m.Var("x", model.Free()), m.Var("y", model.Binary())
	m.AddIndicator(x.Ge(3), y).Named("on")
	m.AddIndicator(x.Eq(0), y.Not()).Named("off")
	for point, want := range map[[2]float64]string{
		{3, 1}: "[]", {0, 0}: "[]",
		{0, 1}:        "[row on is 0, below its lower bound 3]",
		{0, 1 - 1e-7}: "[row on is 0, below its lower bound 3]",
		{4, 0}:        "[row off is 4, above its upper bound 0]",
	} {
		if got := fmt.Sprint(m.Violations(point[:], 1e-6)); got != want {
			t.Errorf("at %v: got %s, want %s", point, got, want)
		}
	}
}

func TestMistakesInSetsAndIndicatorsNameTheirPlace(t *testing.T) {
	foreign := model.New("").Var("z", model.Binary())
	type builder = func(m *model.Model, x, y model.Var)
	for want, build := range map[string]builder{
		"set s(1): x comes twice": func(m *model.Model, x, _ model.Var) {
			m.AddSOS1([]model.Var{x, x}).Named("s", 1)
		},
		"set set0: there are 1 weights for 2": func(m *model.Model, x, y model.Var) { m.AddSOS1([]model.Var{x, y}, 1) },
		"no order: x has 1 and y has 1":       func(m *model.Model, x, y model.Var) { m.AddSOS2([]model.Var{x, y}, 1, 1) },
		"the weight of x is NaN":              func(m *model.Model, x, _ model.Var) { m.AddSOS2([]model.Var{x}, math.NaN()) },
		"set set0: a variable belongs to":     func(m *model.Model, _, _ model.Var) { m.AddSOS2([]model.Var{foreign}) },
		"row c: the condition on x is not":    func(m *model.Model, x, y model.Var) { m.AddIndicator(y.Le(0), x).Named("c") },
		"row r0: a variable belongs to":       func(m *model.Model, x, _ model.Var) { m.AddIndicator(x.Le(0), foreign) },
		"one binary variable or its Not":      func(m *model.Model, x, y model.Var) { m.AddIndicator(x.Le(0), y.Times(2)) },
		"there is no row 3":                   func(m *model.Model, _, y model.Var) { m.SetIndicator(3, y) },
		"variable y: its bounds cannot widen": func(m *model.Model, x, y model.Var) {
			m.AddIndicator(x.Le(0), y)
			m.SetBounds(y, 0, 2)
		},
	} {
		m := model.New("")
		build(m, m.Var("x", model.Free()), m.Var("y", model.Binary()))
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// logicText prints the rows and the sets of a model.
func logicText(m *model.Model) string {
	var lines []string
	for row := range m.NumRows() {
		lines = append(lines, m.RowAt(row).String())
	}
	for index := range m.NumSets() {
		lines = append(lines, m.SetAt(index).String())
	}
	return strings.Join(lines, "; ")
}

func TestClonesAndArraysKeepTheirOwnSetsAndIndicators(t *testing.T) {
	m := model.New("")
	x := m.Family("", model.Binary(), 3).All()
	m.Add(x[0].Le(0))
	m.AddIndicator(x[0].Ge(1), x[1])
	m.AddSOS2(x)
	const want = "r0: x0 <= 0; r1: x1 = 1 -> x0 >= 1; set0: SOS2(x0, x1, x2)"

	changed, relaxed := m.Clone(), m.Clone()
	changed.SetIndicator(1, x[2].Not())
	changed.SetIndicator(0, x[2])
	changed.AddSOS1(x[:2])
	changed.SetAt(0).Named("first")
	relaxed.Fix(x[1], 1)
	relaxed.RelaxLogic()
	got := []string{logicText(m), logicText(must(model.FromArrays(m.Arrays()))), logicText(changed), logicText(relaxed)}
	if !slices.Equal(got, []string{want, want,
		"r0: x2 = 1 -> x0 <= 0; r1: x2 = 0 -> x0 >= 1; first: SOS2(x0, x1, x2); set1: SOS1(x0, x1)",
		"r0: x0 <= 0; r1: x0 >= 1"}) {
		t.Errorf("got %q", got)
	}
	if s := changed.Stats(); s.Indicators != 2 || s.SOS1 != 1 || s.SOS2 != 1 || s.Warnings != nil {
		t.Errorf("got %+v", s)
	}
}

func TestFromArraysRefusesFaultySetsAndIndicators(t *testing.T) {
	m := model.New("")
	m.Add(m.Var("y", model.Binary()).LeExpr(m.Var("x", model.Free())))
	for want, spoil := range map[string]func(*model.Arrays){
		"in rising order":  func(a *model.Arrays) { a.Indicators = []model.Indicator{{Row: 1}} },
		"and 0 or 1":       func(a *model.Arrays) { a.Indicators = []model.Indicator{{Value: 2}} },
		"x1 is not binary": func(a *model.Arrays) { a.Indicators = []model.Indicator{{Column: 1}} },
		"its type is 3":    func(a *model.Arrays) { a.Sets = []model.SOS{{Type: 3}} },
		"no variable 2": func(a *model.Arrays) {
			a.Sets = []model.SOS{{Type: 1, Columns: []int32{2}, Weights: []float64{1}}}
		},
	} {
		a := m.Arrays()
		spoil(&a)
		if _, err := model.FromArrays(a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
