package model

import "slices"

// Family is a dense array of variables with any number of subscripts, each counted from 0.
type Family struct {
	first Var
	sizes []int
	names *nameTable // is kept alive for [Var.String]
}

// Family adds one variable for every combination of subscripts below sizes.
// Their names, such as "x(2,5)", are made only when asked for.
func (m *Model) Family(name string, domain Domain, sizes ...int) Family {
	count := 1
	for _, size := range sizes {
		if size < 0 {
			m.failf("family %s: the size %d is negative", name, size)
			return Family{}
		}
		if size > 0 && count > (maxSize-m.NumVars())/size {
			m.failf("family %s: %w", name, errTooLarge)
			return Family{}
		}
		count *= size
	}
	sizes = slices.Clone(sizes)
	m.prepare()
	m.varNames.addFamily(namedFamily{name, m.NumVars(), count, sizes})
	return Family{m.addVars(count, domain), sizes, m.varNames}
}

// At returns the variable with the given subscripts. If there is none it returns
// the zero Var, so that the row that uses it is reported by [Model.Err].
func (f Family) At(subscripts ...int) Var {
	offset, ok := f.offset(subscripts)
	if !ok || len(subscripts) != len(f.sizes) {
		return Var{}
	}
	return Var{f.first.owner, f.first.index + int32(offset)}
}

// Row returns the variables whose first subscripts are those given: x.Row(i) is x(i,·).
// Like [Family.Column], it returns one zero Var for subscripts outside the family.
func (f Family) Row(leading ...int) []Var {
	offset, ok := f.offset(leading)
	if !ok {
		return []Var{{}}
	}
	count := product(f.sizes[len(leading):])
	return f.slice(offset*count, count, 1)
}

// Column returns the variables whose last subscripts are those given: x.Column(j) is x(·,j).
func (f Family) Column(trailing ...int) []Var {
	free := len(f.sizes) - len(trailing)
	if free < 0 {
		return []Var{{}}
	}
	offset, ok := Family{sizes: f.sizes[free:]}.offset(trailing)
	if !ok {
		return []Var{{}}
	}
	return f.slice(offset, product(f.sizes[:free]), product(f.sizes[free:]))
}

// All returns every variable of the family, with the last subscript changing fastest.
func (f Family) All() []Var { return f.Row() }

// offset numbers the combinations of the first subscripts.
func (f Family) offset(subscripts []int) (offset int, ok bool) {
	if len(subscripts) > len(f.sizes) {
		return 0, false
	}
	for axis, subscript := range subscripts {
		if uint(subscript) >= uint(f.sizes[axis]) {
			return 0, false
		}
		offset = offset*f.sizes[axis] + subscript
	}
	return offset, true
}

func (f Family) slice(offset, count, stride int) []Var {
	vars := make([]Var, count)
	for i := range vars {
		vars[i] = Var{f.first.owner, f.first.index + int32(offset+i*stride)}
	}
	return vars
}

func product(sizes []int) int {
	count := 1
	for _, size := range sizes {
		count *= size
	}
	return count
}
