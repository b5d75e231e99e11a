package highs

import (
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"example.com/milp/backends/internal/native"
)

// The events on which HiGHS calls back. Only the polls can stop it.
const (
	eventLog         = 0
	eventSimplexPoll = 1
	eventBarrierPoll = 2
	eventIncumbent   = 4
	eventMIPPoll     = 6
)

var runs native.Handles[run]

// callback is made once, because purego never frees one.
var callback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(event int32, message *byte, data uintptr, stop *int32, handle uintptr) uintptr {
		runs.Get(handle).onEvent(event, message, data, stop)
		return 0
	})
})

func (r *run) needsLog() bool { return r.opts.Log != nil || r.hasStart() }

func (r *run) listen(handle uintptr) {
	r.lib.setOption(r.highs, "log_to_console", "false")
	// Older versions call back with the log only if it also goes to a file, and one crashes when it does.
	if r.needsLog() && r.lib.version != "1.11.0" {
		r.lib.setOption(r.highs, "log_file", os.DevNull)
	}
	r.lib.setCallback(r.highs, callback(), handle)
	for _, event := range []int32{eventLog, eventSimplexPoll, eventBarrierPoll, eventIncumbent, eventMIPPoll} {
		r.lib.startCallback(r.highs, event)
	}
}

func (r *run) onEvent(event int32, message *byte, data uintptr, stop *int32) {
	switch event {
	case eventLog:
		r.onLog(native.String(message))
		return
	case eventIncumbent:
		r.onIncumbent(data)
		return
	case eventMIPPoll:
		r.onBound(data)
	}
	if stop == nil {
		return
	}
	*stop = 0 // it may still be set from the instance's last solve
	if r.ctx.Err() != nil {
		*stop = 1
	}
}

func (r *run) onLog(line string) {
	if complaint, ok := strings.CutPrefix(line, "ERROR:"); ok && r.complaint == "" {
		r.complaint = strings.TrimSpace(complaint)
	}
	if r.startStands {
		r.noteStep(line)
	}
	if r.opts.Log != nil {
		_, _ = io.WriteString(r.opts.Log, line)
	}
}

// item returns the number or array of that name in a callback's data, or nil.
func (r *run) item(data uintptr, name string) *float64 {
	return (*float64)(r.lib.callbackItem(data, native.CString(name)))
}

func (r *run) onIncumbent(data uintptr) {
	values := r.item(data, "mip_solution")
	objective := r.item(data, "objective_function_value")
	if objective != nil && r.gainOnStart(*objective) > r.margin() {
		r.startStands = false
	}
	if r.opts.OnIncumbent != nil && values != nil && objective != nil {
		r.opts.OnIncumbent(slices.Clone(unsafe.Slice(values, r.model.NumVars())), *objective)
	}
}

func (r *run) onBound(data uintptr) {
	bound := r.item(data, "mip_dual_bound")
	if r.opts.OnBound == nil || bound == nil || math.IsInf(*bound, 0) || r.doubts(*bound) ||
		r.lastBound != nil && *r.lastBound == *bound {
		return
	}
	r.lastBound = new(*bound)
	r.opts.OnBound(*bound)
}
