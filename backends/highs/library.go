package highs

import (
	"fmt"
	"unsafe"

	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/native"
)

// The oldest HiGHS whose callback data can be read by name. The layout of the
// struct behind it changes between versions.
const (
	oldestVersion = "1.7.1"
	oldestNumber  = 1_007_001
)

// library is the part of the HiGHS C API that is used here.
type library struct {
	path, version string

	create      func() uintptr
	destroy     func(highs uintptr)
	stopWorkers func(wait int32)
	passMIP     func(highs uintptr, columns, rows, nonzeros, format, sense int32, offset float64,
		cost, lower, upper, rowLower, rowUpper *float64, start, index *int32, value *float64, kinds *int32) int32
	setString     func(highs uintptr, name, value *byte) int32
	optionType    func(highs uintptr, name *byte, kind *int32) int32
	setSolution   func(highs uintptr, values, activities, reducedCosts, duals *float64) int32
	setCallback   func(highs, callback, handle uintptr) int32
	startCallback func(highs uintptr, event int32) int32
	callbackItem  func(data uintptr, name *byte) unsafe.Pointer
	run           func(highs uintptr) int32
	modelStatus   func(highs uintptr) int32
	intInfo       func(highs uintptr, name *byte, value *int32) int32
	longInfo      func(highs uintptr, name *byte, value *int64) int32
	floatInfo     func(highs uintptr, name *byte, value *float64) int32
	solution      func(highs uintptr, values, reducedCosts, activities, duals *float64) int32

	stopCallback func(highs uintptr, event int32) int32
	runTime      func(highs uintptr) float64
	setSense     func(highs uintptr, sense int32) int32
	setOffset    func(highs uintptr, offset float64) int32
	addColumns   func(highs uintptr, count int32, cost, lower, upper *float64,
		nonzeros int32, start, index *int32, value *float64) int32
	addRows func(highs uintptr, count int32, lower, upper *float64,
		nonzeros int32, start, index *int32, value *float64) int32
	setCosts     func(highs uintptr, count int32, set *int32, cost *float64) int32
	setBounds    func(highs uintptr, count int32, set *int32, lower, upper *float64) int32
	setRowBounds func(highs uintptr, count int32, set *int32, lower, upper *float64) int32
}

func (l *library) setOption(highs uintptr, name, value string) int32 {
	return l.setString(highs, native.CString(name), native.CString(value))
}

var libraries locate.Finder[library]

func findLibrary() (*library, error) {
	return libraries.Find(locate.Search{
		Solver: "HiGHS",
		Env:    "MILP_HIGHS_LIB",
		Names:  pinnedWheel.Names,
		Dirs:   append(pinnedWheel.LibraryDirs(), locate.LibraryDirs()...),
		Remedy: "run `milp backends install`",
	}, load)
}

func load(path string) (*library, error) {
	version, err := usableVersion(path)
	if err != nil {
		return nil, err
	}
	lib := &library{path: path, version: version}
	return lib, native.Bind(path, map[string]any{
		"Highs_create":                 &lib.create,
		"Highs_destroy":                &lib.destroy,
		"Highs_resetGlobalScheduler":   &lib.stopWorkers,
		"Highs_passMip":                &lib.passMIP,
		"Highs_setStringOptionValue":   &lib.setString,
		"Highs_getOptionType":          &lib.optionType,
		"Highs_setSolution":            &lib.setSolution,
		"Highs_setCallback":            &lib.setCallback,
		"Highs_startCallback":          &lib.startCallback,
		"Highs_getCallbackDataOutItem": &lib.callbackItem,
		"Highs_run":                    &lib.run,
		"Highs_getModelStatus":         &lib.modelStatus,
		"Highs_getIntInfoValue":        &lib.intInfo,
		"Highs_getInt64InfoValue":      &lib.longInfo,
		"Highs_getDoubleInfoValue":     &lib.floatInfo,
		"Highs_getSolution":            &lib.solution,
		"Highs_stopCallback":           &lib.stopCallback,
		"Highs_getRunTime":             &lib.runTime,
		"Highs_changeObjectiveSense":   &lib.setSense,
		"Highs_changeObjectiveOffset":  &lib.setOffset,
		"Highs_addCols":                &lib.addColumns,
		"Highs_addRows":                &lib.addRows,
		"Highs_changeColsCostBySet":    &lib.setCosts,
		"Highs_changeColsBoundsBySet":  &lib.setBounds,
		"Highs_changeRowsBoundsBySet":  &lib.setRowBounds,
	})
}

// usableVersion refuses a library that is not HiGHS, is too old or has the
// wrong integer width, before any array is passed to it.
func usableVersion(path string) (string, error) {
	var major, minor, patch func() int32
	if err := native.Bind(path, map[string]any{
		"Highs_versionMajor": &major, "Highs_versionMinor": &minor, "Highs_versionPatch": &patch,
	}); err != nil {
		return "", fmt.Errorf("not a library of HiGHS %s or later: %w", oldestVersion, err)
	}
	version := fmt.Sprintf("%d.%d.%d", major(), minor(), patch())
	if major()*1_000_000+minor()*1000+patch() < oldestNumber {
		return "", fmt.Errorf("version %s is too old: %s or later is needed", version, oldestVersion)
	}
	var integerSize func(highs uintptr) int32
	if err := native.Bind(path, map[string]any{"Highs_getSizeofHighsInt": &integerSize}); err != nil {
		return "", err
	}
	if size := integerSize(0); size != 4 {
		return "", fmt.Errorf("it was built with %d-byte integers: a build without HIGHSINT64 is needed", size)
	}
	return version, nil
}
