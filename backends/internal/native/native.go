// Package native calls C libraries that are loaded at run time, without cgo.
package native

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Bind loads the library at path and points each function variable in funcs
// at the C function of that name. A library is never unloaded.
//
// The functions may take and return only scalars and pointers. On Apple silicon
// purego copies an argument to the stack at its Go size, so that C would get
// three words for a slice.
func Bind(path string, funcs map[string]any) error {
	for name, variable := range funcs {
		if err := checkSignature(reflect.TypeOf(variable).Elem()); err != nil {
			return fmt.Errorf("binding %s: %w", name, err)
		}
	}
	handle, err := open(path)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(funcs)) {
		address, err := lookup(handle, name)
		if err != nil {
			return fmt.Errorf("it has no function %s", name)
		}
		purego.RegisterFunc(funcs[name], address)
	}
	return nil
}

func checkSignature(function reflect.Type) error {
	for _, t := range slices.AppendSeq(slices.Collect(function.Ins()), function.Outs()) {
		switch t.Kind() {
		case reflect.Bool, reflect.Int32, reflect.Int64, reflect.Float64,
			reflect.Uintptr, reflect.Pointer, reflect.UnsafePointer:
		default:
			return fmt.Errorf("%v is neither a scalar of C nor a pointer", t)
		}
	}
	return nil
}

// Array returns values as a C array, which is null if there are none.
func Array[T int32 | float64 | uintptr](values []T) *T {
	if len(values) == 0 {
		return nil
	}
	return &values[0]
}

// CString returns a copy of text that ends in a zero byte.
func CString(text string) *byte { return &append([]byte(text), 0)[0] }

// String copies the C string at p.
func String(p *byte) string {
	if p == nil {
		return ""
	}
	length := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(p), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(p, length))
}

// Handles lets a C callback find its Go value: C may keep a number, but not a
// Go pointer.
type Handles[T any] struct {
	last   atomic.Uintptr
	values sync.Map
}

// Add returns a handle for value, good until remove is called.
func (h *Handles[T]) Add(value *T) (handle uintptr, remove func()) {
	handle = h.last.Add(1)
	h.values.Store(handle, value)
	return handle, func() { h.values.Delete(handle) }
}

// Get returns the value behind a handle, which must not have been removed.
func (h *Handles[T]) Get(handle uintptr) *T {
	value, _ := h.values.Load(handle)
	return value.(*T)
}
