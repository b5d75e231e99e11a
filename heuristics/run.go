package heuristics

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/milp/internal/base/pause"
	"example.com/milp/problems"
)

// Settings are a run's budget and choices. The zero value runs on every core
// until the context ends.
type Settings struct {
	Seed uint64
	// Threads is the number of workers; 0 means every core.
	Threads int
	// Iterations limits the turns of the method's outer loop; 0 sets no limit.
	// With a limit, a method must not let the clock steer it, so that it repeats.
	Iterations int
	// Evaluations and FullTime each give a Paced method a budget to use up, in
	// place of its own number of turns: so many evaluations, or the time to the
	// context's deadline. Evaluations leave the run one worker, so that it repeats.
	Evaluations int
	FullTime    bool
	// Gap ends the run once the best cost is this close to a proven bound.
	Gap float64
	// Params are the method's own parameters.
	Params map[string]string
	// Earlier is a schedule from before the instance changed, or nil. It may be partial and break rules.
	Earlier problems.Schedule
}

// Run is one run of a method: its budget, its workers, and what it has found
// and proven. Its methods are safe for concurrent use.
type Run struct {
	Settings
	// Front collects the trade-off of makespan against energy. Only a method
	// that searches for a front fills it, and only from its own goroutine.
	Front Archive[problems.Schedule]
	// Screen, if set before the run begins, sees each schedule that is about to
	// become the best, one at a time, and may refuse it. It must not call the run.
	Screen func(problems.Schedule) bool

	workers []*Worker
	stopped atomic.Bool
	gate    *pause.Gate
	imports atomic.Pointer[problems.Schedule]

	evaluated atomic.Int64

	mu                sync.Mutex
	started, deadline time.Time
	cancel            context.CancelFunc
	best              Incumbent
	holder            int // the worker that offered best
	bound             float64
	obstacle          string
	notes             []string
}

// NewRun prepares a run for one call of Method.Solve.
func NewRun(settings Settings) *Run {
	if settings.Threads <= 0 {
		settings.Threads = runtime.GOMAXPROCS(0)
	}
	if settings.Evaluations > 0 {
		settings.Threads = 1
	}
	r := &Run{Settings: settings, bound: math.Inf(-1), best: Incumbent{Cost: math.Inf(1)}}
	for id := range settings.Threads {
		r.workers = append(r.workers, &Worker{ID: id, Rand: r.Rand(uint64(id) + 1<<32), run: r})
	}
	return r
}

// begin ties the run to ctx, and gives a context that also ends with the run.
func (r *Run) begin(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.started, r.cancel, r.gate = time.Now(), cancel, pause.Of(ctx)
	r.deadline, _ = ctx.Deadline()
	r.stopped.Store(ctx.Err() != nil)
	context.AfterFunc(ctx, func() { r.stopped.Store(true) })
	return ctx, cancel
}

// Rand makes a generator that depends only on the seed and the stream.
func (r *Run) Rand(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(r.Seed, stream)) }

// Stopped reports whether the method must return now. It is cheap enough for an inner
// loop. It is also where the method auto holds search while the prover has the cores.
func (r *Run) Stopped() bool {
	if r.gate != nil {
		r.gate.Pass()
	}
	return r.stopped.Load()
}

// Limit is the iteration limit, or the method's own when none is set.
func (r *Run) Limit(own int) int {
	if r.Iterations > 0 {
		return r.Iterations
	}
	return own
}

// Iterate counts the turns of an outer loop, from 0, until the run stops, the
// iteration limit is reached or the gap is closed. It suits one goroutine, which
// may call Parallel in each turn; workers that never meet use Worker.Iterate.
func (r *Run) Iterate() iter.Seq[int] { return r.iterate(r.Closed) }

func (r *Run) iterate(settled func() bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		for turn := 0; turn < r.Limit(math.MaxInt) && !r.Stopped() && !settled(); turn++ {
			if !yield(turn) {
				return
			}
		}
	}
}

// Spent is the share of the budget used at a turn, from 0 to 1: of the
// iterations where they are limited, else of the time. With neither it is 0.
func (r *Run) Spent(turn int) float64 {
	switch {
	case r.Iterations > 0:
		return min(1, float64(turn)/float64(r.Iterations))
	case r.deadline.IsZero():
		return 0
	case !r.deadline.After(r.started):
		return 1
	}
	return min(1, float64(time.Since(r.started))/float64(r.deadline.Sub(r.started)))
}
