package isolate

import (
	"context"
	"fmt"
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

func (b isolated) Abilities() backends.Abilities {
	abilities := backends.AbilitiesOf(b.Backend)
	abilities.Incremental = false
	return abilities
}

func (b isolated) IsCostParam(name string) bool {
	params, ok := b.Backend.(backends.CostParams)
	return ok && params.IsCostParam(name)
}

func (b isolated) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	c, cause := b.pool.take()
	if cause != nil { // this program cannot start a copy of itself, as under an emulator
		s, err := b.Backend.Solve(ctx, m, opts)
		if s != nil {
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s ran without a process of its own: %v", b.Name(), cause))
		}
		return s, err
	}
	j := &job{Backend: b.Name(), Model: m.Arrays(), Options: opts, Log: opts.Log != nil}
	j.Options.Log = nil
	result, err := c.run(ctx, j, opts)
	if err == nil {
		b.pool.put(c)
		return result.unpack()
	}
	c.end()
	if stop := backends.StopReasonOf(ctx); stop != backends.Finished {
		return &backends.Solution{Status: backends.Unknown, Stop: stop}, nil
	}
	if c.reused && !c.answered { // it died while it was idle
		return b.Solve(ctx, m, opts)
	}
	return nil, fmt.Errorf("the process of %s died (%w)", b.Name(), err)
}
