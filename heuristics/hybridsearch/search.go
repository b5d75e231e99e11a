package hybridsearch

import (
	"context"
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridbound"
	"example.com/milp/internal/hybriddata"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

var K = struct {
	cf, cl, pop                                                              int
	w                                                                        [5]int
	seed, eff, oeff, t0, t1, tf, px, po, rad, grow, o0, o1, pb, ph, h0, ramp float64
}{70, 20, 16, [5]int{20, 30, 15, 20, 35}, 0.35, 60, 5, 0.15, 0.8, 0.03, 0.5, 0.15, 0.5, 2, 3, 0.5, 0.3, 0.35, 1.2, 30}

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
	left := min(1, (1-progress)/(1-K.seed))
	c.pool.add(m, 2+int(float64(K.pop)*left), K.rad*left)
	c.run.Offer(m.cost, func() problems.Schedule { return c.searchers[0].pricer.timer.Schedule(m.sequences) })
}

// effort is that of a short annealing. The first turns are shorter still, for a good schedule soon.
func (c *campaign) effort(turn int) float64 {
	full := min(K.eff*math.Pow(float64(c.operations+20), 2), 12e6)
	return min(full*max(min(1, float64(turn+1)/6), float64(turn)/K.ramp), 8*full, 15e6)
}

// provingPeriod gives the bound one worker's share of one turn in so many, until it can rise no more.
const provingPeriod = 4

func (c *campaign) work(w *heuristics.Worker, turn int, progress float64) (made []*member) {
	if c.searchers[w.ID] == nil {
		c.searchers[w.ID] = newSearcher(c.profile, w.Rand.Uint64(), c.run.Stopped)
	}
	s, effort := c.searchers[w.ID], c.effort(turn)
	if w.ID == 0 {
		if imported := w.Imported(); imported != nil {
			if q, err := c.shop.SequencesOf(imported); err == nil {
				made = append(made, s.anneal(q, s.polish(effort)))
			}
		}
		if turn%(provingPeriod*max(1, 3-c.run.Threads)) == provingPeriod-1 && !c.prover.Done() {
			c.prover.Improve(c.pool[0].cost, int(3*effort), c.run.Stopped)
			c.run.Prove(c.prover.Bound())
			return made
		}
		if c.enumeration != nil && turn%2 == 0 && turn > 0 {
			return append(made, c.enumerate(s, effort)...)
		}
	}
	if progress < K.seed {
		return append(made, s.startAfresh(effort, turn+w.ID))
	}
	return append(made, s.rework(c.pool, effort*K.grow))
}

// enumerate gives what the enumeration finds, and proves the optimum when it ends.
func (c *campaign) enumerate(s *searcher, effort float64) (found []*member) {
	if better := c.enumeration.advance(c.pool[0].cost, int(min(6*effort, 2e7))); better != nil {
		found = append(found, s.anneal(better, cooling{}))
	}
	if c.enumeration.done {
		c.run.Prove(c.enumeration.cutoff - c.shop.RoundingCost())
	}
	return found
}

// polish is a cooling that stays in its valley. On a shop too large to settle again it stays cooler still.
func (s *searcher) polish(effort float64) cooling { return s.reheat(0.3, effort) }

func (s *searcher) reheat(temperature, effort float64) cooling {
	settling := min(1, effort/(20*float64(s.operations)*float64(s.operations)))
	return cooling{temperature * settling, K.tf * settling, int(effort)}
}

// startAfresh builds by beam or by order, which suit long queues and long lines of stages respectively.
func (s *searcher) startAfresh(effort float64, draw int) *member {
	jobs := len(s.shop.Jobs)
	kind := s.dice.unit()
	if draw > 0 && kind > 1-K.ph && jobs <= 100 {
		return s.anneal(s.buildByBeam(int(effort/4)), cooling{K.h0, 0.06, int((K.oeff + 0.75) * effort)})
	}
	if draw == 0 || kind < K.pb || jobs > 100 {
		return s.anneal(s.buildByBeam(int(K.oeff*effort)), s.polish(effort))
	}
	order := s.forecast(4, 1).order
	return s.anneal(s.annealOrder(order, cooling{K.o0, K.o1, int(K.oeff * effort)}), s.polish(effort))
}

// rework changes a member of the pool, by its order, by a splice with another or by heat alone.
func (s *searcher) rework(from pool, effort float64) *member {
	d := &s.dice
	parent := from.pick(d)
	start := parent.sequences
	switch draw := d.unit(); {
	case draw < K.po:
		effort /= 2
		start = s.annealOrder(slices.Clone(parent.order), s.reheatOrder(effort))
	case draw < K.po+K.px:
		start = s.splice(parent, from.pick(d), d.below(len(parent.order)+1))
	}
	return s.anneal(start, s.reheat(d.between(K.t0, K.t1), effort))
}

func (s *searcher) reheatOrder(effort float64) cooling { return cooling{1.5, 0.4, int(effort)} }
