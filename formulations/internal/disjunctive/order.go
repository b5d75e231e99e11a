package disjunctive

import (
	"context"

	"example.com/milp/formulations"
	"example.com/milp/model"
)

// visit is 1 when a slot takes a resource.
type visit struct {
	slot  int
	takes model.Expr
}

func visits(claims []Claim) []visit {
	var merged []visit
	for _, claim := range claims {
		if len(merged) == 0 || merged[len(merged)-1].slot != claim.Slot {
			merged = append(merged, visit{slot: claim.Slot})
		}
		last := &merged[len(merged)-1]
		last.takes = last.takes.Plus(claim.Chosen)
	}
	return merged
}

// KeepApart lets no resource hold two slots at once. One binary orders each
// pair of slots, and binds on each resource that both take.
func (s *Shop) KeepApart(ctx context.Context) error {
	for resource, claims := range s.Claims {
		visiting := visits(claims)
		for i, a := range visiting {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, b := range visiting[i+1:] {
				if s.Slots[a.slot].Job != s.Slots[b.slot].Job && s.overrun(a.slot, b.slot) > 0 && s.overrun(b.slot, a.slot) > 0 {
					s.order(resource, a.slot, b.slot, model.Const(2).Minus(a.takes).Minus(b.takes))
				}
			}
		}
	}
	return nil
}

// Orders lists the binaries, for handles with a step for each slot.
func (s *Shop) Orders() (orders []formulations.Order) {
	for pair, before := range s.before {
		orders = append(orders, formulations.Order{First: pair[0], Second: pair[1], Holds: before})
	}
	return orders
}

// order separates the slots a < b on a resource. The expression apart is 0 if both take it, and otherwise at least 1.
func (s *Shop) order(resource, a, b int, apart model.Expr) {
	before, known := s.before[[2]int{a, b}]
	if !known {
		before = s.Model.Var("before", model.Binary(), a, b)
		s.before[[2]int{a, b}] = before
	}
	s.precede(a, b, apart.Plus(before.Not())).Named("in_order", resource, a, b)
	s.precede(b, a, apart.Plus(before)).Named("in_order", resource, b, a)
}

// overrun is the most by which slot a can end after slot b starts: their big-M.
func (s *Shop) overrun(a, b int) float64 {
	return s.Model.Domain(s.Slots[a].End).Upper - s.Model.Domain(s.Slots[b].Start).Lower
}

// precede makes slot a end before slot b starts, unless relaxed is 1 or more.
func (s *Shop) precede(a, b int, relaxed model.Expr) model.Row {
	return s.Model.Add(s.Slots[a].End.LeExpr(s.Slots[b].Start.PlusTimes(s.overrun(a, b), relaxed)))
}
