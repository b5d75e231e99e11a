// Package disjunctive holds the rows that the models of the two job shops
// share: those that keep work on a resource apart, and the load cuts.
package disjunctive

import (
	"math"

	"example.com/milp/formulations"
	"example.com/milp/model"
)

// Shop is the part of a model that places work on resources: machines or workers.
type Shop struct {
	Model    *model.Model
	Makespan model.Var
	Slots    []Slot
	// Claims lists, for each resource, the work that may take it, by rising slot.
	Claims [][]Claim

	// before holds, for two slots, a binary that is 1 when the first ends before the second starts.
	before    map[[2]int]model.Var
	firstLast []extreme
}

// Slot is a stretch of a job's time. The slots of one job never overlap.
type Slot struct {
	Job        int
	Start, End model.Var
}

// Claim is one way to fill a slot. Of the claims of a slot on a resource, at most one is chosen.
type Claim struct {
	Slot   int
	Chosen model.Var
	// Head is the least time before the work can start, and Tail from its end to the makespan.
	Time, Head, Tail float64
}

// New starts a model whose makespan lies from least to horizon.
func New(name string, resources int, least, horizon float64) *Shop {
	m := model.New(name)
	return &Shop{
		Model: m, Makespan: m.Var("makespan", model.Continuous(min(least, horizon), horizon)),
		Claims: make([][]Claim, resources), before: map[[2]int]model.Var{},
	}
}

// AddSlot adds a slot that lies from head to deadline and lasts at least shortest.
func (s *Shop) AddSlot(job int, head, shortest, deadline float64) Slot {
	deadline = max(deadline, head+shortest)
	slot := Slot{
		Job:   job,
		Start: s.Model.Var("start", model.Continuous(head, max(head, deadline-shortest)), len(s.Slots)),
		End:   s.Model.Var("end", model.Continuous(head+shortest, deadline), len(s.Slots)),
	}
	s.Slots = append(s.Slots, slot)
	return slot
}

// Horizon is the time by which every slot ends.
func (s *Shop) Horizon() float64 { return s.Model.Domain(s.Makespan).Upper }

// Step gives a slot's times, for a model whose unit of time is unit.
func (s *Shop) Step(slot int, unit float64) formulations.Step {
	return formulations.Step{Start: s.Slots[slot].Start.Times(unit), End: s.Slots[slot].End.Times(unit)}
}

// Load is the time for which a resource is busy.
func (s *Shop) Load(resource int) model.Expr {
	claims := s.Claims[resource]
	return model.SumOver(len(claims), func(c int) model.Expr { return claims[c].Chosen.Times(claims[c].Time) })
}

// Place sets a slot's times in a point.
func (s *Shop) Place(point []float64, slot int, start, time float64) {
	point[s.Slots[slot].Start.Index()], point[s.Slots[slot].End.Index()] = start, start+time
}

// Complete sets the shop's own variables in a point that holds the choices and the slots' times.
func (s *Shop) Complete(point []float64) {
	makespan := s.Model.Domain(s.Makespan).Lower
	for _, slot := range s.Slots {
		makespan = max(makespan, slot.End.Value(point))
	}
	point[s.Makespan.Index()] = makespan
	for pair, before := range s.before {
		if s.Slots[pair[0]].End.Value(point) <= s.Slots[pair[1]].Start.Value(point) {
			point[before.Index()] = 1
		}
	}
	for _, e := range s.firstLast {
		e.complete(point)
	}
}

// TimeUnit is the unit in which to write a model whose steps take about the
// given time. Solvers' tolerances are absolute, and suit neither tiny nor huge
// times. A power of two changes no digit.
func TimeUnit(typical float64) float64 {
	const negligible, least, ideal, most = 1e-100, 1, 16, 1000
	if typical < negligible || typical >= least && typical <= most {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(typical / ideal)))
}

// Pairs estimates the pairs of slots that may conflict, from the number of slots that may take each resource.
func Pairs(slots []float64) float64 {
	pairs := 0.0
	for _, count := range slots {
		pairs += count * (count - 1) / 2
	}
	return pairs
}

// Effort guesses the seconds that a proof takes, from the pairs to order and the pairs that take one second.
func Effort(pairs, pairsInASecond float64) float64 {
	size := pairs / pairsInASecond
	return size * size * size
}
