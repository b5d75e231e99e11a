package lpsolve

import (
	"io"
	"math"
	"sync"

	"github.com/ebitengine/purego"

	"example.com/milp/backends/internal/native"
)

// The events on which lp_solve calls back.
const (
	eventFirstPoint  = 128
	eventBetterPoint = 512
)

var runs native.Handles[run]

type callbackSet struct{ poll, event, log uintptr }

// callbacks are made once, because purego never frees one.
var callbacks = sync.OnceValue(func() callbackSet {
	return callbackSet{
		poll: purego.NewCallback(func(_, handle uintptr) uintptr {
			if runs.Get(handle).shouldStop() {
				return 1
			}
			return 0
		}),
		event: purego.NewCallback(func(_, handle uintptr, _ int32) uintptr {
			runs.Get(handle).improved = true
			return 0
		}),
		log: purego.NewCallback(func(_, handle uintptr, line *byte) uintptr {
			_, _ = io.WriteString(runs.Get(handle).opts.Log, native.String(line))
			return 0
		}),
	}
})

func (r *run) listen(handle uintptr) {
	const silent, normal = 0, 4
	r.lib.setOutputFile(r.lp, native.CString(""))
	r.lib.setVerbosity(r.lp, silent)
	if r.opts.Log != nil {
		r.lib.setVerbosity(r.lp, normal)
		r.lib.setLogCallback(r.lp, callbacks().log, handle)
	}
	// lp_solve's own time limit counts whole seconds, so the poll keeps the time.
	r.lib.setAbortCallback(r.lp, callbacks().poll, handle)
	if r.model.IsMIP() {
		r.lib.setEventCallback(r.lp, callbacks().event, handle, eventFirstPoint|eventBetterPoint)
	}
}

func (r *run) shouldStop() bool {
	r.collectIncumbent()
	r.aborted = r.aborted || r.withinGap || r.ctx.Err() != nil
	return r.aborted
}

// collectIncumbent runs at the poll after an improvement, since lp_solve
// announces a point before it has stored it. It also applies the gap, which
// lp_solve would measure in another way.
func (r *run) collectIncumbent() {
	if !r.improved {
		return
	}
	r.improved, r.incumbent = false, r.point()
	objective := r.model.ObjectiveValue(r.incumbent)
	if r.opts.OnIncumbent != nil {
		r.opts.OnIncumbent(r.mirror.original(r.incumbent), objective)
	}
	r.withinGap = r.rootBound != nil && r.sign*(objective-*r.rootBound) < r.opts.Gap*math.Abs(objective)
}
