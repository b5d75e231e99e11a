//go:build unix

package modelfile_test

import (
	"bytes"
	"testing"

	"github.com/ebitengine/purego"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/modelfile"
)

// highsReader returns a function that reads a file with HiGHS's own reader.
func highsReader(t *testing.T) func(path string) *model.Model {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	library := must(purego.Dlopen(must(highs.Backend{}.Info()).Path, purego.RTLD_NOW))
	var (
		create                    func() uintptr
		destroy                   func(h uintptr)
		setOption                 func(h uintptr, name, value string) int32
		read                      func(h uintptr, path string) int32
		numVars, numRows, entries func(h uintptr) int32
		varName, rowName          func(h uintptr, index int32, name []byte) int32
		sense                     func(h uintptr, sense *int32) int32
		constant                  func(h uintptr, value *float64) int32
		kind                      func(h uintptr, index int32, kind *int32) int32
		columns                   func(h uintptr, from, to int32, count *int32, cost, lower, upper []float64,
			entries *int32, start, index, value uintptr) int32
		rows func(h uintptr, from, to int32, count *int32, lower, upper []float64, entries *int32,
			start, index []int32, value []float64) int32
	)
	for name, function := range map[string]any{
		"create": &create, "destroy": &destroy, "setStringOptionValue": &setOption, "readModel": &read,
		"getNumCol": &numVars, "getNumRow": &numRows, "getNumNz": &entries, "getColName": &varName, "getRowName": &rowName,
		"getObjectiveSense": &sense, "getObjectiveOffset": &constant, "getColIntegrality": &kind,
		"getColsByRange": &columns, "getRowsByRange": &rows,
	} {
		purego.RegisterLibFunc(function, library, "Highs_"+name)
	}
	return func(path string) *model.Model {
		h := create()
		defer destroy(h)
		setOption(h, "output_flag", "false")
		if read(h, path) < 0 {
			t.Fatalf("HiGHS cannot read %s", path)
		}
		n, r, nonzeros := numVars(h), numRows(h), entries(h)
		floats := func(size int32) []float64 { return make([]float64, size) }
		a := model.Arrays{
			Cost: floats(n), Lower: floats(n), Upper: floats(n), Kind: make([]model.Kind, n), RowLower: floats(r),
			RowUpper: floats(r),
			RowStart: make([]int32, r+1), Column: make([]int32, nonzeros), Value: floats(nonzeros),
		}
		var code int32
		columns(h, 0, n-1, &code, a.Cost, a.Lower, a.Upper, new(int32), 0, 0, 0)
		rows(h, 0, r-1, &code, a.RowLower, a.RowUpper, new(int32), a.RowStart, a.Column, a.Value)
		a.RowStart[r] = nonzeros
		constant(h, &a.Constant)
		sense(h, &code)
		if code < 0 {
			a.Sense = model.Maximize
		}
		for i := range n {
			code = 0
			kind(h, i, &code)
			a.Kind[i] = model.Kind(code)
		}
		m := must(model.FromArrays(a))
		nameOf := func(get func(uintptr, int32, []byte) int32, index int32) string {
			name := make([]byte, 1024)
			get(h, index, name)
			return string(name[:bytes.IndexByte(name, 0)])
		}
		for i := range n {
			m.SetVarName(m.VarAt(int(i)), nameOf(varName, i))
		}
		for i := range r {
			m.RowAt(int(i)).Named(nameOf(rowName, i))
		}
		return m
	}
}

func TestHiGHSReadsTheSameModel(t *testing.T) {
	read := highsReader(t)
	for seed := range uint64(100) {
		m := modeltest.Random(seed, modeltest.Shape{FreeRows: true})
		requireSame(t, "HiGHS's LP reader", m, read(write(t, "m.lp", m, modelfile.Options{})))
		// HiGHS drops the free rows of an MPS file.
		m = modeltest.Random(seed, modeltest.Shape{RangedRows: true})
		requireSame(t, "HiGHS's MPS reader", m, read(write(t, "m.mps", m, modelfile.Options{})))
	}
	m, _ := awkwardNames()
	requireSame(t, "HiGHS's LP reader", viaLP(m), read(write(t, "m.lp", m, modelfile.Options{})))
	requireSame(t, "HiGHS's MPS reader", viaMPS(m), read(write(t, "m.mps", m, modelfile.Options{})))
}

func highsAgrees(t *testing.T, cases []solvedCase) {
	read := highsReader(t)
	for _, c := range cases {
		for _, name := range []string{"m.lp", "m.mps"} {
			requireOutcome(t, c.model.Name()+" as "+name, highs.Backend{}, read(write(t, name, c.model, modelfile.Options{})),
				c.optimum)
		}
	}
}

func TestHiGHSReachesTheSameOptimum(t *testing.T)      { highsAgrees(t, solvedCases()) }
func TestHiGHSSolvesExportedFormulations(t *testing.T) { highsAgrees(t, exportedCases(t)) }
