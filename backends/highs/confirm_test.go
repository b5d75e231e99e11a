package highs_test

import (
	"math"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
)

// The model chooses between routes that cost 0.009 and 0.019. Started from the
// dearer one, HiGHS 1.15.1 by itself calls that optimal.
func TestAStartThatPresolveRemovesIsNotCalledOptimal(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for sense, sign := range map[model.Sense]float64{model.Minimize: 1, model.Maximize: -1} {
		m, err := modelfile.Read("testdata/routes.lp")
		if err != nil {
			t.Fatal(err)
		}
		m.SetObjective(sense, m.Objective().PlusConst(7).Times(sign))
		const dearerRoute = 3
		m.SetStart(m.VarAt(dearerRoute), 1)
		s, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{Threads: 1, OnBound: func(bound float64) {
			if sign*bound > 7.009+1e-6 {
				t.Errorf("%v: the bound %v cuts off the optimum", sense, bound)
			}
		}})
		if err != nil || s.Status != backends.Optimal || math.Abs(sign**s.Objective-7.009) > 1e-6 {
			t.Errorf("%v: got %+v and %v, want the cheaper route", sense, s, err)
		}
	}
}
