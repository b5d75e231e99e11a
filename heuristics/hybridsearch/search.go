package hybridsearch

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

const (
	// freshShare is the part of the budget that goes to fresh starts.
	freshShare = 0.4
	// poolSize is the pool's size, less two, until it begins to shrink.
	poolSize = 10
)

// campaign is the state of search. In each turn every worker makes one
// schedule and anneals it, and the pool then takes the results in a fixed order.
//
// Good schedules lie in a few deep valleys, set by the first jobs and the
// bottleneck's order, and annealing seldom crosses between them. So the early
// turns start afresh, and the later ones rework a pool that shrinks.
type campaign struct {
	*profile
	run       *heuristics.Run
	searchers []*searcher
	pool      pool
	prover    *hybridbound.Prover
	// enumeration is nil where there are too many jobs.
	enumeration *enumeration
}

func search(_ context.Context, inst *hybridflow.Instance, run *heuristics.Run, _ struct{}) error {
	shop := hybriddata.New(inst)
	c := &campaign{profile: newProfile(shop), run: run, searchers: make([]*searcher, run.Threads)}
	c.begin()
	if len(shop.Jobs) <= maxEnumeratedJobs {
		c.enumeration = newEnumeration(shop)
		defer c.enumeration.close()
	}
	results := make([][]*member, run.Threads)
	for turn := range run.Iterate() {
		progress := c.progress(turn)
		run.Parallel(func(w *heuristics.Worker) { results[w.ID] = c.work(w, turn, progress) })
		for _, m := range slices.Concat(results...) {
			c.admit(m, progress)
		}
	}
	return nil
}

// begin offers a first schedule and a first bound.
func (c *campaign) begin() {
	s := newSearcher(c.profile, c.run.Rand(0).Uint64(), c.run.Stopped)
	c.searchers[0] = s
	s.dispatcher.decode(byDueDate(c.shop))
	c.admit(s.anneal(s.dispatcher.sequences, cooling{}), 0)
	c.prover = hybridbound.New(c.shop)
	c.run.Prove(c.prover.Bound())
}

// progress is the share of the budget used. Without a budget it goes round and round.
func (c *campaign) progress(turn int) float64 {
	const round = 400
	if spent := c.run.Spent(turn); spent > 0 {
		return spent
	}
	return float64(turn%round) / round
}

func (c *campaign) admit(m *member, progress float64) {
	left := min(1, (1-progress)/(1-freshShare))
	c.pool.add(m, 2+int(poolSize*left), 0.7*left)
	c.run.Offer(m.cost, func() problems.Schedule { return c.searchers[0].pricer.timer.Schedule(m.sequences) })
}

// effort is that of one worker in a turn. It grows with the turns, so that a
// short run gets several schedules and a long run gets deep ones.
func (c *campaign) effort(turn int) float64 {
	settling := min(300*math.Pow(float64(c.operations+20), 2), 50e6)
	return min(settling*max(min(1, float64(turn+1)/6), float64(turn)/20), 6*settling, 100e6)
}

// isProvingTurn gives the Lagrangian bound at most an eighth of the work.
func (c *campaign) isProvingTurn(turn int) bool {
	period := max(2, (7+c.run.Threads)/c.run.Threads)
	return turn%period == 1 && !c.prover.Done()
}

func (c *campaign) work(w *heuristics.Worker, turn int, progress float64) (made []*member) {
	if c.searchers[w.ID] == nil {
		c.searchers[w.ID] = newSearcher(c.profile, w.Rand.Uint64(), c.run.Stopped)
	}
	s, effort := c.searchers[w.ID], c.effort(turn)
	if w.ID == 0 {
		if imported := w.Imported(); imported != nil {
			if q, err := c.shop.SequencesOf(imported); err == nil {
				made = append(made, s.polish(q, effort/5))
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
	if progress < freshShare {
		return append(made, s.startAfresh(effort, turn+w.ID == 0))
	}
	return append(made, s.rework(c.pool, effort))
}

// enumerate gives what the enumeration finds, and proves the optimum when it ends.
func (c *campaign) enumerate(s *searcher, effort float64) (found []*member) {
	if better := c.enumeration.advance(c.pool[0].cost, int(min(effort, 2e7))); better != nil {
		found = append(found, s.anneal(better, cooling{}))
	}
	if c.enumeration.done {
		c.run.Prove(c.enumeration.cutoff - c.shop.RoundingCost())
	}
	return found
}
