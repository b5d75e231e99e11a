// Package stats holds two-sided tests of paired samples, with 95 % confidence intervals.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// tail is the probability outside each end of an interval.
const tail = 0.025

// Test is the outcome of a test. What the sample is too small or too even to give is NaN.
type Test struct {
	// Estimate is the typical difference, and Low and High bound it.
	Estimate, Low, High float64
	Statistic, P        float64
}

func undecided() Test {
	nan := math.NaN()
	return Test{nan, nan, nan, nan, nan}
}

// PairedT tests whether differences have mean 0.
func PairedT(differences []float64) Test {
	test, n := undecided(), float64(len(differences))
	if n == 0 {
		return test
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	test.Estimate = mean
	if n < 2 {
		return test
	}
	standardError := stat.StdErr(deviation, n)
	student := distuv.StudentsT{Sigma: 1, Nu: n - 1}
	margin := student.Quantile(1-tail) * standardError
	test.Low, test.High = mean-margin, mean+margin
	test.Statistic = mean / standardError
	if !math.IsNaN(test.Statistic) {
		test.P = 2 * student.Survival(math.Abs(test.Statistic))
	}
	return test
}
