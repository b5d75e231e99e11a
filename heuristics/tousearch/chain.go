package tousearch

import (
	"math"
	"slices"

	"example.com/milp/internal/toudata"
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

	moves      int
	last, best toudata.Plan // nil if the shift came to nothing
}

func (s *search) shared() bool { return len(s.shop.Jobs) >= sharedJobs }

// plan gives each of a crew of workers its shift.
func (s *search) plan(crew, turn int) []shift {
	if s.best == nil {
		return s.hintShift(nil)
	}
	random, spent := s.run.Rand(uint64(turn)), s.run.Spent(turn)
	var shifts []shift
	if turn%2 == 1 && !s.shared() {
		shifts = s.hintShift(shifts)
	}
	for len(shifts) < crew {
		c, parts := &s.chains[len(shifts)], 1
		if c.plan == nil || c.progress(spent) >= 1 {
			length := max(int(Tune[6])*len(s.shop.Jobs), c.length*3/2)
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
func (sh *shift) work(a *annealer, g *guide, stopped func() bool) {
	a.guide, a.timer.Work = g, 0
	if !a.load(sh.sections, stopped) || sh.chain == nil && !a.complete(stopped) {
		return
	}
	budget := max(turnWork, 20*a.timer.Work)
	for index := 0; sh.resequence && index < len(a.lanes) && !stopped(); index++ {
		a.resequence(index)
	}
	hottest, cooling := Tune[0]*a.shop.Scale, math.Log(Tune[1]/Tune[0])
	for ; a.timer.Work < budget && !stopped(); sh.moves++ {
		a.move(hottest * math.Exp(cooling*min(1.2, sh.progress+sh.pace*float64(sh.moves))))
	}
	machines := len(a.shop.Machines)
	sh.best = timed(a.timer, machines, sh.sections, func(index int) []int { return a.best[index] })
	sh.last = timed(a.timer, machines, sh.sections, func(index int) []int { return a.lanes[index].jobs })
}

// collect offers what the shifts found, and moves their chains on.
func (s *search) collect(shifts []shift) {
	for len(shifts) > 0 {
		c := shifts[0].chain
		var bests, lasts []toudata.Plan
		for ; len(shifts) > 0 && shifts[0].chain == c; shifts = shifts[1:] {
			if bests, lasts = append(bests, shifts[0].best), append(lasts, shifts[0].last); c != nil {
				c.moves += shifts[0].moves
			}
		}
		if slices.ContainsFunc(bests, func(part toudata.Plan) bool { return part == nil }) {
			continue
		}
		s.offer(s.retimed(merge(bests)))
		if c != nil {
			c.plan = s.retimed(merge(lasts))
		}
	}
}

// retimed lets the jobs of machines that were cut into sections shift across the cuts.
func (s *search) retimed(plan toudata.Plan) toudata.Plan {
	if slices.ContainsFunc(plan, func(visits []toudata.Visit) bool { return len(visits) > longOrder/2 }) {
		s.timer.TimePlan(plan)
	}
	return plan
}
