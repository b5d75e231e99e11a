package milp_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/milp"
	"example.com/milp/problems"
)

func TestAResultWritesZerosAndOmitsWhatIsUnknown(t *testing.T) {
	result := milp.Result{
		Problem: "tou", Instance: "shop", Method: "sa", Status: milp.Feasible, StopReason: milp.TimeLimit,
		Objective: new(0.0),
		Schedule:  problems.Schedule{{Job: "007", Machine: "M", End: 2}},
	}
	data, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"format":1,"problem":"tou","instance":"shop","method":"sa","seed":0,"seconds":0,` +
		`"status":"feasible","stop_reason":"time_limit",` +
		`"objective":0,"schedule":[{"job":"007","machine":"M","setup_start":0,"start":0,"end":2}]}`
	if string(data) != want {
		t.Errorf("got  %s\nwant %s", data, want)
	}
	var back milp.Result
	if err := json.Unmarshal(data, &back); err != nil || !cmp.Equal(back, result) {
		t.Errorf("read back %+v, %v", back, err)
	}
}

func TestAResultOfALaterFormatIsRefused(t *testing.T) {
	err := json.Unmarshal([]byte(`{"format": 2}`), new(milp.Result))
	if err == nil || !strings.Contains(err.Error(), "later release") {
		t.Errorf("error = %v", err)
	}
}

func TestGap(t *testing.T) {
	for _, c := range []struct{ objective, bound, want *float64 }{
		{new(200.0), new(190.0), new(0.05)},
		{new(-200.0), new(-210.0), new(0.05)},
		{new(0.0), new(-1e-10), new(0.0)},
		{new(0.0), new(-1.0), nil},
		{new(1.0), nil, nil},
	} {
		if diff := cmp.Diff(c.want, milp.Progress{Objective: c.objective, Bound: c.bound}.Gap()); diff != "" {
			t.Error(diff)
		}
	}
}
