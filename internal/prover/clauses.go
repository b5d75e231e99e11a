package prover

import (
	"cmp"
	"slices"
)

// clauses keeps disjunctions of literals, with two watched literals each (Moskewicz et al. 2001).
type clauses struct {
	// arena holds each clause as a header and then its literals. The model's own come first.
	arena []literal
	// watches lists, by view, the clauses that watch a literal which a rise of that view makes fail.
	watches [][]watch
	// learned counts the clauses that are not the model's, and reductions how often they were halved.
	learned, reductions int
	ranking             []int32
	// exported collects new clauses for the other solvers, and imported theirs, as arenas.
	exported, imported []literal
}

// A watch packs the bound that wakes a clause with the clause's place, as a literal packs a value with a view.
type watch struct {
	key literal
	// blocker is another of the clause's literals. While it holds, the clause is not read.
	blocker literal
}

// A clause's header is its size, its glue (the decision levels that it spanned, or 0
// for one of the model's) and the conflict count at its last use.
const (
	sizeAt = iota
	glueAt
	usedAt
	headerSize
)

// maxArena leaves every place within the bits of a view.
const maxArena = viewMask * 3 / 4

func (c *clauses) literals(at int32) []literal {
	return c.arena[at+headerSize : at+headerSize+int32(c.arena[at+sizeAt])]
}

func (c *clauses) watch(l, blocker literal, at int32) {
	wakes := l.not()
	c.watches[wakes.view()] = append(c.watches[wakes.view()], watch{atLeast(view(at), wakes.value()), blocker})
}

// attach stores a clause of two or more literals, and watches the first two.
func (c *clauses) attach(clause []literal, glue, used int) int32 {
	at := int32(len(c.arena))
	c.arena = append(append(c.arena, literal(len(clause)), literal(glue), literal(used)), clause...)
	clause = c.literals(at)
	c.watch(clause[0], clause[1], at)
	c.watch(clause[1], clause[0], at)
	if glue > 0 {
		c.learned++
	}
	return at
}

// addClause takes a clause in at the root. It reports false if that is a contradiction.
func (s *solver) addClause(clause []literal, glue, used int) bool {
	kept := s.premises[:0]
	for _, l := range clause {
		if s.holds(l) {
			return true
		}
		if !s.fails(l) {
			kept = append(kept, l)
		}
	}
	s.premises = kept
	switch len(kept) {
	case 0:
		return s.set(never, reason{})
	case 1:
		return s.set(kept[0], reason{})
	}
	s.attach(kept, glue, used)
	return true
}

// propagateClauses visits the clauses with a watched literal that fails since a view rose past from.
func (s *solver) propagateClauses(v view, from Ticks) bool {
	watches, to, kept := s.watches[v], s.lower[v], 0
visit:
	for i, w := range watches {
		if wakes := w.key.value(); wakes <= from || wakes > to || s.holds(w.blocker) {
			watches[kept] = w
			kept++
			continue
		}
		at := int32(w.key.view())
		clause := s.literals(at)
		if clause[0].view() == v^1 {
			clause[0], clause[1] = clause[1], clause[0]
		}
		first := clause[0]
		if !s.holds(first) {
			for k := 2; k < len(clause); k++ {
				if l := clause[k]; !s.fails(l) {
					clause[1], clause[k] = l, clause[1]
					s.watch(l, first, at)
					continue visit
				}
			}
		}
		watches[kept] = watch{w.key, first}
		kept++
		if !s.set(first, reason{rule: byClause, index: at}) {
			s.watches[v] = append(watches[:kept], watches[i+1:]...)
			return false
		}
	}
	s.watches[v] = watches[:kept]
	return true
}

func (s *solver) explainClause(l literal, at int32) {
	s.arena[at+usedAt] = literal(s.conflicts)
	for _, other := range s.literals(at) {
		if other.view() != l.view() {
			s.premises = append(s.premises, other.not())
		}
	}
}

// reduceClauses forgets the half of the learned clauses that were used longest ago. It runs at the root.
func (s *solver) reduceClauses() bool {
	kept := literal(keptGlue)
	if len(s.arena) > maxArena {
		kept = 0
	}
	s.ranking = s.ranking[:0]
	for at := int32(0); int(at) < len(s.arena); at += headerSize + int32(s.arena[at+sizeAt]) {
		if s.arena[at+glueAt] > kept {
			s.ranking = append(s.ranking, at)
		}
	}
	slices.SortFunc(s.ranking, func(a, b int32) int { return cmp.Compare(s.arena[a+usedAt], s.arena[b+usedAt]) })
	for _, at := range s.ranking[:len(s.ranking)/2] {
		s.arena[at+headerSize] = always
	}
	return s.loadClauses(s.arena)
}

// loadClauses replaces the clauses with those of an arena, which may be the solver's own.
func (s *solver) loadClauses(arena []literal) bool {
	s.arena, s.learned = s.arena[:0], 0
	for v := range s.watches {
		s.watches[v] = s.watches[v][:0]
	}
	return s.addClauses(arena, 0)
}

// addClauses takes in an arena's clauses, as if they had been used no earlier than at a conflict.
func (s *solver) addClauses(arena []literal, used int) bool {
	for len(arena) > 0 {
		end := headerSize + arena[sizeAt]
		if !s.addClause(arena[headerSize:end], int(arena[glueAt]), max(used, int(arena[usedAt]))) {
			return false
		}
		arena = arena[end:]
	}
	return true
}
