// Package pause lets one party borrow the cores of another, which loses none of its state.
package pause

import (
	"context"
	"sync/atomic"
)

// Gate holds up the goroutines that pass it while it is shut. The zero value is open.
type Gate struct {
	// reopened is closed when the gate opens, and nil while it is open.
	reopened atomic.Pointer[chan struct{}]
}

// Pass waits until the gate is open. An open gate costs one atomic load.
func (g *Gate) Pass() {
	if reopened := g.reopened.Load(); reopened != nil {
		<-*reopened
	}
}

// While keeps the gate shut during some work. Only one goroutine may call it.
func (g *Gate) While(work func()) {
	reopened := make(chan struct{})
	g.reopened.Store(&reopened)
	defer close(reopened)
	defer g.reopened.Store(nil)
	work()
}

type key struct{}

// With gives a context that carries a gate.
func With(ctx context.Context, gate *Gate) context.Context {
	return context.WithValue(ctx, key{}, gate)
}

// Of gives a context's gate, or nil.
func Of(ctx context.Context) *Gate {
	gate, _ := ctx.Value(key{}).(*Gate)
	return gate
}
