package cli

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"example.com/milp"
	"example.com/milp/internal/report/figure"
)

// showProgress shows a solve on standard error: one line that redraws on a terminal, and elsewhere
// a new line at most once a second. It gives the function that ends the display.
func (a *app) showProgress(options *milp.Options, quiet bool) (finish func()) {
	if quiet || options.SolverLog != nil {
		return func() {}
	}
	const echo = len(" ^C") // which the terminal adds to the line
	width, interval, limit := 0, time.Second, options.TimeLimit
	if file, ok := a.stderr.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > echo {
			width, interval = columns-echo, 100*time.Millisecond
		}
	}
	var latest atomic.Pointer[milp.Progress]
	shown := new(milp.Progress)
	latest.Store(shown)
	options.OnProgress = func(now milp.Progress) { latest.Store(&now) }
	done := make(chan struct{}) // unbuffered, so that nothing is drawn after finish
	go func() {
		for ticks := time.Tick(interval); ; {
			select {
			case <-done:
				return
			case <-ticks:
			}
			now := latest.Load()
			if line := a.progressLine(now, limit); width > 0 {
				fmt.Fprintf(a.stderr, "\r%-*.*s", width, width, line)
			} else if now != shown {
				fmt.Fprintln(a.stderr, line)
			}
			shown = now
		}
	}()
	return func() {
		done <- struct{}{}
		if width > 0 {
			fmt.Fprintf(a.stderr, "\r%*s\r", width, "")
		}
	}
}

func (a *app) progressLine(now *milp.Progress, limit time.Duration) string {
	line := fmt.Sprintf("%5.1f s of %v", time.Since(a.started).Seconds(), limit)
	if now.Objective == nil {
		line += "  nothing found yet"
	} else {
		line += "  best " + figure.Number(*now.Objective)
	}
	if now.Bound != nil {
		line += "  bound " + figure.Number(*now.Bound)
	}
	if gap := now.Gap(); gap != nil {
		line += "  gap " + figure.Percent(*gap)
	}
	return line
}
