package backends

import (
	"context"
	"maps"

	"example.com/milp/model"
)

// WithSettings returns b with a change to the Params or the Log of every solve, for code that takes a back end
// but no options. The change gets Params that it may write to, and comes before the objective is scaled.
func WithSettings(b Backend, change func(*Options)) Backend { return withSettings{b, change} }

type withSettings struct {
	Backend
	change func(*Options)
}

func (b withSettings) Abilities() Abilities { return AbilitiesOf(b.Backend) }

func (b withSettings) Solve(ctx context.Context, m *model.Model, opts Options) (*Solution, error) {
	inner, opts := unwrapped(b, opts)
	return inner.Solve(ctx, m, opts)
}

// unwrapped returns the back end behind any [WithSettings], and the options that it is to get.
func unwrapped(b Backend, opts Options) (Backend, Options) {
	outer, ok := b.(withSettings)
	if !ok {
		return b, opts
	}
	params := map[string]string{}
	maps.Copy(params, opts.Params)
	opts.Params = params
	outer.change(&opts)
	return unwrapped(outer.Backend, opts)
}
