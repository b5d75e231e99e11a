package toubound

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toutest"
	"example.com/milp/problems/tou"
)

func never() bool { return false }

// The prover gets no schedule from outside, so that a bound that is too high
// cannot hide behind a cutoff.
func TestBoundsNeverPassTheOptimumAndReachItOnAGrid(t *testing.T) {
	casetest.Seeded(t, 400, func(t *rapid.T) {
		inst := toutest.Draw(t, 6, 5)
		shop := toudata.New(inst)
		if shop.Obstacle() != "" {
			return
		}
		optimum, _ := toutest.Optimum(inst)
		limit, estimate := optimum+toutest.Slack(inst), Preemptive(shop, never)
		if floor, split := shop.RoundUp(LowestPrice(shop)), shop.RoundUp(estimate.Bound); floor > limit || split > limit {
			t.Fatalf("the bounds %v and %v pass the optimum %v", floor, split, optimum)
		}
		p := NewProver(shop, estimate, 0)
		defer p.Close()
		for slice := 0; !p.Done() && slice < 300; slice++ {
			p.Advance(math.Inf(1), func(int) bool { return false })
			if p.Bound() > limit {
				t.Fatalf("the bound %v passes the optimum %v", p.Bound(), optimum)
			}
		}
		if p.networks[0].timeline.exact && p.Bound() < optimum-toutest.Slack(inst) {
			t.Fatalf("the bound stopped at %v, below the optimum %v", p.Bound(), optimum)
		}
	})
}

func TestMemoryKeepsAJobFromRepeatingAtANegativePrice(t *testing.T) {
	// The cheap machine has room for A or for B, each at a profit of 10. With repeats,
	// half a path that runs A twice would cover A and leave room for half of B: 15.
	inst := &tou.Instance{
		Tariff: []tou.Period{{Length: 4, Price: -1}},
		Operations: []tou.Operation{
			{Job: "A", Machine: "cheap", Time: 2, Power: 5}, {Job: "A", Machine: "other", Time: 1},
			{Job: "B", Machine: "cheap", Time: 4, Power: 2.5}, {Job: "B", Machine: "other", Time: 1},
		},
	}
	shop := toudata.New(inst)
	p := NewProver(shop, Preemptive(shop, never), 0)
	defer p.Close()
	p.Advance(math.Inf(1), func(int) bool { return true })
	if math.Abs(p.Bound()+10) > 1e-9 {
		t.Errorf("got the bound %v, want -10", p.Bound())
	}
}

func BenchmarkRoundOfPaths(b *testing.B) {
	inst := casetest.Must(tou.Generate(tou.Config{Jobs: 190, Machines: 20, Tariff: "tou2"}))
	shop := toudata.New(inst)
	estimate := Preemptive(shop, never)
	p := NewProver(shop, estimate, 0)
	defer p.Close()
	p.more = func(int) bool { return true }
	for b.Loop() {
		p.evaluate(estimate.Prices)
	}
}
