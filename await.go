package milp

import (
	"context"
	"errors"
	"time"
)

// grace is how long a method or a solver may overrun before it is abandoned.
const grace = 700 * time.Millisecond

// await runs work, and calls tick from time to time, until work returns or
// overruns the end of ctx. tick gets a small share of the time however slow it is.
// Work that stops because ctx ended has not failed.
func await(ctx context.Context, work func() error, tick func()) error {
	done := make(chan error, 1)
	go func() {
		err := work()
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		done <- err
	}()
	const shortestPause = 10 * time.Millisecond
	timer := time.NewTimer(shortestPause)
	defer timer.Stop()
	for {
		select {
		case err := <-done:
			return err
		case <-timer.C:
			began := time.Now()
			tick()
			timer.Reset(max(shortestPause, 20*time.Since(began)))
		case <-ctx.Done():
			select {
			case err := <-done:
				return err
			case <-time.After(grace):
				return nil
			}
		}
	}
}
