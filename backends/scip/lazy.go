package scip

import (
	"context"
	"maps"
	"slices"

	"github.com/ebitengine/purego"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/model"
)

// What a constraint handler says of a point.
const (
	resultFeasible   = 4
	resultInfeasible = 5
	resultRowAdded   = 11
)

// lastPriority puts the handler after SCIP's own, so that it sees only points that they accept.
const lastPriority = -9_000_000

// SolveLazy implements [backends.LazySolver], by a constraint handler. Call it through [backends.Live].
func (Backend) SolveLazy(
	ctx context.Context, m *model.Model, separate func([]float64) []backends.Cut, opts backends.Options,
) (*backends.Solution, error) {
	// All of these reason from the rows that SCIP knows as if there were no others.
	params := map[string]string{"presolving/maxrounds": "0", "presolving/maxrestarts": "0", "misc/usesymmetry": "0",
		"misc/allowstrongdualreds": "false", "misc/allowweakdualreds": "false"}
	maps.Copy(params, opts.Params)
	opts.Params = params
	return (&run{ctx: ctx, model: m, opts: opts, separate: separate, cuts: map[int]bool{}}).do()
}

type handlerCallbacks struct{ enforceLP, enforcePseudo, check, lock uintptr }

func (l *library) newHandlerCallbacks() handlerCallbacks {
	answer := func(handler uintptr, work func(*run)) uintptr {
		r := runs.Get(l.handlerHandle(handler))
		work(r)
		if r.err != nil {
			return 0 // SCIP's code for an error
		}
		return uintptr(okay)
	}
	return handlerCallbacks{
		enforceLP: purego.NewCallback(func(_, handler, _, _, _, _ uintptr, result *int32) uintptr {
			return answer(handler, func(r *run) { *result = r.enforce() })
		}),
		enforcePseudo: purego.NewCallback(func(_, handler, _, _, _, _, _ uintptr, result *int32) uintptr {
			return answer(handler, func(r *run) { *result = r.enforce() })
		}),
		check: purego.NewCallback(func(_, handler, _, _, point, _, _, _, _ uintptr, result *int32) uintptr {
			return answer(handler, func(r *run) { *result = r.check(point) })
		}),
		lock: purego.NewCallback(func(_, handler, _ uintptr, kind, positive, negative int32) uintptr {
			return answer(handler, func(r *run) { r.lock(kind, positive+negative) })
		}),
	}
}

func (r *run) includeHandler() {
	if r.separate == nil {
		return
	}
	c, name := r.lib.handlerCallbacks(), native.CString("lazy")
	r.ok(r.lib.includeHandler(r.scip, nil, name, name, lastPriority, lastPriority, -1, 0,
		c.enforceLP, c.enforcePseudo, c.check, c.lock, r.handle))
}

// newCuts leaves out the rows that SCIP has, and that a point keeps by SCIP's own tolerance.
func (r *run) newCuts(point uintptr) []backends.Cut {
	return slices.DeleteFunc(r.separate(r.valuesOf(point)), func(cut backends.Cut) bool { return r.cuts[cut.ID] })
}

func (r *run) check(point uintptr) int32 {
	if len(r.newCuts(point)) > 0 {
		return resultInfeasible
	}
	return resultFeasible
}

func (r *run) enforce() int32 {
	const current = 0 // the point of the node at hand
	result := int32(resultFeasible)
	for _, cut := range r.newCuts(current) {
		r.addRow(cut.Columns, cut.Values, cut.Lower, cut.Upper)
		r.cuts[cut.ID], result = true, resultRowAdded
	}
	return result
}

// lock says that a move of any variable in either direction may break a row.
func (r *run) lock(kind, count int32) {
	for _, v := range r.vars {
		r.ok(r.lib.lockVar(r.scip, v, kind, count, count))
	}
}
