package disjunctive

import (
	"context"

	"example.com/milp/model"
)

// order is a binary that is 1 when first ends before second starts.
type order struct {
	before        model.Var
	first, second Slot
}

func (o order) complete(point []float64) {
	if o.first.End.Value(point) <= o.second.Start.Value(point) {
		point[o.before.Index()] = 1
	}
}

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
	binaries := map[[2]int]model.Var{}
	return s.eachConflict(ctx, func(resource, a, b int, apart model.Expr) {
		before, known := binaries[[2]int{a, b}]
		if !known {
			before = s.addOrder(a, b)
			binaries[[2]int{a, b}] = before
		}
		s.precede(a, b, apart.Plus(before.Not())).Named("in_order", resource, a, b)
		s.precede(b, a, apart.Plus(before)).Named("in_order", resource, b, a)
	})
}

// eachConflict visits the slots a < b that could overlap on a resource. The
// expression apart is 0 if both take it, and otherwise at least 1.
func (s *Shop) eachConflict(ctx context.Context, add func(resource, a, b int, apart model.Expr)) error {
	for resource, claims := range s.Claims {
		visiting := visits(claims)
		for i, a := range visiting {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, b := range visiting[i+1:] {
				if s.Slots[a.slot].Job != s.Slots[b.slot].Job && s.overrun(a.slot, b.slot) > 0 && s.overrun(b.slot, a.slot) > 0 {
					add(resource, a.slot, b.slot, model.Const(2).Minus(a.takes).Minus(b.takes))
				}
			}
		}
	}
	return nil
}

func (s *Shop) addOrder(a, b int) model.Var {
	before := s.Model.Var("before", model.Binary(), a, b)
	s.orders = append(s.orders, order{before: before, first: s.Slots[a], second: s.Slots[b]})
	return before
}

// overrun is the most by which slot a can end after slot b starts: their big-M.
func (s *Shop) overrun(a, b int) float64 {
	return s.Model.Domain(s.Slots[a].End).Upper - s.Model.Domain(s.Slots[b].Start).Lower
}

// precede makes slot a end before slot b starts, unless relaxed is 1 or more.
func (s *Shop) precede(a, b int, relaxed model.Expr) model.Row {
	return s.Model.Add(s.Slots[a].End.LeExpr(s.Slots[b].Start.PlusTimes(s.overrun(a, b), relaxed)))
}
