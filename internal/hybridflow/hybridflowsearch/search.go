// Package hybridflowsearch searches hybrid flow shops: beam search and simulated annealing
// from many starts, an elite pool above them, and branch and bound for a few jobs.
package hybridflowsearch

import (
	"context"
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybridbound"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

// search is the state of a run. In each turn every worker makes one
// schedule and anneals it, and the pool then takes the results in a fixed order.
//
// Good schedules lie in a few basins, set by the first jobs and the
// bottleneck's order, and annealing seldom crosses between them. So a round's early
// turns are restarts, and its later ones improve a pool that shrinks.
type search struct {
	*profile
	run       *heuristics.Run
	searchers []*searcher
	pool      pool
	prover    *hybridbound.Prover
	// enumeration is nil where there are too many jobs.
	enumeration *enumeration
}

// Solve minimises the instance's objective until the run ends.
func Solve(_ context.Context, inst *hybridflow.Instance, run *heuristics.Run, _ struct{}) error {
	shop := hybriddata.New(inst)
	c := &search{profile: newProfile(shop), run: run, searchers: make([]*searcher, run.Threads)}
	c.begin()
	if len(shop.Jobs) <= maxEnumeratedJobs {
		c.enumeration = newEnumeration(shop)
		defer c.enumeration.close()
	}
	results := make([][]*member, run.Threads)
	for turn := range run.Iterate() {
		progress := run.Round(turn).Progress()
		run.Parallel(func(w *heuristics.Worker) { results[w.ID] = c.work(w, turn, progress) })
		for _, m := range slices.Concat(results...) {
			c.admit(m, progress)
		}
	}
	return nil
}

// begin offers a first schedule and a first bound.
func (c *search) begin() {
	s := newSearcher(c.profile, c.run.Rand(0).Uint64(), c.run.Stopped)
	c.searchers[0] = s
	s.dispatcher.Decode(c.shop.ByDueDate())
	c.admit(s.anneal(s.dispatcher.Sequences, annealing{}), 0)
	c.prover = hybridbound.New(c.shop)
	c.run.Prove(c.prover.Bound())
}

func (c *search) admit(m *member, progress float64) {
	left := min(1, (1-progress)/(1-restartShare))
	c.pool.add(m, leastMembers+int(extraMembers*left), firstSpacing*left)
	c.run.Offer(m.cost, func() problems.Schedule { return c.searchers[0].evaluator.timer.Schedule(m.sequences) })
}

// effort is that of one worker in a turn.
func (c *search) effort(turn int) float64 {
	base := min(baseEffortFactor*math.Pow(float64(c.operations+baseEffortOffset), 2), mostBaseEffort)
	return min(base*max(min(1, float64(turn+1)/rampTurns), float64(turn)/growthTurns), mostGrowth*base, mostEffort)
}

// isProvingTurn reports whether the first worker spends a turn on the Lagrangian bound.
func (c *search) isProvingTurn(turn int) bool {
	period := max(2, (boundEvery+c.run.Threads-1)/c.run.Threads)
	return turn%period == 1 && !c.prover.Done()
}

func (c *search) work(w *heuristics.Worker, turn int, progress float64) (made []*member) {
	if c.searchers[w.ID] == nil {
		c.searchers[w.ID] = newSearcher(c.profile, w.Rand.Uint64(), c.run.Stopped)
	}
	s, effort := c.searchers[w.ID], c.effort(turn)
	if w.ID == 0 {
		if imported := w.Imported(); imported != nil {
			if q, err := c.shop.SequencesOf(imported); err == nil {
				made = append(made, s.intensify(q, effort/importDivisor))
			}
		}
		if c.isProvingTurn(turn) {
			c.prover.Improve(c.pool[0].cost, int(effort), c.run.Stopped)
			c.run.Prove(c.prover.Bound())
			return made
		}
		if c.enumeration != nil && turn%2 == 0 && turn > 0 {
			return append(made, c.enumerate(s, effort)...)
		}
	}
	if progress < restartShare {
		return append(made, s.restart(effort, turn+w.ID == 0))
	}
	return append(made, s.improve(c.pool, effort))
}

// enumerate gives what the enumeration finds, and proves the optimum when it ends.
func (c *search) enumerate(s *searcher, effort float64) (found []*member) {
	if better := c.enumeration.advance(c.pool[0].cost, int(min(effort, mostEnumerationEffort))); better != nil {
		found = append(found, s.anneal(better, annealing{}))
	}
	if c.enumeration.done {
		c.run.Prove(c.enumeration.cutoff - c.shop.RoundingCost())
	}
	return found
}
