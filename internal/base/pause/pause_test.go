package pause_test

import (
	"sync/atomic"
	"testing"
	"testing/synctest"

	"example.com/milp/internal/base/pause"
)

func TestAShutGateHoldsUpThoseWhoPass(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		gate := pause.Of(pause.With(t.Context(), new(pause.Gate)))
		var passed atomic.Bool
		gate.Pass()
		gate.While(func() {
			go func() { gate.Pass(); passed.Store(true) }()
			synctest.Wait()
			if passed.Load() {
				t.Error("a goroutine passed the shut gate")
			}
		})
		synctest.Wait()
		if !passed.Load() {
			t.Error("a goroutine still waits at the open gate")
		}
	})
}
