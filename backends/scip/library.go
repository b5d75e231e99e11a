package scip

import (
	"fmt"
	"sync"

	"example.com/milp/backends/internal/locate"
	"example.com/milp/backends/internal/native"
)

// library is the part of the SCIP C API that is used here. An int32 stands for SCIP's Boolean too.
type library struct {
	path, version string
	major         int32
	numbering
	logCallback      func() uintptr
	handlerCallbacks func() handlerCallbacks

	create         func(scip *uintptr) returnCode
	free           func(scip *uintptr) returnCode
	includePlugins func(scip uintptr) returnCode

	createLog  func(log *uintptr, buffered int32, file *byte, quiet int32, warn, ask, inform, free, h uintptr) returnCode
	releaseLog func(log *uintptr) returnCode
	setLog     func(scip, log uintptr) returnCode
	logHandle  func(log uintptr) uintptr

	param     func(scip uintptr, name *byte) uintptr
	paramType func(param uintptr) int32
	setBool   func(scip uintptr, name *byte, value int32) returnCode
	setInt    func(scip uintptr, name *byte, value int32) returnCode
	setLong   func(scip uintptr, name *byte, value int64) returnCode
	setReal   func(scip uintptr, name *byte, value float64) returnCode
	setChar   func(scip uintptr, name *byte, value int32) returnCode
	setString func(scip uintptr, name, value *byte) returnCode

	setHeuristics, setSeparating func(scip uintptr, setting, quiet int32) returnCode

	createProblem func(scip uintptr, name *byte) returnCode
	setSense      func(scip uintptr, sense int32) returnCode
	addConstant   func(scip uintptr, constant float64) returnCode
	createVar     func(scip uintptr, v *uintptr, name *byte, lower, upper, cost float64, kind int32) returnCode
	addVar        func(scip, v uintptr) returnCode
	releaseVar    func(scip uintptr, v *uintptr) returnCode
	createLinear  func(scip uintptr, constraint *uintptr, name *byte, count int32, vars *uintptr, values *float64,
		lower, upper float64) returnCode
	createIndicator func(scip uintptr, constraint *uintptr, name *byte, condition uintptr, count int32, vars *uintptr,
		values *float64, upper float64) returnCode
	createSOS1, createSOS2 func(scip uintptr, constraint *uintptr, name *byte, count int32, vars *uintptr,
		weights *float64) returnCode
	negatedVar        func(scip, v uintptr, negated *uintptr) returnCode
	keepVar           func(scip, v uintptr) returnCode
	slackVar          func(indicator uintptr) uintptr
	addConstraint     func(scip, constraint uintptr) returnCode
	releaseConstraint func(scip uintptr, constraint *uintptr) returnCode

	createPoint func(scip uintptr, point *uintptr, heuristic uintptr) returnCode
	setValues   func(scip, point uintptr, count int32, vars *uintptr, values *float64) returnCode
	addPoint    func(scip uintptr, point *uintptr, stored *int32) returnCode

	includeListener func(scip uintptr, listener *uintptr, name, description *byte, callback, data uintptr) returnCode
	catchEvents     func(scip uintptr, events int64, listener, handle uintptr, position *int32) returnCode

	includeHandler func(scip uintptr, handler *uintptr, name, description *byte,
		enforcePriority, checkPriority, frequency, needsConstraints int32,
		enforceLP, enforcePseudo, check, lock, handle uintptr) returnCode
	handlerHandle func(handler uintptr) uintptr
	lockVar       func(scip, v uintptr, kind, down, up int32) returnCode

	transform   func(scip uintptr) returnCode
	solve       func(scip uintptr) returnCode
	interruptLP func(scip uintptr, interrupt int32) returnCode

	status      func(scip uintptr) int32
	bound       func(scip uintptr) float64
	bestPoint   func(scip uintptr) uintptr
	objective   func(scip, point uintptr) float64
	values      func(scip, point uintptr, count int32, vars *uintptr, values *float64) returnCode
	transformed func(scip, constraint uintptr, transformed *uintptr) returnCode
	dual        func(scip, constraint uintptr) float64
}

var libraries locate.Finder[library]

func findLibrary() (*library, error) {
	return libraries.Find(locate.Search{
		Solver: "SCIP",
		Env:    "MILP_SCIP_LIB",
		Names:  pinnedWheel.Names,
		Dirs:   append(pinnedWheel.LibraryDirs(), locate.LibraryDirs()...),
		Remedy: "run `milp backends install scip`",
	}, load)
}

