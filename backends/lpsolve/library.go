package lpsolve

import (
	"fmt"

	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/native"
)

// library is the part of the lp_solve 5.5 API that is used here. Its rows and
// columns count from 1, and row 0 is the objective.
type library struct {
	path, version string

	create           func(rows, columns int32) uintptr
	destroy          func(lp uintptr)
	resize           func(lp uintptr, rows, columns int32) bool
	setRowMode       func(lp uintptr, on bool) bool
	setObjective     func(lp uintptr, count int32, costs *float64, columns *int32) bool
	addRow           func(lp uintptr, count int32, values *float64, columns *int32, relation int32, side float64) bool
	setRange         func(lp uintptr, row int32, width float64) bool
	setBounds        func(lp uintptr, column int32, lower, upper float64) bool
	setInteger       func(lp uintptr, column int32, on bool) bool
	setCutoff        func(lp uintptr, objective float64)
	setSplitLimit    func(lp uintptr, lower float64)
	setDepthLimit    func(lp uintptr, depth int32)
	gap              func(lp uintptr, absolute bool) float64
	presolve         func(lp uintptr) int32
	setVerbosity     func(lp uintptr, level int32)
	setOutputFile    func(lp uintptr, path *byte) bool
	readParams       func(lp uintptr, path, options *byte) bool
	setAbortCallback func(lp, callback, handle uintptr)
	setLogCallback   func(lp, callback, handle uintptr)
	setEventCallback func(lp, callback, handle uintptr, mask int32)
	solve            func(lp uintptr) int32
	statusText       func(lp uintptr, status int32) *byte
	depthLimit       func(lp uintptr) int32
	depthReached     func(lp uintptr) int32
	primal           func(lp uintptr, index int32) float64
	dual             func(lp uintptr, index int32) float64
	basis            func(lp uintptr, list *int32, nonbasic bool) bool
	setBasis         func(lp uintptr, list *int32, nonbasic bool) bool
}

var libraries locate.Finder[library]

func findLibrary() (*library, error) {
	search := locate.Search{
		Solver: "lp_solve",
		Env:    "MILP_LPSOLVE_LIB",
		Names:  locate.LibraryNames("lpsolve55"),
		Remedy: "install the package lp-solve (Debian, Ubuntu) or lp_solve (Homebrew)",
	}
	if cache, err := locate.CacheDir(); err == nil {
		search.Dirs = []string{cache}
	}
	// Debian keeps the library off the loader's path.
	search.Dirs = append(append(search.Dirs, "/usr/lib/lp_solve"), locate.LibraryDirs()...)
	return libraries.Find(search, load)
}

func load(path string) (*library, error) {
	var version func(major, minor, release, build *int32)
	if err := native.Bind(path, map[string]any{"lp_solve_version": &version}); err != nil {
		return nil, fmt.Errorf("not a library of lp_solve 5.5: %w", err)
	}
	var major, minor, release, build int32
	version(&major, &minor, &release, &build)
	lib := &library{path: path, version: fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)}
	if major != 5 || minor != 5 {
		return nil, fmt.Errorf("it is version %s: 5.5 is needed", lib.version)
	}
	return lib, native.Bind(path, map[string]any{
		"make_lp":              &lib.create,
		"delete_lp":            &lib.destroy,
		"resize_lp":            &lib.resize,
		"set_add_rowmode":      &lib.setRowMode,
		"set_obj_fnex":         &lib.setObjective,
		"add_constraintex":     &lib.addRow,
		"set_rh_range":         &lib.setRange,
		"set_bounds":           &lib.setBounds,
		"set_int":              &lib.setInteger,
		"set_obj_bound":        &lib.setCutoff,
		"set_negrange":         &lib.setSplitLimit,
		"set_bb_depthlimit":    &lib.setDepthLimit,
		"get_mip_gap":          &lib.gap,
		"get_presolve":         &lib.presolve,
		"set_verbose":          &lib.setVerbosity,
		"set_outputfile":       &lib.setOutputFile,
		"read_params":          &lib.readParams,
		"put_abortfunc":        &lib.setAbortCallback,
		"put_logfunc":          &lib.setLogCallback,
		"put_msgfunc":          &lib.setEventCallback,
		"solve":                &lib.solve,
		"get_statustext":       &lib.statusText,
		"get_bb_depthlimit":    &lib.depthLimit,
		"get_max_level":        &lib.depthReached,
		"get_var_primalresult": &lib.primal,
		"get_var_dualresult":   &lib.dual,
		"get_basis":            &lib.basis,
		"set_basis":            &lib.setBasis,
	})
}
