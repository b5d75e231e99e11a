package model_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/milp/model"
)

func TestNamesTakeAnySubscripts(t *testing.T) {
	type step struct {
		job   string
		index int
	}
	type shift struct {
		day    time.Weekday
		length time.Duration
	}
	for want, got := range map[string]string{
		"x":             model.Name("x"),
		"x(J2,3)":       model.Name("x", "J2", 3),
		"x(J2,3,M1)":    model.Name("x", model.PairOf(step{"J2", 3}, "M1")),
		"x(1,2,Monday)": model.Name("x", [2]int{1, 2}, time.Monday),
		"x(a,May)":      model.Name("x", model.Pair[any, time.Month]{First: "a", Second: time.May}),
		"x(Friday,1s)":  model.Name("x", shift{time.Friday, time.Second}),
		"x(,nil,0.5)":   model.Name("x", "", nil, 0.5),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestKeyedFamilies(t *testing.T) {
	type arc struct{ from, to string }
	m := model.New("")
	length := map[arc]float64{{"b", "c"}: 2, {"a", "b"}: 1, {"a", "c"}: 4}
	flow := model.VarsFunc(m, "flow", []arc{{"b", "c"}, {"a", "b"}, {"a", "c"}},
		func(a arc) model.Domain { return model.Continuous(0, length[a]) })
	leaving := model.GroupBy(flow, func(a arc) string { return a.from })
	rows := model.Rows(m, "leave", []string{"a", "c"},
		func(node string) model.Constraint { return model.Sum(leaving[node]...).Le(1) })
	got := fmt.Sprintln(flow.Len(), flow.Keys(), flow.Has(arc{"c", "a"}), m.Domain(flow.At(arc{"a", "c"})).Upper,
		flow.Where(func(a arc) bool { return a.to == "c" }),
		model.Weighted(flow, func(a arc) float64 { return length[a] }), rows.All(), rows.At("b").Index(), m.Err(),
		model.Pairs([]string{"p", "q"}, []int{1, 2}))
	want := "3 [{b c} {a b} {a c}] false 4 [flow(b,c) flow(a,c)] 2 flow(b,c) + flow(a,b) + 4 flow(a,c) " +
		"[leave(a): flow(a,b) + flow(a,c) <= 1 leave(c): 0 <= 1] -1 <nil> [{p 1} {p 2} {q 1} {q 2}]\n"
	if got != want {
		t.Errorf(" got %swant %s", got, want)
	}

	m.Add(flow.At(arc{"c", "a"}).Le(1)).Named("back")
	if err := m.Err(); err == nil || !strings.HasPrefix(err.Error(), "row back: ") {
		t.Errorf("for a missing key: %v", err)
	}
	m = model.New("")
	model.Vars(m, "x", model.Binary(), []string{"a", "a"})
	if err := m.Err(); err == nil || !strings.Contains(err.Error(), "x(a) comes twice") {
		t.Errorf("for a repeated key: %v", err)
	}
}

func TestLookUpFollowsTheModel(t *testing.T) {
	var m model.Model
	want := func(m *model.Model, name string, want model.Var) {
		t.Helper()
		if got, found := m.VarNamed(name); got != want || found != (want != model.Var{}) {
			t.Errorf("%s: got %v and %v, want %v", name, got, found, want)
		}
	}
	want(&m, "x", model.Var{})
	x, first, second := m.Family("x", model.Binary(), 2, 3), m.Var("y", model.Free()), m.Var("y", model.Free())
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() { want(&m, "x(1,2)", x.At(1, 2)) })
	}
	readers.Wait()
	want(&m, "y", first)
	clone := m.Clone()
	m.SetVarName(first, "z")
	want(&m, "y", second)
	want(&m, "z", first)
	want(&m, "late", m.Var("late", model.Free()))
	want(clone, "y", first)
	want(clone, "late", model.Var{})

	row := m.Add(first.Le(1))
	if got, _ := m.RowNamed("r0"); got != row {
		t.Errorf("got %v", got)
	}
	row.Named("cap", 1)
	_, stale := m.RowNamed("r0")
	if got, _ := m.RowNamed("cap(1)"); got != row || stale {
		t.Errorf("got %v and %v", got, stale)
	}
}
