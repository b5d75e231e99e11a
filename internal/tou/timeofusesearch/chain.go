package timeofusesearch

import (
	"math"
	"slices"

	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/tou/toudata"
)

// chain is one Markov chain of annealing. It cools in cycles that grow longer, and
// starts each from the best plan known.
type chain struct {
	cooling.Cycle // in moves
	plan          toudata.Plan
	fresh         bool // its orders are still arbitrary
}

// task is one worker's annealing in one turn.
type task struct {
	sections []section
	chain    *chain // nil for a hint, which is completed, cooled quickly and forgotten
	// The progress of the cooling at the start, and what one move adds to it.
	progress, perMove float64
	resequence        bool

	moves, done int          // done is the work that they took
	last, best  toudata.Plan // nil if the task came to nothing
}

// shared reports whether the instance is so large that workers share one plan,
// section by section, instead of each having its own.
func (s *search) shared() bool {
	jobs := len(s.shop.Jobs)
	return jobs >= sharedJobs || jobs >= sharedLongJobs && jobs > longOrder*len(s.shop.Machines)
}

// assign gives each of some workers its task.
func (s *search) assign(workers, turn int) []task {
	if s.best == nil {
		return s.hintTask(nil)
	}
	random, round := s.random, s.run.Round(turn)
	var tasks []task
	if turn%hintInterval > 0 && !s.shared() {
		tasks = s.hintTask(tasks)
	}
	for len(tasks) < workers {
		c, parts := &s.chains[len(tasks)], 1
		if c.plan == nil || c.Progress(round.Now) >= 1 {
			length := max(firstCycleMoves*len(s.shop.Jobs), int(cycleGrowth*float64(c.Length)))
			cycle := cooling.Cycle{Length: length, Began: round.Now, Until: round.Ends}
			*c = chain{Cycle: cycle, plan: s.best, fresh: c.plan == nil}
		}
		sections := cut(s.shop, c.plan, random)
		if s.shared() {
			parts = max(1, min(workers, len(sections)/leastSections))
			workers = parts
			random.Shuffle(len(sections), func(i, k int) { sections[i], sections[k] = sections[k], sections[i] })
		}
		for part := range parts {
			tasks = append(tasks, task{
				sections: sections[part*len(sections)/parts : (part+1)*len(sections)/parts], chain: c,
				progress: c.Progress(round.Now), perMove: float64(parts) / float64(c.Length), resequence: c.fresh,
			})
		}
		c.fresh = false
	}
	return tasks
}

// hintTask adds a task for the prover's latest hint, if whole machines are short enough.
func (s *search) hintTask(tasks []task) []task {
	hint := s.hint
	s.hint = nil
	tooLong := func(visits []toudata.Visit) bool { return len(visits) > mostHintOrder }
	if hint == nil || slices.ContainsFunc(hint, tooLong) {
		return tasks
	}
	return append(tasks, task{sections: wholeMachines(s.shop, hint), progress: hintProgress})
}

// work anneals for a turn, or longer where loading the sections is costly.
func (t *task) work(a *annealer, within func(budget int) func(work int) bool, stopped func() bool) {
	a.timer.Work = 0
	if !a.load(t.sections, stopped) || t.chain == nil && !a.complete(stopped) && !t.repack(a, stopped) {
		return
	}
	loading := a.timer.Work
	for index := 0; t.resequence && index < len(a.sequences) && !stopped(); index++ {
		a.resequence(index)
	}
	more := within(max(turnWork, min(loadingRatio*loading, longTurnWork), leastLoadingRatio*loading))
	for ; more(a.timer.Work); t.moves++ {
		progress := min(mostProgress, t.progress+t.perMove*float64(t.moves))
		a.move(cooling.Geometric(a.shop.Scale*initialTemperature, a.shop.Scale*finalTemperature, progress))
	}
	if stopped() && loading > quickRetiming {
		return
	}
	machines := len(a.shop.Machines)
	t.best = timed(a.timer, machines, t.sections, func(index int) []int { return a.best[index] })
	t.last = timed(a.timer, machines, t.sections, func(index int) []int { return a.sequences[index].jobs })
	t.done = a.timer.Work
}

// repack makes room for the jobs that a hint lacks, by moving others.
func (t *task) repack(a *annealer, stopped func() bool) bool {
	a.discard()
	packer := a.shop.NewPacker(func(job, machine int) float64 {
		if slices.Contains(t.sections[machine].jobs, job) {
			return math.Inf(-1)
		}
		return a.ranking.regret[job][machine]
	})
	if !packer.Repair(packerTrials, a.random) {
		return false
	}
	t.sections, t.resequence = wholeMachines(a.shop, packer.Plan()), true
	return a.load(t.sections, stopped)
}

// collect offers what the tasks found, and moves their chains on.
func (s *search) collect(tasks []task) {
	for len(tasks) > 0 {
		c := tasks[0].chain
		var bests, lasts []toudata.Plan
		var sections, moves, work int
		for ; len(tasks) > 0 && tasks[0].chain == c; tasks = tasks[1:] {
			t := &tasks[0]
			bests, lasts = append(bests, t.best), append(lasts, t.last)
			sections, moves, work = sections+len(t.sections), moves+t.moves, work+t.done
		}
		if slices.ContainsFunc(bests, func(part toudata.Plan) bool { return part == nil }) {
			continue
		}
		best, last := merge(bests), merge(lasts)
		s.offerRetimed(best, sections, work)
		if c != nil {
			c.plan, c.Done = last, c.Done+moves
		}
		if s.primal != nil {
			s.primal.AddPlan(best)
			s.primal.AddPlan(last)
		}
	}
}
