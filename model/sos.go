package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// SOS is a special ordered set as [Arrays] holds it.
type SOS struct {
	// Type is 1 if at most one member may differ from 0, and 2 if at most two may, which must be neighbours.
	Type int
	// Columns are the members, in the order of their Weights, which rise. No column comes twice.
	Columns []int32
	Weights []float64
}

// Set is a special ordered set that has been added to a model.
type Set struct {
	model *Model
	index int
}

// Index returns the set's place in [Arrays.Sets], or -1 for the zero Set.
func (s Set) Index() int {
	if s.model == nil {
		return -1
	}
	return s.index
}

// Named names the set, as [Row.Named] does a row.
func (s Set) Named(name string, subscripts ...int) Set {
	if s.model != nil {
		s.model.setNames.set(s.index, name, subscripts)
	}
	return s
}

// NumSets returns the number of special ordered sets.
func (m *Model) NumSets() int { return len(m.data.Sets) }

// SetAt returns the set with the given [Set.Index], or the zero Set if there is none.
func (m *Model) SetAt(index int) Set {
	if index < 0 || index >= m.NumSets() {
		return Set{}
	}
	return Set{m, index}
}

// Name returns the set's name, or "" for the zero Set. A set without a name is called "set" and its index.
func (s Set) Name() string {
	if s.model == nil {
		return ""
	}
	return string(s.model.setNames.appendName(nil, s.index))
}

// AddSOS1 allows at most one of the variables to differ from 0. The weights, which guide a solver's
// branching, must be distinct; without them they are 1, 2, 3 and so on.
func (m *Model) AddSOS1(vars []Var, weights ...float64) Set { return m.addSet(1, vars, weights) }

// AddSOS2 allows at most two of the variables to differ from 0, and those must be neighbours
// in the order of the weights. See [Model.AddSOS1].
func (m *Model) AddSOS2(vars []Var, weights ...float64) Set { return m.addSet(2, vars, weights) }

func (m *Model) addSet(setType int, vars []Var, weights []float64) Set {
	m.prepare()
	set, err := m.newSet(setType, vars, weights)
	m.data.Sets = append(m.data.Sets, set)
	added := Set{m, m.NumSets() - 1}
	if err != nil && m.fault == nil {
		m.fault = &fault{row: noRow, set: added.index + 1, cause: err}
	}
	return added
}

// newSet puts the members in order. With an error it returns an empty set.
func (m *Model) newSet(setType int, vars []Var, weights []float64) (SOS, error) {
	empty := SOS{Type: setType}
	order := make([]int, len(vars))
	for i, v := range vars {
		if err := m.owns(v); err != nil {
			return empty, err
		}
		order[i] = i
	}
	if len(weights) == 0 {
		weights = make([]float64, len(vars))
		for i := range weights {
			weights[i] = float64(i + 1)
		}
	}
	if len(weights) != len(vars) {
		return empty, fmt.Errorf("there are %d weights for %d variables", len(weights), len(vars))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[a], weights[b]) })
	set := empty
	for _, i := range order {
		set.Columns, set.Weights = append(set.Columns, vars[i].index), append(set.Weights, weights[i])
	}
	if err := m.validateSet(set); err != nil {
		return empty, err
	}
	return set, nil
}

func (m *Model) validateSet(set SOS) error {
	if set.Type != 1 && set.Type != 2 {
		return fmt.Errorf("its type is %d, not 1 or 2", set.Type)
	}
	if len(set.Weights) != len(set.Columns) {
		return fmt.Errorf("there are %d weights for %d variables", len(set.Weights), len(set.Columns))
	}
	seen := make(map[int32]bool, len(set.Columns))
	for i, column := range set.Columns {
		switch weight := set.Weights[i]; {
		case column < 0 || int(column) >= m.NumVars():
			return fmt.Errorf("there is no variable %d", column)
		case seen[column]:
			return fmt.Errorf("%s comes twice", m.varName(int(column)))
		case !isFinite(weight):
			return fmt.Errorf("the weight of %s is %v", m.varName(int(column)), weight)
		case i > 0 && weight <= set.Weights[i-1]:
			return fmt.Errorf("the weights give no order: %s has %v and %s has %v",
				m.varName(int(set.Columns[i-1])), set.Weights[i-1], m.varName(int(column)), weight)
		}
		seen[column] = true
	}
	return nil
}

// Support returns the members that may differ from 0 if a point is to change least: those of
// Columns[first:end], which are Type neighbours unless the set has fewer members.
func (s SOS) Support(point []float64) (first, end int) {
	width, largest := min(s.Type, len(s.Columns)), 0.0
	for at := 0; at+width <= len(s.Columns); at++ {
		size := 0.0
		for _, column := range s.Columns[at : at+width] {
			size += math.Abs(point[column])
		}
		if size > largest {
			first, largest = at, size
		}
	}
	return first, first + width
}

// setViolation describes the largest member of a set that should be 0.
func (m *Model) setViolation(index int, point []float64) Violation {
	set, worst := m.data.Sets[index], Violation{Rule: RuleSOS, Index: index}
	first, end := set.Support(point)
	for at, column := range set.Columns {
		if size := math.Abs(point[column]); (at < first || at >= end) && size > worst.Amount {
			worst.Value, worst.Amount = point[column], size
		}
	}
	return worst
}
