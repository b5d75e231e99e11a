package scip

import (
	"slices"

	"example.com/milp/model"
)

// avoidFalseProofs turns off the parts of SCIP that are known to cut off optima of models like this one.
func (r *run) avoidFalseProofs(settings map[string]string) {
	a := r.model.Arrays()
	// SCIP 10 makes invalid rounding cuts from a bound by a general integer on a continuous variable that it
	// has found to be whole. Without this upgrade it sees no such bounds.
	if r.lib.major == 10 && hasGeneralInteger(&a) {
		settings["constraints/linear/upgrade/varbound"] = "false"
	}
	// The cut that divides each member of a set by its bound is invalid once an upper bound falls below 0.
	if hasNegativeMember(&a) {
		settings["constraints/SOS1/boundcutsfreq"] = "-1"
	}
}

func hasGeneralInteger(a *model.Arrays) bool {
	for index := range a.Kind {
		if kindOf(a.Domain(index)) == integer {
			return true
		}
	}
	return false
}

func hasNegativeMember(a *model.Arrays) bool {
	return slices.ContainsFunc(a.Sets, func(set model.SOS) bool {
		return slices.ContainsFunc(set.Columns, func(column int32) bool { return a.Lower[column] < 0 })
	})
}
