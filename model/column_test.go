package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/milp/model"
)

func TestAColumnEntersItsRowsAndNoClone(t *testing.T) {
	m := model.New("columns")
	x := m.Var("x", model.NonNegative())
	m.Grow(10, 100) // spare room, which a clone must not come to share
	first, second, third := m.Add(x.Le(1)), m.Add(model.Const(0).Le(2)), m.Add(x.Times(2).Le(3))
	clone := m.Clone()
	vars := m.AddColumns(
		model.Column{Name: "y", Subscripts: []int{7}, Domain: model.Binary(), Cost: 4,
			Entries: []model.Entry{entry(third, 5), entry(first, 1), entry(third, 1), entry(second, 0)}},
		model.Column{Name: "z", Entries: []model.Entry{entry(second, 8), entry(first, 2), entry(first, -2)}},
	)
	clone.AddColumn(model.Column{Entries: []model.Entry{entry(clone.RowAt(0), 9)}})
	a, c := m.Arrays(), clone.Arrays()
	if !slices.Equal(a.RowStart, []int32{0, 2, 3, 5}) || !slices.Equal(a.Column, []int32{0, 1, 2, 0, 1}) ||
		!slices.Equal(a.Value, []float64{1, 1, 8, 2, 6}) || !slices.Equal(a.Cost, []float64{0, 4, 0}) {
		t.Errorf("got %+v", a)
	}
	if !slices.Equal(c.Value, []float64{1, 9, 2}) || m.VarName(vars[0]) != "y(7)" || m.Err() != nil {
		t.Errorf("got the clone %+v, the name %s and %v", c, m.VarName(vars[0]), m.Err())
	}
}

func TestAFaultyColumnIsReported(t *testing.T) {
	for want, column := range map[string]func(row model.Row) model.Column{
		"variable y: an entry's row is missing": func(model.Row) model.Column {
			return model.Column{Name: "y", Entries: []model.Entry{{Coefficient: 1}}}
		},
		"row cap: the coefficient of y is NaN": func(row model.Row) model.Column {
			return model.Column{Name: "y", Entries: []model.Entry{entry(row, math.NaN())}}
		},
		"objective: the coefficient of y is +Inf": func(model.Row) model.Column {
			return model.Column{Name: "y", Cost: math.Inf(1)}
		},
	} {
		m := model.New("faulty")
		m.AddColumn(column(m.Add(model.Const(0).Le(1)).Named("cap")))
		if err := m.Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func entry(row model.Row, coefficient float64) model.Entry {
	return model.Entry{Row: row, Coefficient: coefficient}
}
