package disjunctive

import (
	"slices"

	"example.com/milp/model"
)

// extreme picks one of a resource's chosen claims as its first or its last, so
// that the claim's head or tail counts as idle time.
type extreme struct {
	claims []Claim
	picks  []model.Var
	margin func(Claim) float64
	used   model.Var
}

// CutLoads adds, for each resource, that the makespan covers the wait for its
// first work, its load, and what must follow its last work.
func (s *Shop) CutLoads() {
	for resource, claims := range s.Claims {
		if len(claims) == 0 {
			continue
		}
		used := s.Model.Var("used", model.Continuous(0, 1), resource)
		for _, visit := range visits(claims) {
			s.Model.Add(used.GeExpr(visit.takes)).Named("in_use", resource, visit.slot)
		}
		wait := s.addExtreme("first", resource, used, func(c Claim) float64 { return c.Head })
		rest := s.addExtreme("last", resource, used, func(c Claim) float64 { return c.Tail })
		s.Model.Add(s.Makespan.GeExpr(wait.Plus(s.Load(resource)).Plus(rest))).Named("load_cut", resource)
	}
}

func (s *Shop) addExtreme(name string, resource int, used model.Var, margin func(Claim) float64) (idle model.Expr) {
	e := extreme{claims: s.Claims[resource], margin: margin, used: used}
	for c, claim := range e.claims {
		pick := s.Model.Var(name, model.Continuous(0, 1), resource, c)
		s.Model.Add(pick.LeExpr(claim.Chosen)).Named(name+"_is_chosen", resource, c)
		e.picks, idle = append(e.picks, pick), idle.PlusTimes(margin(claim), pick)
	}
	s.Model.Add(model.Sum(e.picks...).EqExpr(used)).Named("one_"+name, resource)
	s.firstLast = append(s.firstLast, e)
	return idle
}

func (e extreme) complete(point []float64) {
	chosen := func(claim Claim) bool { return claim.Chosen.Value(point) == 1 }
	least := slices.IndexFunc(e.claims, chosen)
	if least < 0 {
		return
	}
	for c, claim := range e.claims {
		if chosen(claim) && e.margin(claim) < e.margin(e.claims[least]) {
			least = c
		}
	}
	point[e.used.Index()], point[e.picks[least].Index()] = 1, 1
}
