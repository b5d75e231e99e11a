package model_test

import (
	"fmt"
	"runtime"
	"testing"
	"unsafe"
	"weak"

	"example.com/milp/model"
)

func TestEverythingPrintsAsAlgebra(t *testing.T) {
	m := model.New("")
	x, y := m.Var("x", model.Continuous(0, 9)), m.Family("y", model.Binary(), 3).At(2)
	var b model.Builder
	b.Add(-1, y)
	for want, value := range map[string]any{
		"[x y(2)]":               []model.Var{x, y},
		"var#none":               model.Var{},
		"0":                      x.Minus(x),
		"-2.5":                   model.Const(-2.5),
		"-y(2)":                  &b,
		"-y(2) + 1":              y.Not(),
		"3 x - 0.5 y(2) - 4":     x.PlusTimes(-0.5, y).PlusTimes(2, x).PlusConst(-4),
		"1000000 x + 1e-07 y(2)": x.Times(1e6).PlusTimes(1e-7, y),
		"x - y(2) <= -3":         x.PlusConst(3).LeExpr(y),
		"x >= 1e+12":             x.Ge(1e12),
		"1 <= x <= 2":            x.Between(1, 2),
		"c(1): x = 0":            m.Add(x.Eq(0)).Named("c", 1),
		"d: y(2) = 0 -> x <= 0":  m.AddIndicator(x.Le(0), y.Not()).Named("d"),
		"s: SOS1(y(2), x)":       m.AddSOS1([]model.Var{x, y}, 2, 1).Named("s"),
		"e_1: x - y(2) >= 0\ne_2: x + 8 y(2) <= 9": m.AddIf(x.Eq(1), y).Named("e"),
	} {
		if got := fmt.Sprint(value); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	runtime.KeepAlive(m)
}

func ExampleModel_String() {
	m := model.New("furnace")
	on, heat := m.Var("on", model.Binary()), m.Var("heat", model.NonNegative())
	m.AddIndicator(heat.Le(0), on.Not()).Named("cold")
	m.Maximize(heat.Times(1.5).PlusTimes(-40, on))
	fmt.Println(m)
	// Output:
	// maximize -40 on + 1.5 heat
	// cold: on = 0 -> heat <= 0
	// on integer in [0, 1]
	// heat continuous in [0, +Inf]
}

func TestVariablesStaySmallAndLetTheirModelGo(t *testing.T) {
	if size := unsafe.Sizeof(model.Var{}); size != 8 {
		t.Errorf("a Var takes %d bytes", size)
	}
	m := model.New("")
	x, original := m.Var("flow", model.Free()), weak.Make(m)
	clone := m.Clone()
	sum := x.Plus(clone.Var("slack", model.Free()))
	runtime.GC()
	if got := sum.String(); original.Value() != nil || got != "flow + slack" {
		t.Errorf("with a clone alive: got %s, and the original is %p", got, original.Value())
	}
	scope, cloned := clone.Scope(), weak.Make(clone)
	runtime.GC()
	if got := sum.String(); cloned.Value() != nil || got != "flow + slack" || scope.Check(sum) != nil {
		t.Errorf("with a scope alive: got %s, and the clone is %p", got, cloned.Value())
	}
	runtime.GC()
	if got := sum.String(); got != "var#0 + var#1" {
		t.Errorf("with nothing alive: got %s", got)
	}
}
