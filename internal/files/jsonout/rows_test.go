package jsonout

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"example.com/milp/internal/schema"
)

func TestAnObjectKeepsItsOrderAndRefusesWhatJSONCannotHold(t *testing.T) {
	type row struct {
		Job  string  `json:"job,omitempty"`
		Time float64 `json:"time,omitempty"`
		Rush bool    `json:"rush,omitempty"`
	}
	var object Object
	object.Add("z", 1)
	object.Embed(row{Job: "<a>"})
	object.AddTable("none", nil, reflect.ValueOf([]row{}))
	object.AddTable("rows", schema.Of(row{}).Settings, reflect.ValueOf([]row{{`"{`, 1.5, true}, {}}))
	const want = `{"z":1,"job":"<a>","rows":[{"job":"\"{","time":1.5,"rush":true},{}]}`
	if got, err := object.JSON(); err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
	object.Add("due", math.Inf(1))
	if _, err := object.JSON(); err == nil || !strings.Contains(err.Error(), "due is +Inf") {
		t.Errorf("error = %v", err)
	}
}
