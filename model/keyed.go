package model

import (
	"iter"
	"slices"
)

// Keyed is a family of variables or of rows whose subscripts are keys of any comparable type, such as
// strings or structs. It has members only for the keys that it was given, and keeps them in that order,
// so that equal programs build equal models. The members are named as by [Name].
type Keyed[K comparable, T Var | Row] struct {
	keys    []K
	members []T
	places  map[K]int32
	names   *nameTable // is kept alive for [Var.String]
}

// Vars adds a variable for each key. A repeated key is a mistake.
func Vars[K comparable](m *Model, name string, domain Domain, keys []K) Keyed[K, Var] {
	return VarsFunc(m, name, keys, func(K) Domain { return domain })
}

// VarsFunc is [Vars] with a domain for each key.
func VarsFunc[K comparable](m *Model, name string, keys []K, domain func(K) Domain) Keyed[K, Var] {
	return newKeyed(m, name, keys, func(key K) Var { return m.Var(Name(name, key), domain(key)) })
}

// Rows adds a row for each key. A repeated key is a mistake.
func Rows[K comparable](m *Model, name string, keys []K, constraint func(K) Constraint) Keyed[K, Row] {
	return newKeyed(m, name, keys, func(key K) Row { return m.Add(constraint(key)).Named(Name(name, key)) })
}

func newKeyed[K comparable, T Var | Row](m *Model, name string, keys []K, add func(K) T) Keyed[K, T] {
	m.prepare()
	f := Keyed[K, T]{make([]K, 0, len(keys)), make([]T, 0, len(keys)), make(map[K]int32, len(keys)), m.varNames}
	for _, key := range keys {
		if f.Has(key) {
			m.failf("family %s: the key of %s comes twice", name, Name(name, key))
			continue
		}
		f.places[key] = int32(len(f.keys))
		f.keys, f.members = append(f.keys, key), append(f.members, add(key))
	}
	return f
}

// At returns the member with the given key. If there is none it returns the zero Var
// or Row, so that a row that uses such a variable is reported by [Model.Err].
func (f Keyed[K, T]) At(key K) (member T) {
	if place, found := f.places[key]; found {
		member = f.members[place]
	}
	return member
}

// Has reports whether the family has a member with the given key.
func (f Keyed[K, T]) Has(key K) bool {
	_, found := f.places[key]
	return found
}

// Len returns the number of members.
func (f Keyed[K, T]) Len() int { return len(f.keys) }

// Keys returns the keys in order.
func (f Keyed[K, T]) Keys() []K { return slices.Clone(f.keys) }

// All returns the members in order.
func (f Keyed[K, T]) All() []T { return slices.Clone(f.members) }

// Each yields the keys and their members in order.
func (f Keyed[K, T]) Each() iter.Seq2[K, T] {
	return func(yield func(K, T) bool) {
		for place, key := range f.keys {
			if !yield(key, f.members[place]) {
				return
			}
		}
	}
}

// Where returns the members whose keys pass a test. It tries every key; to slice
// a large family many times, use [GroupBy].
func (f Keyed[K, T]) Where(test func(K) bool) []T {
	var members []T
	for key, member := range f.Each() {
		if test(key) {
			members = append(members, member)
		}
	}
	return members
}

// GroupBy slices a family in one pass, by a part of its keys, such as the node from which an arc leaves.
func GroupBy[K, G comparable, T Var | Row](f Keyed[K, T], part func(K) G) map[G][]T {
	groups := map[G][]T{}
	for key, member := range f.Each() {
		group := part(key)
		groups[group] = append(groups[group], member)
	}
	return groups
}

// Weighted returns the sum of each variable of a family times the coefficient of its key.
func Weighted[K comparable](f Keyed[K, Var], coefficient func(K) float64) Expr {
	return SumOver(f.Len(), func(place int) Expr { return f.members[place].Times(coefficient(f.keys[place])) })
}

// Pair is a key of two parts.
type Pair[A, B comparable] struct {
	First  A
	Second B
}

// PairOf returns the key of two parts, without its types being spelled out.
func PairOf[A, B comparable](first A, second B) Pair[A, B] { return Pair[A, B]{first, second} }

// Pairs returns every pair of a first and a second, with the second changing fastest.
func Pairs[A, B comparable](firsts []A, seconds []B) []Pair[A, B] {
	pairs := make([]Pair[A, B], 0, len(firsts)*len(seconds))
	for _, first := range firsts {
		for _, second := range seconds {
			pairs = append(pairs, PairOf(first, second))
		}
	}
	return pairs
}
