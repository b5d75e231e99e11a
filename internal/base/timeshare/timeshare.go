// Package timeshare divides a context's time among a series of solves.
package timeshare

import (
	"context"
	"time"

	"example.com/milp/backends"
)

// First returns the time for the first of some solves, or zero if there is no
// deadline. It is nearly twice the mean, since most finish early and leave
// theirs to the rest.
func First(ctx context.Context, solves int) time.Duration {
	deadline, ok := ctx.Deadline()
	if !ok {
		return 0
	}
	return max(time.Until(deadline)/time.Duration(max(solves, 1)+1)*2, time.Millisecond)
}

// UntilPoint calls solve with a share of the time, and again with longer ones
// for as long as that runs out without a point.
func UntilPoint(
	ctx context.Context, share time.Duration, solve func(limit time.Duration) (*backends.Solution, error),
) (*backends.Solution, error) {
	for ; ; share *= 3 {
		longest := share >= First(ctx, 1)
		s, err := solve(share)
		if err != nil || s.Values != nil || s.Stop != backends.TimeLimit || longest ||
			backends.StopReasonOf(ctx) != backends.Finished {
			return s, err
		}
	}
}
