package jobtabu

import (
	"math"
	"slices"
	"sync/atomic"
	"time"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/problems"
)

// Searcher is one worker's local search under the population.
type Searcher interface {
	// Construct builds a new solution, at random.
	Construct() *jobgraph.Solution
	// Read turns a valid schedule into a solution.
	Read(problems.Schedule) (*jobgraph.Solution, error)
	// Improve improves a solution for about as long as so many tabu moves take,
	// offers the result to the run, and gives the graph that holds it.
	Improve(start *jobgraph.Solution, moves int) (*jobgraph.Graph, Outcome)
}

// Outcome is how a local search ended.
type Outcome struct {
	Cost float64
	// Load breaks ties. It is the sum of the modes' prices: the lower, the more room the solution leaves.
	Load float64
	// Unfinished says that the cost was still falling.
	Unfinished bool
}

// population is a memetic algorithm with path relinking as its crossover. The distance that
// members must keep falls to 0 over each round, so that it converges as the round ends.
type population struct {
	shop      *jobgraph.Shop
	run       *heuristics.Run
	searchers []Searcher
	members   []*member
	size      int
	moves     int     // for each child
	spacing   float64 // at the start
}

// Evolve searches until the run ends, with a searcher for each worker. An
// iteration is one generation.
func Evolve(shop *jobgraph.Shop, run *heuristics.Run, newSearcher func(*heuristics.Worker) Searcher) {
	p := &population{shop: shop, run: run, searchers: make([]Searcher, run.Threads)}
	run.Parallel(func(w *heuristics.Worker) { p.searchers[w.ID] = newSearcher(w) })
	var earlier []*member
	timed, dividedUntil := run.Iterations == 0, 0.0
	p.divide(movesPerStep * float64(min(shop.Steps, mostBudgetSteps)))
	for turn := range run.Iterate() {
		round, started := run.Round(turn+1), time.Now()
		length := round.Ends - round.Began
		if timed && round.Ends > dividedUntil {
			p.divide(length * float64(run.Threads) * p.guessRate())
			p.members, earlier, dividedUntil = nil, append(earlier, p.members...), round.Ends
		}
		children := p.generate()
		if len(children) == 0 {
			return
		}
		if turn == 0 {
			p.spacing = firstSpacingShare * spread(children)
		}
		if round.Progress() > rejoinAt {
			children, earlier = append(children, earlier...), nil
		}
		p.members = survivors(append(children, p.members...), p.size, p.spacing*(1-round.Progress()))
		if timed {
			p.scaleMoves(length / generations / time.Since(started).Seconds())
		}
	}
}

// active estimates the operations in a schedule.
func (p *population) active() float64 {
	return float64(p.shop.Steps) * float64(len(p.shop.Jobs)) / float64(len(p.shop.Routes))
}

// guessRate is roughly the tabu moves that one core makes in a second.
func (p *population) guessRate() float64 {
	choices := float64(len(p.shop.Modes)) / float64(p.shop.Steps)
	return float64(time.Second) / ((moveNanoseconds + operationNanoseconds*p.active()) * math.Sqrt(choices))
}

// divide shares a budget of moves between the population's size and each child's search.
func (p *population) divide(budget float64) {
	size := min(max(math.Sqrt(budget/p.active())/sizeDivisor, leastSize), mostSize)
	threads := p.run.Threads
	p.size = max(threads, int(math.Round(size/float64(threads)))*threads)
	p.moves = 1
	p.scaleMoves(budget / float64(p.size) / generations)
}

// scaleMoves scales each child's search, within what is worth spending on one child.
func (p *population) scaleMoves(factor float64) {
	most := mostMovesFactor*p.active()*math.Sqrt(p.active()) + leastMoves
	p.moves = int(min(max(float64(p.moves)*factor, leastMoves), most))
}

// generate makes a generation. Under an iteration limit each worker has its own
// children, so that the run repeats; otherwise whoever is free takes the next.
func (p *population) generate() []*member {
	children := make([]*member, p.size)
	var taken atomic.Int64
	p.run.Parallel(func(w *heuristics.Worker) {
		for i := w.ID; !p.run.Stopped(); i += p.run.Threads {
			if p.run.Iterations == 0 {
				i = int(taken.Add(1)) - 1
			}
			if i >= p.size {
				return
			}
			children[i] = newMember(p.searchers[w.ID].Improve(p.startOf(w, i), p.moves))
		}
	})
	return slices.DeleteFunc(children, func(child *member) bool { return child == nil })
}

// startOf gives the solution from which the i-th child is searched.
func (p *population) startOf(w *heuristics.Worker, i int) *jobgraph.Solution {
	searcher := p.searchers[w.ID]
	if w.ID == 0 {
		if schedule := w.Imported(); schedule != nil {
			if solution, err := searcher.Read(schedule); err == nil {
				return solution
			}
		}
	}
	if i >= len(p.members) {
		return searcher.Construct()
	}
	parent := p.members[i]
	if parent.outcome.Unfinished {
		parent.outcome.Unfinished = false
		return &parent.Solution
	}
	guide := p.members[(i+1+w.Rand.IntN(len(p.members)-1))%len(p.members)]
	if parent.distance(guide) == 0 {
		return searcher.Construct()
	}
	return relink(p.shop, parent, guide, w.Rand)
}
