package mpsfile

// matrix is a compressed sparse matrix. A model keeps one by rows, and MPS lists one by columns.
type matrix struct {
	start, index []int32
	value        []float64
}

// transposed returns the matrix compressed along its other side, which has the given size.
func (m matrix) transposed(size int) matrix {
	// Counting two places ahead lets start[i+1] serve as the cursor of line i and finish as its end.
	t := matrix{make([]int32, size+2), make([]int32, len(m.index)), make([]float64, len(m.index))}
	for _, index := range m.index {
		t.start[index+2]++
	}
	for i := 2; i < len(t.start); i++ {
		t.start[i] += t.start[i-1]
	}
	for line := range len(m.start) - 1 {
		for at := m.start[line]; at < m.start[line+1]; at++ {
			cursor := &t.start[m.index[at]+1]
			t.index[*cursor], t.value[*cursor] = int32(line), m.value[at]
			*cursor++
		}
	}
	t.start = t.start[:size+1]
	return t
}

// push appends a value. It doubles the capacity, where append would copy a large array five times over.
func push[T any](values []T, value T) []T {
	if len(values) == cap(values) {
		values = append(make([]T, 0, 2*len(values)+16), values...)
	}
	return append(values, value)
}
