package stats

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// The expected values are those of ttest_rel and wilcoxon in SciPy 1.17.1.
func TestAgainstSciPy(t *testing.T) {
	for _, c := range []struct {
		name        string
		differences []float64
		want        []float64 // t, its p, its interval, W and its p
	}{
		{
			"small",
			[]float64{
				1.83, -0.5, 1.62, 2.48, 1.68, -1.88, 1.55, 3.06, 1.3,
			},
			[]float64{2.44864883969, 0.0400209761138, 0.0721060702795, 2.40344948528, 8, 0.09765625},
		},
		{
			"small with ties and zeros",
			[]float64{
				2, -2, 0, 3, 3, 5, -1, 4, 0, 6,
			},
			[]float64{2.37170824513, 0.0417918007771, 0.0923815840782, 3.90761841592, 3.5, 0.046875},
		},
		{
			"medium",
			[]float64{
				0.746, 1.222, 0.73, -0.903, 1.305, 0.846, -0.137, 0.981, 0.765, 0.694, 0.428, 0.947, -0.336, 0.237,
				-0.082, 0.999, 0.44, 0.108, -0.382, 0.143, 0.408, 0.124, 1.694, 1.407,
			},
			[]float64{4.01193893516, 0.000546106592138, 0.249937294603, 0.782062705397, 37, 0.000649809837341},
		},
		{
			"medium with ties",
			[]float64{
				3, 5, -3, 3, -1, 1, 5, -1, 3, -2, -1, 5, 0, 1,
				-1, -2, 0, 2, 1, 3,
			},
			[]float64{1.89269652302, 0.0737345415207, -0.111134513852, 2.21113451385, 47, 0.0903341685152},
		},
		{
			"large",
			[]float64{
				1.743, 0.347, 0.363, -0.814, -1.948, -0.133, -0.191, -1.527, -0.983, -0.372, -1.245, -0.398, -0.205, -0.264,
				-0.806, 0.294, 0.591, 0.021, -1.118, 0.432, -0.801, 0.579, -1.372, 0.614, -0.32, -1.549, -0.614, -0.246,
				-0.027, -1.282, -1.407, -0.1, -0.767, -0.064, 0.46, -1.949, -0.046, 0.925, -0.598, -1.111, 0.452, -0.047,
				0.596, -0.645, -1.782, -0.41, -0.746, 0.475, -0.106, -1.931, -1.495, 0.584, 0.38, -0.94, -0.301, 0.146,
			},
			[]float64{-3.54661077313, 0.00080622948834, -0.605286616933, -0.168213383067, 415.5, 0.00180791020889},
		},
	} {
		student, ranks := PairedT(c.differences), Wilcoxon(c.differences)
		got := []float64{student.Statistic, student.P, student.Low, student.High, ranks.Statistic, ranks.P}
		if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

// Just inside its interval the test must accept a shift, and just outside reject it.
func TestTheRankIntervalInvertsTheTest(t *testing.T) {
	differences := []float64{1.83, -0.5, 1.62, 2.48, 1.68, -1.88, 1.55, 3.06, 1.3, 0.77, 0.21}
	pAfter := func(shift float64) float64 {
		var shifted []float64
		for _, d := range differences {
			shifted = append(shifted, d-shift)
		}
		return Wilcoxon(shifted).P
	}
	test := Wilcoxon(differences)
	if pAfter(test.Low-1e-6) > 0.05 || pAfter(test.Low+1e-6) <= 0.05 || pAfter(test.High+1e-6) > 0.05 ||
		pAfter(test.High-1e-6) <= 0.05 {
		t.Errorf("the interval %v to %v is not where the test changes its mind", test.Low, test.High)
	}
}

func TestEqualSamplesDecideNothing(t *testing.T) {
	for _, test := range []Test{PairedT([]float64{0, 0, 0}), Wilcoxon([]float64{0, 0, 0}), PairedT([]float64{0})} {
		if test.Estimate != 0 || !math.IsNaN(test.P) {
			t.Errorf("got %+v", test)
		}
	}
}
