package model

import (
	"slices"
	"sort"
	"strconv"
	"sync"
)

// nameTable holds names without a string for each: given names share one
// buffer, and those of a family are computed from the index.
type nameTable struct {
	text     []byte
	spans    []span
	families []namedFamily
	prefix   string // of what has no name

	// byName holds the first indexed names. Readers of a model fill it, hence the lock.
	lookup  sync.Mutex
	byName  map[string]int32
	indexed int
}

// span locates a name in a nameTable's text: 40 bits of offset and 24 of length. Zero means no name.
type span uint64

const (
	lengthBits    = 24
	maxNameLength = 1<<lengthBits - 1
)

type namedFamily struct {
	name         string
	first, count int
	sizes        []int
}

func (t *nameTable) clone() *nameTable {
	return &nameTable{text: slices.Clip(t.text), spans: slices.Clone(t.spans), families: slices.Clip(t.families),
		prefix: t.prefix}
}

func (t *nameTable) addFamily(f namedFamily) {
	if f.count > 0 {
		t.families = append(t.families, f)
	}
}

func (t *nameTable) set(index int, name string, subscripts []int) {
	const roomPerSubscript = 12
	if index < t.indexed {
		t.indexed = 0
	}
	start := len(t.text)
	t.text = reserve(t.text, len(name)+roomPerSubscript*len(subscripts))
	t.text = appendSubscripted(t.text, name, subscripts)
	if index >= len(t.spans) {
		t.spans = extend(t.spans, index+1-len(t.spans), 0)
	}
	t.spans[index] = span(start)<<lengthBits | span(min(len(t.text)-start, maxNameLength))
}

// appendName appends the name at index or, if it has none, the prefix and the index.
func (t *nameTable) appendName(dst []byte, index int) []byte {
	if index < len(t.spans) && t.spans[index]&maxNameLength != 0 {
		start, length := t.spans[index]>>lengthBits, t.spans[index]&maxNameLength
		return append(dst, t.text[start:start+length]...)
	}
	after := sort.Search(len(t.families), func(i int) bool { return t.families[i].first > index })
	if after > 0 {
		if f := &t.families[after-1]; index < f.first+f.count && f.name != "" {
			return f.appendName(dst, index-f.first)
		}
	}
	return strconv.AppendInt(append(dst, t.prefix...), int64(index), 10)
}

func (f *namedFamily) appendName(dst []byte, offset int) []byte {
	subscripts := append(make([]int, 0, 8), f.sizes...)
	for axis, size := range slices.Backward(f.sizes) {
		subscripts[axis], offset = offset%size, offset/size
	}
	return appendSubscripted(dst, f.name, subscripts)
}

func appendSubscripted(dst []byte, name string, subscripts []int) []byte {
	dst = append(dst, name...)
	if len(subscripts) == 0 {
		return dst
	}
	separator := byte('(')
	for _, subscript := range subscripts {
		dst = strconv.AppendInt(append(dst, separator), int64(subscript), 10)
		separator = ','
	}
	return append(dst, ')')
}

// VarName returns the name of v, or "" if v is not of this model.
// A variable without a name is called "x" and its index.
func (m *Model) VarName(v Var) string {
	if m.owns(v) != nil {
		return ""
	}
	return m.varName(int(v.index))
}

func (m *Model) varName(index int) string { return string(m.AppendVarName(nil, index)) }

// RowName returns the name of a row, or "" if there is no such row.
// A row without a name is called "r" and its index.
func (m *Model) RowName(row int) string { return string(m.AppendRowName(nil, row)) }

// AppendVarName appends the name of the variable at index to dst, without allocating a string.
func (m *Model) AppendVarName(dst []byte, index int) []byte {
	if index < 0 || index >= m.NumVars() {
		return dst
	}
	return m.varNames.appendName(dst, index)
}

// AppendRowName appends the name of a row to dst, without allocating a string.
func (m *Model) AppendRowName(dst []byte, row int) []byte {
	if row < 0 || row >= m.NumRows() {
		return dst
	}
	return m.rowNames.appendName(dst, row)
}

// SetVarName renames v.
func (m *Model) SetVarName(v Var, name string, subscripts ...int) {
	if m.accept("setting a name", v) {
		m.varNames.set(int(v.index), name, subscripts)
	}
}
