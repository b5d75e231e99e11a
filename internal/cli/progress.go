package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"example.com/milp"
	"example.com/milp/internal/report/figure"
)

// progress shows a solve on standard error: one line that redraws on a
// terminal, and elsewhere a new line at most once a second.
type progress struct {
	app    *app
	limit  time.Duration
	width  int // of the line on a terminal, or 0
	ticker *time.Ticker
	done   chan struct{}
	group  sync.WaitGroup

	mu      sync.Mutex
	latest  milp.Progress
	changed bool
}

// showProgress attaches a display to options, and gives the function that ends it.
func (a *app) showProgress(options *milp.Options, quiet bool) (finish func()) {
	if quiet || options.SolverLog != nil {
		return func() {}
	}
	p := &progress{app: a, limit: options.TimeLimit, ticker: time.NewTicker(time.Second), done: make(chan struct{})}
	if file, ok := a.stderr.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 3 {
			p.width = width - 3 // room for the ^C that the terminal echoes
			p.ticker.Reset(100 * time.Millisecond)
		}
	}
	options.OnProgress = p.update
	p.group.Go(p.draw)
	return p.finish
}

func (p *progress) update(now milp.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest, p.changed = now, true
}

func (p *progress) draw() {
	for {
		select {
		case <-p.done:
			return
		case <-p.ticker.C:
		}
		p.mu.Lock()
		line, changed := p.line(), p.changed
		p.changed = false
		p.mu.Unlock()
		if p.width > 0 {
			fmt.Fprintf(p.app.stderr, "\r%-*.*s", p.width, p.width, line)
		} else if changed {
			fmt.Fprintln(p.app.stderr, line)
		}
	}
}

func (p *progress) line() string {
	line := fmt.Sprintf("%5.1f s of %v", time.Since(p.app.started).Seconds(), p.limit)
	if p.latest.Objective == nil {
		line += "  nothing found yet"
	} else {
		line += "  best " + figure.Number(*p.latest.Objective)
	}
	if p.latest.Bound != nil {
		line += "  bound " + figure.Number(*p.latest.Bound)
	}
	if gap := p.latest.Gap(); gap != nil {
		line += "  gap " + figure.Percent(*gap)
	}
	return line
}

func (p *progress) finish() {
	p.ticker.Stop()
	close(p.done)
	p.group.Wait()
	if p.width > 0 {
		fmt.Fprintf(p.app.stderr, "\r%*s\r", p.width, "")
	}
}
