package flowshopsearch

import (
	"math/rand/v2"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// scenarios are a batch of draws for every operation. All come from one short
// table of noise, which stays in the cache: each operation reads it from a place
// of its own, so new scenarios cost one random number for each operation.
type scenarios struct {
	menu *flowdata.Menu
	// noise is uniform on (−1, 1), in antithetic pairs, so a batch has the true mean.
	noise  []float32
	starts []int32
	count  int
}

func newScenarios(menu *flowdata.Menu, random *rand.Rand) *scenarios {
	s := &scenarios{menu: menu, starts: make([]int32, len(menu.Mean))}
	const pairs = noiseStarts + maxBatch/2
	for _, stratum := range random.Perm(pairs) {
		draw := float32(2*stratum+1)/pairs - 1
		s.noise = append(s.noise, draw, -draw)
	}
	return s
}

// draw makes a new batch, whose count is a multiple of simd.Width.
func (s *scenarios) draw(count int, source *rand.PCG) {
	s.count = count
	for op := range s.starts {
		s.starts[op] = 2 * int32(source.Uint64()%noiseStarts)
	}
}

// duration gives an operation's duration at an option as mean + spread × noise.
func (s *scenarios) duration(job, machine int, choice uint8) (noise []float32, mean, spread float32) {
	op, pace := job*s.menu.Machines+machine, s.menu.Options[machine][choice].Pace
	return s.noise[s.starts[op]:][:s.count], float32(s.menu.Mean[op] * pace), float32(s.menu.Spread[op] * pace)
}

// finish sets end to when an operation ends that waits for two others.
func (s *scenarios) finish(end, a, b []float32, plan flowdata.Plan, job, machine int) {
	noise, mean, spread := s.duration(job, machine, plan.Choice[job*s.menu.Machines+machine])
	simd.Finish(end, a, b, noise, mean, spread)
}

// Simulator estimates expected makespans. It uses the same scenarios for every
// plan, so that the differences between plans are far more precise than the estimates.
type Simulator struct {
	*scenarios
	total int
	seed  uint64
	free  []float32 // by machine, then scenario
}

// NewSimulator makes simulators that agree whenever their seeds do.
func NewSimulator(menu *flowdata.Menu, total int, seed uint64) *Simulator {
	if !menu.Uncertain {
		return &Simulator{scenarios: &scenarios{menu: menu}}
	}
	s := &Simulator{scenarios: newScenarios(menu, rand.New(rand.NewPCG(seed, 0))), total: total, seed: seed}
	s.free = make([]float32, menu.Machines*min(simd.Pad(total), maxBatch))
	s.draw(min(simd.Pad(total), maxBatch), rand.NewPCG(seed, 1))
	return s
}

// newEvaluator makes the simulator on which a search compares its candidates.
func newEvaluator(menu *flowdata.Menu, seed uint64) *Simulator {
	return NewSimulator(menu, simd.Pad(min(max(evaluationWork/len(menu.Mean), leastScenarios), mostScenarios)), seed)
}

// Makespan is exact where the times are certain.
func (s *Simulator) Makespan(plan flowdata.Plan) float64 {
	if !s.menu.Uncertain {
		return s.menu.Makespan(plan)
	}
	var source rand.PCG
	source.Seed(s.seed, 1)
	sum := 0.0
	for left := s.total; left > 0; left -= maxBatch {
		if s.total > maxBatch {
			s.draw(min(simd.Pad(left), maxBatch), &source)
		}
		for _, makespan := range s.batch(plan)[:min(left, maxBatch)] {
			sum += float64(makespan)
		}
	}
	return sum / float64(s.total)
}

func (s *Simulator) batch(plan flowdata.Plan) (makespans []float32) {
	clear(s.free)
	for _, job := range plan.Order {
		makespans = s.free[:s.count]
		for machine := range s.menu.Machines {
			free := s.free[machine*s.count:][:s.count]
			s.finish(free, free, makespans, plan, job, machine)
			makespans = free
		}
	}
	return makespans
}