func load(path string) (*library, error) {
	var major, minor, patch func() int32
	if err := native.Bind(path, map[string]any{
		"SCIPmajorVersion": &major, "SCIPminorVersion": &minor, "SCIPtechVersion": &patch,
	}); err != nil {
		return nil, fmt.Errorf("not a library of SCIP: %w", err)
	}
	numbering, known := numberings[major()]
	version := fmt.Sprintf("%d.%d.%d", major(), minor(), patch())
	if !known {
		return nil, fmt.Errorf("it is version %s: %s is needed", version, knownVersions)
	}
	lib := &library{path: path, version: version, major: major(), numbering: numbering}
	var setErrorPrinter func(callback, data uintptr)
	if err := native.Bind(path, map[string]any{
		"SCIPcreate":                   &lib.create,
		"SCIPfree":                     &lib.free,
		"SCIPincludeDefaultPlugins":    &lib.includePlugins,
		"SCIPmessageSetErrorPrinting":  &setErrorPrinter,
		"SCIPmessagehdlrCreate":        &lib.createLog,
		"SCIPmessagehdlrRelease":       &lib.releaseLog,
		"SCIPsetMessagehdlr":           &lib.setLog,
		"SCIPmessagehdlrGetData":       &lib.logHandle,
		"SCIPgetParam":                 &lib.param,
		"SCIPparamGetType":             &lib.paramType,
		"SCIPsetBoolParam":             &lib.setBool,
		"SCIPsetIntParam":              &lib.setInt,
		"SCIPsetLongintParam":          &lib.setLong,
		"SCIPsetRealParam":             &lib.setReal,
		"SCIPsetCharParam":             &lib.setChar,
		"SCIPsetStringParam":           &lib.setString,
		"SCIPsetHeuristics":            &lib.setHeuristics,
		"SCIPsetSeparating":            &lib.setSeparating,
		"SCIPcreateProbBasic":          &lib.createProblem,
		"SCIPsetObjsense":              &lib.setSense,
		"SCIPaddOrigObjoffset":         &lib.addConstant,
		"SCIPcreateVarBasic":           &lib.createVar,
		"SCIPaddVar":                   &lib.addVar,
		"SCIPreleaseVar":               &lib.releaseVar,
		"SCIPcreateConsBasicLinear":    &lib.createLinear,
		"SCIPcreateConsBasicIndicator": &lib.createIndicator,
		"SCIPcreateConsBasicSOS1":      &lib.createSOS1,
		"SCIPcreateConsBasicSOS2":      &lib.createSOS2,
		"SCIPgetNegatedVar":            &lib.negatedVar,
		"SCIPgetSlackVarIndicator":     &lib.slackVar,
		"SCIPmarkDoNotMultaggrVar":     &lib.keepVar,
		"SCIPaddCons":                  &lib.addConstraint,
		"SCIPreleaseCons":              &lib.releaseConstraint,
		"SCIPcreateOrigSol":            &lib.createPoint,
		"SCIPsetSolVals":               &lib.setValues,
		"SCIPaddSolFree":               &lib.addPoint,
		"SCIPincludeEventhdlrBasic":    &lib.includeListener,
		"SCIPcatchEvent":               &lib.catchEvents,
		"SCIPincludeConshdlrBasic":     &lib.includeHandler,
		"SCIPconshdlrGetData":          &lib.handlerHandle,
		"SCIPaddVarLocksType":          &lib.lockVar,
		"SCIPtransformProb":            &lib.transform,
		"SCIPsolve":                    &lib.solve,
		"SCIPinterruptLP":              &lib.interruptLP,
		"SCIPgetStatus":                &lib.status,
		"SCIPgetDualbound":             &lib.bound,
		"SCIPgetBestSol":               &lib.bestPoint,
		"SCIPgetSolOrigObj":            &lib.objective,
		"SCIPgetSolVals":               &lib.values,
		"SCIPgetTransformedCons":       &lib.transformed,
		"SCIPgetDualsolLinear":         &lib.dual,
	}); err != nil {
		return nil, err
	}
	// SCIP would print errors on stderr, even those that it recovers from. The return codes tell the rest.
	setErrorPrinter(0, 0)
	lib.logCallback = sync.OnceValue(lib.newLogCallback)
	lib.handlerCallbacks = sync.OnceValue(lib.newHandlerCallbacks)
	return lib, nil
}
