package schema_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/internal/schema"
)

type step struct {
	Job   string   `json:"job" key:"true"`
	Route string   `json:"route,omitempty" key:"true" default:"1"`
	Time  float64  `json:"time" above:"0"`
	Rate  *float64 `json:"rate,omitempty" min:"1"`
}

type rush struct {
	Job string `json:"job" ref:"steps.job"`
}

type shop struct {
	Mode   string `json:"mode,omitempty" choices:"fast,slow"`
	Steps  []step `json:"steps"`
	Rushes []rush `json:"rushes,omitempty"`
}

func TestValidateNamesEveryFault(t *testing.T) {
	bad := &shop{
		Mode: "quick",
		Steps: []step{
			{Job: "a", Time: 1}, {Job: "a", Route: "1", Time: math.NaN()}, {Job: " ", Time: 1e15},
			{Job: "b", Time: 1, Rate: new(0.0)},
		},
		Rushes: []rush{{"b"}, {"c"}},
	}
	var got []string
	for _, fault := range schema.Validate(bad) {
		got = append(got, fault.Error())
	}
	want := []string{
		`setting mode: found "quick", expected one of fast, slow`,
		`table steps, row 2 (job "a", route "1"), column time: found NaN, expected a number that is above 0`,
		`table steps, row 3 (job " "), column job: found " ", expected a name`,
		`table steps, row 3 (job " "), column time: found 1e+15, expected a number no larger than 1e+12; use a larger unit`,
		`table steps, row 4 (job "b"), column rate: found 0, expected a number that is at least 1`,
		`table steps, row 2 (job "a", route "1"): duplicate of an earlier row, expected one row for each job and route`,
		`table rushes, row 2, column job: found unknown "c", expected a job of table steps`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyRequiredTablesNeedRows(t *testing.T) {
	if faults := schema.Validate(&shop{}); len(faults) != 1 || faults[0].Table != "steps" {
		t.Errorf("faults = %v", faults)
	}
}

func TestNearestSuggestsOnlyWhatIsNear(t *testing.T) {
	known := []string{"setup_mode", "time_unit", "start"}
	for name, want := range map[string]string{"setupmode": "setup_mode", "Time Unit": "time_unit", "customer": ""} {
		if got := schema.Nearest(name, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}
