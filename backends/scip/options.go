package scip

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
)

const timeLimit = "limits/time"

func (r *run) setOptions() {
	settings := map[string]string{
		"limits/gap":                    fmt.Sprint(r.opts.Gap),
		"randomization/randomseedshift": strconv.Itoa(r.opts.Seed & math.MaxInt32),
		"misc/catchctrlc":               "false",
	}
	if r.opts.Log == nil {
		settings["display/verblevel"] = "0"
	}
	if !r.model.IsMIP() {
		r.keepDuals(settings)
	}
	r.avoidFalseProofs(settings)
	maps.Copy(settings, r.opts.Params)
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if err := r.setOption(name, settings[name]); err != nil {
			r.err = fmt.Errorf("%w: %w", backends.ErrBadOption, err)
			return
		}
	}
}

func (r *run) setOption(name, text string) error {
	const boolType, intType, longType, realType, charType = 0, 1, 2, 3, 4
	key := native.CString(name)
	param := r.lib.param(r.scip, key)
	if param == 0 {
		return fmt.Errorf("SCIP %s has no parameter %q", r.lib.version, name)
	}
	needs := func(what string) error { return fmt.Errorf("%s needs %s, not %q", name, what, text) }
	var code returnCode
	switch r.lib.paramType(param) {
	case boolType:
		value, known := map[string]int32{"false": 0, "0": 0, "true": 1, "1": 1}[strings.ToLower(text)]
		if !known {
			return needs("true or false")
		}
		code = r.lib.setBool(r.scip, key, value)
	case intType:
		value, err := strconv.ParseInt(text, 10, 32)
		if err != nil {
			return needs("a whole number")
		}
		code = r.lib.setInt(r.scip, key, int32(value))
	case longType:
		value, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return needs("a whole number")
		}
		code = r.lib.setLong(r.scip, key, value)
	case realType:
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(value) {
			return needs("a number")
		}
		code = r.lib.setReal(r.scip, key, value)
	case charType:
		if len(text) != 1 {
			return needs("one letter")
		}
		code = r.lib.setChar(r.scip, key, int32(text[0]))
	default:
		code = r.lib.setString(r.scip, key, native.CString(text))
	}
	if code != okay {
		return fmt.Errorf("SCIP refuses %s=%s, which is out of the parameter's range", name, text)
	}
	return nil
}
