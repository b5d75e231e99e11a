package model

// VarNamed returns the first variable with the given [Model.VarName], such as "x(2,5)".
// The first look-up makes an index of all the names; later ones take constant time.
func (m *Model) VarNamed(name string) (Var, bool) {
	index := m.varNames.find(name, m.NumVars())
	return m.VarAt(index), index >= 0
}

// RowNamed returns the first row with the given [Model.RowName]. See [Model.VarNamed].
func (m *Model) RowNamed(name string) (Row, bool) {
	index := m.rowNames.find(name, m.NumRows())
	return m.RowAt(index), index >= 0
}

// find returns the first of count indices that has the name, or -1.
func (t *nameTable) find(name string, count int) int {
	if count == 0 {
		return -1
	}
	t.lookup.Lock()
	defer t.lookup.Unlock()
	if t.indexed == 0 {
		t.byName = make(map[string]int32, count)
	}
	var text []byte
	for ; t.indexed < count; t.indexed++ {
		text = t.appendName(text[:0], t.indexed)
		if _, taken := t.byName[string(text)]; !taken {
			t.byName[string(text)] = int32(t.indexed)
		}
	}
	if index, found := t.byName[name]; found {
		return int(index)
	}
	return -1
}
