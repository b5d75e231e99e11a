package robustsearch

import (
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shopgraph"
	"example.com/milp/internal/shoptabu"
	"example.com/milp/problems"
)

var (
	kStay   = uint64(shoptabu.Knob("STAY", 30))
	kSame   = uint64(shoptabu.Knob("SAME", 0))
	kCredit = shoptabu.Knob("CREDIT", 1)
	kRate   = shoptabu.Knob("RATE", 0.2)
	kHot    = shoptabu.Knob("HOT", 2)
	kWarm   = shoptabu.Knob("WARM", 0.15)
	kDrop   = shoptabu.Knob("DROP", 0.99)
	kPow    = shoptabu.Knob("POW", 1)
	kTrace  = shoptabu.Knob("TRACE", 0)
	kBest   = shoptabu.Knob("BEST", 1)
	kUrgent = shoptabu.Knob("URGENT", 0.05)
	kJust   = int(shoptabu.Knob("JUST", 25))
	kCold   = shoptabu.Knob("COLD", 0.012)
	kStrain = shoptabu.Knob("STRAIN", 1.5)
)

const (
	// batch is the number of moves tried at one temperature, and batchesPerTurn make an iteration.
	batch          = 500
	batchesPerTurn = 100
	// holdEvery is the number of moves for each change of a job's wait.
	holdEvery = 100
)

// annealer cools one worker's chain again and again. The first cooling is quick.
// The others take as long as the shop's size can use, or what is left of the budget.
type annealer struct {
	*chain
	run    *heuristics.Run
	worker *heuristics.Worker
	// A cooling began when so much of the budget was spent, and has done some of its batches.
	began                float64
	done, batches        int
	offered, forced, hot float64
}

func (p *Problem) anneal(run *heuristics.Run, w *heuristics.Worker, forced float64) {
	a := &annealer{chain: newChain(p, w.Rand), run: run, worker: w, forced: forced, hot: kHot, batches: 10 + p.shop.Steps, offered: math.Inf(1)}
	a.load(p.greedy(w.Rand))
	for turn := range w.Iterate() {
		a.takeImport()
		for range batchesPerTurn {
			if run.Stopped() {
				break
			}
			a.cool(run.Spent(turn))
		}
		a.offer()
		if kTrace > 0 && turn%int(kTrace) == 0 {
			w := ticks(0)
			for _, l := range a.repairs.loads {
				w += l
			}
			println(turn, w, len(a.late), a.now.makespan, a.now.miss, int(a.repairs.cost), int(a.least), Stats[1], Stats[2], Stats[3])
		}
	}
}

// cool tries one batch of moves.
func (a *annealer) cool(spent float64) {
	if a.done >= a.batches {
		a.hot = kHot
		a.began, a.done, a.batches = spent, 0, 2*a.shop.Steps*a.shop.Steps*a.shop.Steps/10+200
	}
	progress := max(float64(a.done)/float64(a.batches), (spent-a.began)/max(1-a.began, 1e-9))
	temperature := a.scale * a.hot * math.Pow(kCold/a.hot, progress)
	if a.prices.miss*float64(a.now.miss) <= a.forced*(1+1e-9) {
		a.hot = max(kWarm, a.hot*kDrop)
	}
	a.strain = min(a.prices.miss, a.prices.makespan*kStrain*math.Pow(max(1, a.prices.miss/a.prices.makespan/kStrain), math.Pow(progress, kPow)))
	a.done++
	if a.done%kJust == 0 {
		a.justify(a.run.Stopped)
	}
	for i := range batch {
		allowed := temperature * a.rng.ExpFloat64()
		if i%holdEvery == 0 && len(a.waiting) > 0 {
			a.tryHold(allowed)
		} else {
			a.tryMove(allowed)
		}
	}
}

// takeImport goes on from a schedule from outside that is better than the chain's best.
func (a *annealer) takeImport() {
	schedule := a.worker.Imported()
	if schedule == nil {
		return
	}
	solution, err := a.read(schedule)
	if err != nil {
		return
	}
	var own shopgraph.Solution
	a.Save(&own)
	least := a.least
	if a.load(solution); a.least >= least {
		a.load(&own)
	}
}

// offer gives a new best its best waits, and hands it to the run.
func (a *annealer) offer() {
	if a.least >= a.offered {
		return
	}
	var own shopgraph.Solution
	a.Save(&own)
	a.load(&a.best)
	a.settle(a.rounds(), a.run.Stopped)
	a.load(&a.best)
	a.offered = a.least
	a.worker.Offer(a.cost(), func() problems.Schedule { return a.write(a.Graph) })
	a.load(&own)
}

// rounds limits the timer to a few milliseconds, which is enough for some hundreds of steps.
func (a *annealer) rounds() int { return 10 + 500_000/a.shop.Steps }
