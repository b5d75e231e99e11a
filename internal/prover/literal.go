package prover

// A view is an integer variable or its negation, so that every bound is a lower
// bound. View v^1 negates view v. A Boolean is a variable from 0 to 1.
type view int32

// A literal says that a view is at least a value. The view is in the low bits.
type literal int64

const (
	viewBits = 24
	viewMask = 1<<viewBits - 1

	// origin is the variable that is always 0.
	origin view = 0

	always literal = 0
	never  literal = 1<<viewBits | 1
)

func atLeast(v view, value Ticks) literal { return literal(value<<viewBits | Ticks(v)) }
func atMost(v view, value Ticks) literal  { return atLeast(v^1, -value) }

func (l literal) view() view   { return view(l & viewMask) }
func (l literal) value() Ticks { return Ticks(l >> viewBits) }
func (l literal) not() literal { return atLeast(l.view()^1, 1-l.value()) }

// A point is a view plus a constant. A task of fixed duration needs one variable for both its ends.
type point struct {
	view   view
	offset Ticks
}

func (p point) negated() point              { return point{p.view ^ 1, -p.offset} }
func (p point) atLeast(value Ticks) literal { return atLeast(p.view, value-p.offset) }
func (p point) atMost(value Ticks) literal  { return atMost(p.view, value-p.offset) }
