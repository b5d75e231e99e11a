package scip

import (
	"io"
	"sync"

	"github.com/ebitengine/purego"

	"example.com/milp/backends/internal/native"
)

var runs native.Handles[run]

// The callbacks are made once, because purego never frees one.
var (
	incumbentCallback = eventCallback((*run).onIncumbent)
	boundCallback     = eventCallback((*run).onBound)
)

func eventCallback(react func(*run)) func() uintptr {
	return sync.OnceValue(func() uintptr {
		return purego.NewCallback(func(_, _, _, handle uintptr) uintptr {
			react(runs.Get(handle))
			return uintptr(okay)
		})
	})
}

// redirectLog keeps SCIP off stdout.
func (r *run) redirectLog() {
	var log uintptr
	write := r.lib.logCallback()
	if r.ok(r.lib.createLog(&log, 1, nil, 0, write, write, write, 0, r.handle)) {
		r.ok(r.lib.setLog(r.scip, log))
		r.ok(r.lib.releaseLog(&log))
	}
}

func (l *library) newLogCallback() uintptr {
	return purego.NewCallback(func(log, _ uintptr, text *byte) uintptr {
		if r := runs.Get(l.logHandle(log)); r.opts.Log != nil {
			_, _ = io.WriteString(r.opts.Log, native.String(text))
		}
		return 0
	})
}

// listen transforms the problem, since only SCIP's working copy of it has events.
func (r *run) listen() {
	incumbents, bounds := r.listener("incumbents", incumbentCallback()), r.listener("bounds", boundCallback())
	if !r.ok(r.lib.transform(r.scip)) {
		return
	}
	if r.opts.OnIncumbent != nil {
		r.ok(r.lib.catchEvents(r.scip, r.lib.incumbentEvents, incumbents, r.handle, nil))
	}
	if r.opts.OnBound != nil {
		r.ok(r.lib.catchEvents(r.scip, r.lib.boundEvents, bounds, r.handle, nil))
	}
}

func (r *run) listener(name string, callback uintptr) (listener uintptr) {
	r.ok(r.lib.includeListener(r.scip, &listener, native.CString(name), native.CString(name), callback, 0))
	return listener
}

func (r *run) onIncumbent() {
	point := r.lib.bestPoint(r.scip)
	r.opts.OnIncumbent(r.valuesOf(point), r.lib.objective(r.scip, point))
}

func (r *run) onBound() {
	if bound := r.bound(); bound != nil && (r.lastBound == nil || *bound != *r.lastBound) {
		r.lastBound = bound
		r.opts.OnBound(*bound)
	}
}
