package solve

import (
	"context"
	"time"

	"example.com/milp/internal/base/pause"
	"example.com/milp/internal/prover"
)

// How search and the prover share the cores in the method auto.
const (
	// The prover has half of the time, and more once search has found nothing for a third of the time so far.
	evenShare, possibleShare, likelyShare, stallDivisor = 0.5, 0.6, 0.9, 3
	// With no proof in sight it has fruitlessShare of the time limit, and up to boundingShare as it closes
	// fruitfulClosing of the gap: a bound grows only with the logarithm of its time. It stops sooner once it
	// has gained nothing for fruitlessShare, beyond the time that its gains took.
	fruitlessShare, boundingShare, fruitfulClosing = 0.05, 0.25, 0.4
	// A turn is an eighth of the time so far, but no shorter than Go's scheduler lets a busy party
	// run, and no longer than a fiftieth of the limit, since search paces itself by the clock.
	turnDivisor, shortestTurn, fewestTurns = 8, 10 * time.Millisecond, 50
	// setUpTime is what a unit of a model's size takes to build and propagate. Search
	// has as long first, and the prover is left out if that is a twentieth of the limit.
	setUpTime, setUpDivisor = 2 * time.Microsecond, 20
	// A tiny model is the prover's alone for firstTurn, which usually settles it.
	tinySize, firstTurn = 1500, 3 * time.Millisecond
)

// searchAndProve runs search to the end, and pauses it for the prover's turns. Both use every core.
func (s solving) searchAndProve(ctx context.Context, threads int, from source) error {
	t := &turns{solving: s, search: s.link(threads, from), threads: threads, began: time.Now(), budget: timeLeft(ctx)}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	mayStart := make(chan struct{})
	s.sideBySide(ctx,
		func(ctx context.Context) error {
			return await(ctx, func() error { t.alternate(ctx, mayStart); return nil }, func() {})
		},
		func(ctx context.Context) error {
			select {
			case <-mayStart:
			case <-time.After(2 * firstTurn):
			}
			if s.settled() {
				return nil
			}
			return t.search.solve(pause.With(ctx, &t.gate), s.searchMethod())
		})
	return nil
}

// turns gives the cores to search and to the prover by turns.
type turns struct {
	solving
	search  *link
	gate    pause.Gate
	threads int
	began   time.Time
	budget  time.Duration
}

func (t *turns) alternate(ctx context.Context, mayStart chan<- struct{}) {
	model := t.entry.Translate(t.inst)
	size, length := model.Size(), firstTurn
	setUp := time.Duration(size) * setUpTime
	if size > tinySize {
		close(mayStart)
		if size > prover.MaxSize || setUp > t.budget/setUpDivisor || !sleep(ctx, setUp) {
			return
		}
	}
	p := t.newProving(ctx, model, t.threads)
	for first := true; !p.finished(ctx); first = false {
		if first || float64(p.spent) < t.share(ctx, p)*float64(time.Since(t.began)) {
			t.gate.While(func() {
				t.search.exchange()
				for last := p.spent + length; p.spent < last && !p.finished(ctx); {
					p.step(ctx)
				}
				t.search.share()
			})
		} else {
			sleep(ctx, length/2)
		}
		if first && size <= tinySize {
			close(mayStart)
		}
		length = max(shortestTurn, min(time.Since(t.began)/turnDivisor, t.budget/fewestTurns))
	}
}

// share is the part of the time so far that the prover should have had.
func (t *turns) share(ctx context.Context, p *proving) float64 {
	found := t.search.run.Best()
	stalled := found.Schedule != nil && time.Since(found.Found) > time.Since(t.began)/stallDivisor
	spent, idle := float64(p.spent)/float64(t.budget), float64(p.spent-2*p.gained)/float64(t.budget)
	earned := fruitlessShare + (boundingShare-fruitlessShare)*min(1, p.gapClosed()/fruitfulClosing)
	switch outlook := p.prover.Outlook(p.affordable(ctx)); {
	case outlook == prover.Likely && stalled:
		return likelyShare
	case outlook == prover.Possible && stalled:
		return possibleShare
	case outlook == prover.Unlikely && idle > fruitlessShare:
		return 0
	case outlook == prover.Unlikely && spent > fruitlessShare:
		return earned
	}
	return evenShare
}

// sleep reports false if ctx ended first.
func sleep(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
