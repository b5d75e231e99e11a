package solve

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"
)

const (
	// grace is how long a method or a solver may overrun before it is abandoned. With
	// the writing of a result, Ctrl-C then still takes under a second.
	grace = 700 * time.Millisecond
	// shortestPause between ticks is too short for a person to notice.
	shortestPause = 10 * time.Millisecond
	// pauseFactor keeps ticks to about a twentieth of one core.
	pauseFactor = 20
)

// await runs work, and calls tick from time to time, until work returns or
// overruns the end of ctx. tick gets a small share of the time however slow it is.
// Work that stops because ctx ended has not failed. A panic becomes an error,
// since no caller could recover it on this goroutine.
func await(ctx context.Context, work func() error, tick func()) error {
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		err := work()
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		done <- err
	}()
	timer := time.NewTimer(shortestPause)
	defer timer.Stop()
	for {
		select {
		case err := <-done:
			return err
		case <-timer.C:
			began := time.Now()
			tick()
			timer.Reset(max(shortestPause, pauseFactor*time.Since(began)))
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
