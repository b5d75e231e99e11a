package model

import (
	"fmt"
	"runtime"
	"sync"
	"weak"
)

// makers leads from a Var, which holds no pointer so that expressions cost the collector nothing, to the
// names of the model that made it. The pointers are weak, and an entry goes when its names do.
var makers struct {
	sync.Mutex
	names map[uint32]weak.Pointer[nameTable]
}

// register lets the variables that m makes find their names.
func (m *Model) register() {
	m.registered = true
	makers.Lock()
	defer makers.Unlock()
	if makers.names == nil {
		makers.names = map[uint32]weak.Pointer[nameTable]{}
	}
	for _, taken := makers.names[m.id]; taken; _, taken = makers.names[m.id] {
		m.id = newID()
	}
	makers.names[m.id] = weak.Make(m.varNames)
	runtime.AddCleanup(m.varNames, unregister, m.id)
}

func unregister(id uint32) {
	makers.Lock()
	defer makers.Unlock()
	delete(makers.names, id)
}

// namesOf returns the names of a model's variables, or nil if nothing holds on to them.
func namesOf(id uint32) *nameTable {
	makers.Lock()
	defer makers.Unlock()
	return makers.names[id].Value()
}

// Scope records which variables a model had at one time, without holding on to the model.
// It tells whether a point of that model has a value for a variable.
type Scope struct {
	makers []ancestor
}

// Scope returns the variables that m has now: those that it made, and those that it was cloned with.
func (m *Model) Scope() Scope { return Scope{m.lineage()} }

// Check returns an error that names the first variable of e that is not in the scope, or nil.
func (s Scope) Check(e Linear) error {
	var single [1]term
	terms, _ := unpack(e, &single)
	for _, t := range terms {
		if err := s.checkVar(t.variable); err != nil {
			return err
		}
	}
	return nil
}

func (s Scope) checkVar(v Var) error {
	if v.owner == 0 {
		return errZeroVar
	}
	for _, maker := range s.makers {
		if maker.id == v.owner && v.index < maker.vars {
			return nil
		}
		if maker.id == v.owner {
			return fmt.Errorf("variable %v was added after the model was solved or cloned", v)
		}
	}
	return fmt.Errorf("variable %v belongs to another model", v)
}

// HasRow reports whether the row's model has its first variable in common with the scope,
// as a model has with its clones.
func (s Scope) HasRow(r Row) bool { return r.model != nil && s.checkVar(r.model.VarAt(0)) == nil }
