package scip

import (
	"fmt"

	"example.com/milp/backends"
)

// A returnCode says how a call went.
type returnCode int32

const okay returnCode = 1

func (code returnCode) String() string {
	cause, known := map[returnCode]string{
		-1:  "it ran out of memory",
		-6:  "its LP solver met numerical trouble",
		-9:  "it met data that it cannot take",
		-16: "its search tree grew too deep",
	}[code]
	if !known {
		return fmt.Sprintf("return code %d", code)
	}
	return cause
}

// A numbering holds the constants that differ between SCIP's major versions. They cannot be asked of
// the library, so a version that is not listed is refused.
type numbering struct {
	outcomes map[int32]outcome // by SCIP's status
	// Masks of the events of a better point, and of a solved LP or node.
	incumbentEvents, boundEvents int64
}

const knownVersions = "8, 9 or 10"

var numberings = map[int32]numbering{8: before10, 9: before10, 10: {
	outcomes: map[int32]outcome{
		1: optimal, 2: infeasible, 3: unbounded, 4: unbounded, 10: interrupted, 11: interrupted,
		20: counted, 21: counted, 22: counted, 23: timedOut, 24: counted, 25: optimal, 26: onTarget, 27: onTarget,
		28: counted, 29: counted, 30: counted,
	},
	incumbentEvents: 0x10000000,
	boundEvents:     0x06700000,
}}

var before10 = numbering{
	outcomes: map[int32]outcome{
		1: interrupted, 2: counted, 3: counted, 4: counted, 5: timedOut, 6: counted, 7: optimal, 8: counted,
		9: counted, 10: counted, 11: optimal, 12: infeasible, 13: unbounded, 14: unbounded, 15: interrupted,
		16: onTarget, 17: onTarget,
	},
	incumbentEvents: 0x04000000,
	boundEvents:     0x01b80000,
}

// An outcome is what one of SCIP's statuses means.
type outcome struct {
	status backends.Status
	stop   backends.StopReason
}

var (
	optimal     = outcome{backends.Optimal, backends.Finished} // or within the gap
	infeasible  = outcome{backends.Infeasible, backends.Finished}
	unbounded   = outcome{backends.Unbounded, backends.Finished}
	onTarget    = outcome{backends.Unknown, backends.Finished}   // limits/primal or limits/dual
	counted     = outcome{backends.Unknown, backends.Iterations} // a limit on nodes, points, restarts or memory
	timedOut    = outcome{backends.Unknown, backends.TimeLimit}
	interrupted = outcome{backends.Unknown, backends.Interrupted}
)
