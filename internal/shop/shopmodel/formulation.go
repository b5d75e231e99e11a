// Package shopmodel builds the mixed-integer models of a shop, or of a stretch of its plan.
//
// Both models choose for each operation one slot: a mode, and a range of starts. In the time-indexed model a
// slot has a single start, and stocks keep the precedences and capacities tick by tick. In the disjunctive model
// a slot is as wide as the calendars and the tariff allow, and binaries order the operations in pairs.
package shopmodel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
)

// Formulation is a model, with the way to and from plans.
type Formulation struct {
	Scope
	kind Kind
	m    *model.Model
	cost model.Builder
	// The model counts time from origin, in units of so many ticks.
	origin ticks
	unit   float64

	steps       []step // by operation
	precedences []precedence
	resources   []resource
	// orders holds, for two operations in rising order, 1 if the first comes first on each resource that both take.
	orders map[[2]int]model.Expr
	// handovers holds, for two operations, 1 if the first must have ended when the second starts.
	handovers map[[2]int]model.Var
	releases  []release
	decisions []decision
	// derivations set, in this order, the variables that follow from the slots.
	derivations []func(*encoding)
}

// decision is a binary about one operation, or two.
type decision struct {
	model.Var
	a, b int
}

// ErrTooLarge refuses a model before any of it is built.
var ErrTooLarge = errors.New("the model is too large")

// Build makes the model of a scope, unless it would have more than so many nonzeros.
func (k Kind) Build(ctx context.Context, name string, scope Scope, most float64) (*Formulation, error) {
	if size := k.Size(scope).Nonzeros; size > most {
		return nil, fmt.Errorf("%w: about %.0f nonzeros, where the limit is %.0f", ErrTooLarge, size, most)
	}
	f := &Formulation{
		Scope: scope, kind: k, m: model.New(name), orders: map[[2]int]model.Expr{}, handovers: map[[2]int]model.Var{},
	}
	span, longest := f.extent()
	f.origin, f.unit = span.From, unitFor(float64(max(1, cmp.Or(longest, span.To-span.From))))
	f.oneRoutePerJob()
	families := []func(context.Context){f.oneSlotPerStep, f.followPrecedences, f.sequenceResources, f.shareByFlows}
	if k == TimeIndexed {
		families = []func(context.Context){f.oneSlotPerStep, f.stockPrecedences, f.sequenceResources, f.stockCapacities}
	}
	if scope.extended != nil {
		families = append(families, f.timeSetups)
	}
	for _, add := range families {
		add(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	f.priceJobs()
	f.priceMakespan()
	f.cost.AddConst(f.HistoryCost)
	f.m.Minimize(&f.cost)
	return f, f.m.Err()
}

// Model is the mixed-integer program.
func (f *Formulation) Model() *model.Model { return f.m }

// Blocks groups the binaries by the blocks of their operations. One about two operations goes with the earlier block.
func (f *Formulation) Blocks(count int, blockOf func(op int) int) [][]model.Var {
	blocks := make([][]model.Var, count)
	for _, d := range f.decisions {
		block := min(blockOf(d.a), blockOf(d.b))
		blocks[block] = append(blocks[block], d.Var)
	}
	return blocks
}

// unitFor brings some sizes into the range that suits a solver's absolute tolerances. A power of two changes no digit.
func unitFor(largest float64) float64 {
	const least, ideal, most = 1, 64, 1000
	if largest == 0 || largest >= least && largest <= most {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(largest / ideal)))
}

// length and moment convert ticks to the model's time. What a clock without a grid leaves over
// from rounding is dropped, since such a coefficient would upset a solver's scaling.
func (f *Formulation) length(t ticks) float64 {
	const negligible = 1e-10
	if length := float64(t) / f.unit; math.Abs(length) > negligible {
		return length
	}
	return 0
}

func (f *Formulation) moment(t ticks) float64 { return f.length(t - f.origin) }

func (f *Formulation) decide(name string, a, b int, subscripts ...int) model.Var {
	v := f.m.Var(name, model.Binary(), subscripts...)
	f.decisions = append(f.decisions, decision{v, a, b})
	return v
}

// define adds a variable that equals an expression.
func (f *Formulation) define(name string, value model.Expr, lower, upper float64, subscripts ...int) model.Var {
	return f.equate(f.m.Var(name, model.Continuous(lower, upper), subscripts...), value, name+"_is", subscripts...)
}

func (f *Formulation) equate(v model.Var, value model.Expr, row string, subscripts ...int) model.Var {
	f.m.Add(v.EqExpr(value)).Named(row, subscripts...)
	f.derive(func(e *encoding) { e.set(v, value.Value(e.point)) })
	return v
}

// atLeast bounds a variable that the objective presses down.
func (f *Formulation) atLeast(v model.Var, value model.Expr) model.Row {
	f.derive(func(e *encoding) { e.set(v, max(v.Value(e.point), value.Value(e.point))) })
	return f.m.Add(v.GeExpr(value))
}

func (f *Formulation) derive(set func(*encoding)) { f.derivations = append(f.derivations, set) }

// waitingPays reports whether a later start of a mode can cost less.
func waitingPays(d *shopdata.Data, o int, mode *shopdata.Mode) bool {
	return d.Tariff != nil && mode.Power > 0 || d.EndsJob(&d.Ops[o]) && d.Jobs[d.Ops[o].Job].EarlinessWeight > 0
}
