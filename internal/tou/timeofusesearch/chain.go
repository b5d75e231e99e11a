package timeofusesearch

import (
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

const (
	// A cycle cools between these temperatures, as shares of the shop's scale.
	hottest, coolest = 0.02, 0.001
	// firstCycle is the length of the first one, in moves for each job.
	firstCycle = 30
)

// chain is one course of annealing. It cools in cycles that grow longer, and
// starts each from the best plan known.
type chain struct {
	plan          toudata.Plan
	moves, length int     // of the current cycle
	began         float64 // the share of the budget spent at its start
	fresh         bool    // its orders are still arbitrary
}

// progress is how far the cycle has cooled; the end of the budget hurries it.
func (c *chain) progress(spent float64) float64 {
	return max(float64(c.moves)/float64(c.length), (spent-c.began)/max(1e-9, 1-c.began))
}

// shift is one worker's annealing in one turn.
type shift struct {
	sections []section
	chain    *chain // nil for a hint, which is completed, cooled quickly and forgotten
	// The progress of the cooling at the start, and what one move adds to it.
	progress, pace float64
	resequence     bool

	moves, done int          // done is the work that they took
	last, best  toudata.Plan // nil if the shift came to nothing
}

// shared reports whether the instance is so large that workers share one plan,
// section by section, instead of each having its own.
func (s *search) shared() bool {
	jobs := len(s.shop.Jobs)
	return jobs >= 1000 || jobs >= 400 && jobs > longOrder*len(s.shop.Machines)
}

// plan gives each of a crew of workers its shift.
func (s *search) plan(crew, turn int) []shift {
	if s.best == nil {
		return s.hintShift(nil)
	}
	random, spent := s.random, s.run.Spent(turn)
	var shifts []shift
	if turn%3 > 0 && !s.shared() {
		shifts = s.hintShift(shifts)
	}
	for len(shifts) < crew {
		c, parts := &s.chains[len(shifts)], 1
		if c.plan == nil || c.progress(spent) >= 1 {
			length := max(firstCycle*len(s.shop.Jobs), c.length*3/2)
			*c = chain{plan: s.best, length: length, began: spent, fresh: c.plan == nil}
		}
		sections := cut(s.shop, c.plan, random)
		if s.shared() {
			parts = max(1, min(crew, len(sections)/8))
			crew = parts
			random.Shuffle(len(sections), func(i, k int) { sections[i], sections[k] = sections[k], sections[i] })
		}
		for part := range parts {
			shifts = append(shifts, shift{
				sections: sections[part*len(sections)/parts : (part+1)*len(sections)/parts], chain: c,
				progress: c.progress(spent), pace: float64(parts) / float64(c.length), resequence: c.fresh,
			})
		}
		c.fresh = false
	}
	return shifts
}

// hintShift adds a shift for the prover's latest hint, if whole machines are short enough.
func (s *search) hintShift(shifts []shift) []shift {
	hint := s.hint
	s.hint = nil
	if hint == nil || slices.ContainsFunc(hint, func(visits []toudata.Visit) bool { return len(visits) > 4*longOrder }) {
		return shifts
	}
	return append(shifts, shift{sections: wholeMachines(s.shop, hint), progress: 0.8})
}

// work anneals for a turn, or longer where loading the sections is dear.
func (sh *shift) work(a *annealer, within func(budget int) func(work int) bool, stopped func() bool) {
	a.timer.Work = 0
	if !a.load(sh.sections, stopped) || sh.chain == nil && !a.complete(stopped) && !sh.repack(a, stopped) {
		return
	}
	loading := a.timer.Work
	for index := 0; sh.resequence && index < len(a.lanes) && !stopped(); index++ {
		a.resequence(index)
	}
	more := within(max(annealWork, min(10*loading, 20*annealWork), 2*loading))
	for ; more(a.timer.Work); sh.moves++ {
		a.move(a.shop.Scale * hottest * math.Pow(coolest/hottest, min(1.2, sh.progress+sh.pace*float64(sh.moves))))
	}
	if stopped() && loading > quickPolish {
		return
	}
	machines := len(a.shop.Machines)
	sh.best = timed(a.timer, machines, sh.sections, func(index int) []int { return a.best[index] })
	sh.last = timed(a.timer, machines, sh.sections, func(index int) []int { return a.lanes[index].jobs })
	sh.done = a.timer.Work
}

// repack rescues a hint whose missing jobs found no room, by moving others.
func (sh *shift) repack(a *annealer, stopped func() bool) bool {
	a.discard()
	packer := a.shop.NewPacker(func(job, machine int) float64 {
		if slices.Contains(sh.sections[machine].jobs, job) {
			return math.Inf(-1)
		}
		return a.guide.regret[job][machine]
	})
	if !packer.Repair(packerTrials, a.random) {
		return false
	}
	sh.sections, sh.resequence = wholeMachines(a.shop, packer.Plan()), true
	return a.load(sh.sections, stopped)
}

// collect offers what the shifts found, and moves their chains on.
func (s *search) collect(shifts []shift) {
	for len(shifts) > 0 {
		c := shifts[0].chain
		var bests, lasts []toudata.Plan
		var sections, moves, work int
		for ; len(shifts) > 0 && shifts[0].chain == c; shifts = shifts[1:] {
			sh := &shifts[0]
			bests, lasts = append(bests, sh.best), append(lasts, sh.last)
			sections, moves, work = sections+len(sh.sections), moves+sh.moves, work+sh.done
		}
		if slices.ContainsFunc(bests, func(part toudata.Plan) bool { return part == nil }) {
			continue
		}
		best, last := merge(bests), merge(lasts)
		s.offerPolished(best, sections, work)
		if c != nil {
			c.plan, c.moves = last, c.moves+moves
		}
		if s.diver != nil {
			s.diver.Learn(best)
			s.diver.Learn(last)
		}
	}
}
