package native

import (
	"strings"
	"testing"
)

// Every function of every solver is bound through Bind, so none can take what is refused here.
func TestBindTakesOnlyScalarsAndPointers(t *testing.T) {
	for name, variable := range map[string]any{
		"slice":           new(func(uintptr, []float64)),
		"string":          new(func(string) int32),
		"struct":          new(func(struct{ a, b int64 })),
		"int":             new(func(int)), // whose size is not that of C's
		"returned string": new(func() string),
	} {
		err := Bind("no library", map[string]any{"f": variable})
		if err == nil || !strings.Contains(err.Error(), "neither a scalar of C nor a pointer") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestStringsAndArraysForC(t *testing.T) {
	for _, text := range []string{"", "presolve", "größe"} {
		if got := String(CString(text)); got != text {
			t.Errorf("%q came back as %q", text, got)
		}
	}
	if values := []int32{7}; Array(values) != &values[0] || Array(values[:0]) != nil {
		t.Error("an array must be the address of its first element, or nil if it is empty")
	}
}
