package jsonout

import (
	"strings"
	"testing"
)

func TestRowsStayOnOneLineAndTextStaysText(t *testing.T) {
	var out strings.Builder
	err := Write(&out, map[string]any{
		"none": []int{}, "rows": []map[string]any{{"a": `<{"x":[,\`, "b": 1}, {"a": "سفارش"}},
	})
	const want = `{
 "none": [],
 "rows": [
  {"a": "<{\"x\":[,\\", "b": 1},
  {"a": "سفارش"}
 ]
}
`
	if err != nil || out.String() != want {
		t.Errorf("got %s, %v", &out, err)
	}
}
