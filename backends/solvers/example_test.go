package solvers_test

import (
	"fmt"

	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
)

func ExampleAll() {
	for _, b := range solvers.All() {
		fmt.Println(b.Name(), "searches on from a start:", backends.AbilitiesOf(b).WarmStart)
	}
	// Output:
	// highs searches on from a start: true
	// scip searches on from a start: true
	// lpsolve searches on from a start: false
	// cbc searches on from a start: true
}
