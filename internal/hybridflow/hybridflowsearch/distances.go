package hybridflowsearch

import (
	"math/bits"

	"example.com/milp/internal/base/splitmix"
)

// drawOffset is 0 half of the time, and each larger size half as often as the one before.
func drawOffset(random *splitmix.Source) int {
	x := random.Uint64()
	return bits.TrailingZeros64(x) * (1 - int(x>>63)*2)
}

// drawStep is like drawOffset but never 0, and now and then reaches anywhere within n.
func drawStep(random *splitmix.Source, n int) int {
	x := random.Uint64()
	size := 1 + bits.TrailingZeros64(x)
	if x>>60&7 < longStepEighths {
		size = 1 + random.IntN(1+random.IntN(n))
	}
	return size * (1 - int(x>>63)*2)
}
