package isolate

import (
	"context"
	"os"
	"slices"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// idleTime is how long a child waits for another solve before it is ended.
const idleTime = 2 * time.Second

// A Pool reuses children, so that a small solve costs little more than it does
// in process. The zero value is ready to use.
type Pool struct {
	mu   sync.Mutex
	idle []*child
}

// Wrap returns a back end that runs b in a child. The child's call to [Serve]
// must know b by its name.
func (p *Pool) Wrap(b backends.Backend) backends.Backend { return isolated{b, p} }

// Release ends the idle children and waits until they are gone.
func (p *Pool) Release() { p.endIf(func(*child) bool { return true }) }

func (p *Pool) endIf(unwanted func(*child) bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = slices.DeleteFunc(p.idle, func(c *child) bool {
		if !unwanted(c) {
			return false
		}
		c.idleTimer.Stop()
		c.end()
		return true
	})
}

func (p *Pool) take() (*child, error) {
	// The environment says which library a child loads.
	environment := os.Environ()
	p.endIf(func(c *child) bool { return !slices.Equal(c.environment, environment) })
	p.mu.Lock()
	if len(p.idle) == 0 {
		p.mu.Unlock()
		return startChild()
	}
	defer p.mu.Unlock()
	c := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	c.idleTimer.Stop()
	c.reused, c.answered = true, false
	return c, nil
}

func (p *Pool) put(c *child) {
	p.mu.Lock()
	defer p.mu.Unlock()
	c.idleTimer = time.AfterFunc(idleTime, func() { p.endIf(func(other *child) bool { return other == c }) })
	p.idle = append(p.idle, c)
}

type isolated struct {
	backends.Backend
	pool *Pool
}

func (b isolated) Abilities() backends.Abilities { return backends.AbilitiesOf(b.Backend) }

func (b isolated) IsCostParam(name string) bool {
	params, ok := b.Backend.(backends.CostParams)
	return ok && params.IsCostParam(name)
}

func (b isolated) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	s := &session{isolated: b}
	defer s.Close()
	return s.solve(ctx, m, nil, opts)
}
