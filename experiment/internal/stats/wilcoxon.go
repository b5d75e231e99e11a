package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// The largest samples whose p-value is exact, as in SciPy.
const (
	mostExact         = 50
	mostExactWithTies = 13
)

// Wilcoxon is the signed-rank test of whether differences are symmetric about 0.
// It drops zeros, as Wilcoxon did. The estimate is Hodges and Lehmann's.
func Wilcoxon(differences []float64) Test {
	test := undecided()
	if len(differences) == 0 {
		return test
	}
	test.Estimate, test.Low, test.High = hodgesLehmann(differences)
	nonzero := slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	if len(nonzero) == 0 {
		return test
	}
	slices.SortFunc(nonzero, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	ranks, tied := doubledRanks(nonzero)
	var positive, total int
	var variance float64
	for i, rank := range ranks {
		total += rank
		variance += float64(rank*rank) / 4
		if nonzero[i] > 0 {
			positive += rank
		}
	}
	lesser := min(positive, total-positive)
	test.Statistic = float64(lesser) / 2
	n := len(differences)
	if n <= mostExactWithTies || n <= mostExact && !tied && len(nonzero) == n {
		test.P = min(1, 2*signedRankCDF(ranks)[lesser])
	} else {
		test.P = 2 * distuv.UnitNormal.CDF((float64(lesser)-float64(total)/2)/math.Sqrt(variance))
	}
	return test
}

// doubledRanks ranks values sorted by size. Doubling keeps the mean rank of a tie whole.
func doubledRanks(sorted []float64) (ranks []int, tied bool) {
	for from := 0; from < len(sorted); {
		to := from + 1
		for to < len(sorted) && math.Abs(sorted[to]) == math.Abs(sorted[from]) {
			to, tied = to+1, true
		}
		ranks = append(ranks, slices.Repeat([]int{from + 1 + to}, to-from)...)
		from = to
	}
	return ranks, tied
}

// signedRankCDF gives, for each sum, the chance that a random subset of ranks sums to no more.
func signedRankCDF(ranks []int) []float64 {
	chance := []float64{1}
	for _, rank := range ranks {
		next := make([]float64, len(chance)+rank)
		for sum, p := range chance {
			next[sum] += p / 2
			next[sum+rank] += p / 2
		}
		chance = next
	}
	for sum := 1; sum < len(chance); sum++ {
		chance[sum] += chance[sum-1]
	}
	return chance
}

// hodgesLehmann gives the median of the means of all pairs, and Tukey's interval around it.
func hodgesLehmann(differences []float64) (estimate, low, high float64) {
	var means []float64
	for i, a := range differences {
		for _, b := range differences[i:] {
			means = append(means, (a+b)/2)
		}
	}
	slices.Sort(means)
	last := len(means) - 1
	estimate = (means[last/2] + means[(last+1)/2]) / 2
	trimmed := criticalSum(len(differences))
	if trimmed < 0 {
		return estimate, math.NaN(), math.NaN()
	}
	return estimate, means[trimmed], means[last-trimmed]
}

// criticalSum is the largest rank sum that the test rejects, or -1 if n is too small to reject any.
func criticalSum(n int) int {
	if size := float64(n); n > mostExact {
		return int(size*(size+1)/4 + distuv.UnitNormal.Quantile(tail)*math.Sqrt(size*(size+1)*(2*size+1)/24))
	}
	ranks := make([]int, n)
	for i := range ranks {
		ranks[i] = i + 1
	}
	return slices.IndexFunc(signedRankCDF(ranks), func(p float64) bool { return p > tail }) - 1
}
