package prover

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each random dive decides options, orders and times until a conflict. At every fixed point no naive
// rule may have more to say, and every deduction must follow from its explanation by the naive rule.
func TestPropagatorsAgreeWithNaiveRules(t *testing.T) {
	t.Parallel()
	explained := map[rule]int{}
	for seed := range *draws / 2 {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		m := drawModel(rng, 7)
		if seed%3 == 0 {
			addClockRules(m, rng)
		}
		s := newSolver(newNetwork(m), rng)
		limit := math.Inf(1)
		if seed%2 == 0 {
			limit = float64(rng.IntN(80)) + 0.5
		}
		consistent := s.reset(limit)
		for depth := 0; consistent && depth < 40; depth++ {
			if missed := (naive{s.trail, s}).missedDeduction(); missed != "" {
				t.Fatalf("seed %d: propagation missed %s", seed, missed)
			}
			if l := randomLiteral(s, rng); s.open(l) {
				s.decide(l)
				consistent = s.propagate()
				if !consistent && !assuming(s, s.premises).violates(s.refusedBy) {
					t.Fatalf("seed %d: a conflict of rule %d does not follow from its premises", seed, s.refusedBy.rule)
				}
			}
		}
		for at, e := range s.events {
			if e.reason.rule == byDecision || e.level == 0 {
				continue
			}
			l := atLeast(e.view, e.from+1+rng.Int64N(e.to-e.from))
			s.premises = s.premises[:0]
			s.explain(l, e.reason, int32(at))
			late := slices.ContainsFunc(s.premises, func(premise literal) bool { return !s.heldAt(premise, int32(at)) })
			if late || !assuming(s, append(s.premises, l.not())).violates(e.reason) {
				t.Fatalf("seed %d: event %d of rule %d has a wrong explanation", seed, at, e.reason.rule)
			}
			explained[e.reason.rule]++
		}
	}
	for rule := byClause; rule <= byPool; rule++ {
		if explained[rule] < 20 {
			t.Errorf("rule %d was explained only %d times", rule, explained[rule])
		}
	}
}

func randomLiteral(s *solver, rng *rand.Rand) literal {
	if len(s.candidates) > 0 && rng.IntN(4) == 0 {
		l := s.candidates[rng.IntN(len(s.candidates))].literal
		return []literal{l, l.not()}[rng.IntN(2)]
	}
	v := view(rng.IntN(s.timeViews))
	return atLeast(v, s.lower[v]+rng.Int64N((s.upper(v)-s.lower[v])/2+2))
}

// Three tasks of one tick in a cycle would raise each other's bounds for 10^10 turns.
func TestAShortCycleOnALongHorizonIsFoundAtOnce(t *testing.T) {
	m := &Model{Choices: [][]float64{{0}}, Resources: make([]Resource, 1), MakespanWeight: 1}
	short := Task{Modes: []Mode{{Duration: 1, Resources: []int{0}}}}
	m.Tasks = []Task{short, short, short, {Modes: []Mode{{Duration: 3e10}}}}
	s := newSolver(newNetwork(m), rand.New(rand.NewPCG(1, 1)))
	s.reset(math.Inf(1))
	before := func(a, b int) literal { return s.resources[0].before[b*3+a] }
	cycle := []literal{before(0, 1), before(1, 2), before(2, 0)}
	for i, order := range cycle {
		s.decide(order)
		if consistent := s.propagate(); consistent != (i < 2) {
			t.Fatalf("after %d orders propagation gave %v", i+1, consistent)
		}
	}
	slices.Sort(cycle)
	slices.Sort(s.premises)
	if !slices.Equal(s.premises, cycle) || len(s.events) > 2*cycleCheckPeriod {
		t.Errorf("after %d events the premises are %v, want %v", len(s.events), s.premises, cycle)
	}
}

func TestAConflictDeeperThanThereAreVariablesIsLearned(t *testing.T) {
	m := &Model{Choices: [][]float64{{0}}, Tasks: []Task{{Modes: []Mode{{Slots: []Slot{{To: 1000}}}}}}}
	s := newSolver(newNetwork(m), rand.New(rand.NewPCG(1, 1)))
	s.reset(math.Inf(1))
	start := s.intervals[0].start
	for time := range Ticks(100) {
		s.decide(start.atLeast(time + 1))
	}
	s.decide(start.atMost(500))
	s.premises = []literal{start.atLeast(100), start.atMost(500)}
	if !s.learn() || len(s.levels) != 100 || s.earliest(start) != 501 {
		t.Errorf("at level %d the task starts from %d", len(s.levels), s.earliest(start))
	}
}
