package jobgraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// arbitraryMove picks any mode and any places, so that many such moves close a cycle.
func arbitraryMove(g *Graph, rng *rand.Rand) Move {
	op := 1 + rng.Int32N(int32(g.Shop.Steps))
	choices := g.Shop.Ops[op]
	move := Move{Op: op, Mode: choices.FirstMode + rng.Int32N(choices.EndMode-choices.FirstMode)}
	for link, resource := range g.Shop.Modes[move.Mode].Uses {
		places := []int32{None}
		for _, other := range g.Order {
			if other != op && resource != Absent && g.Uses(other, link) == resource {
				places = append(places, other)
			}
		}
		move.After[link] = places[rng.IntN(len(places))]
	}
	return move
}

// mustBeCurrent compares a graph with one loaded afresh, and its makespan with the checker's.
func mustBeCurrent(t *testing.T, g *Graph, verdict problems.Evaluation) {
	t.Helper()
	var solution Solution
	g.Save(&solution)
	fresh := New(g.Shop)
	fresh.Load(&solution)
	for _, op := range g.Order {
		if g.Nodes[op] != fresh.Nodes[op] || g.End[op] != fresh.End[op] || g.Tail[op] != fresh.Tail[op] {
			t.Fatalf("operation %d is %v, %d, %d; afresh %v, %d, %d",
				op, g.Nodes[op], g.End[op], g.Tail[op], fresh.Nodes[op], fresh.End[op], fresh.Tail[op])
		}
	}
	makespan := g.Shop.Time(g.Makespan())
	if !verdict.Valid() || !problemtest.Near(makespan, verdict.Terms["makespan"]) {
		t.Fatalf("the makespan is %v, and the checker says %+v", makespan, verdict)
	}
}

func TestMovesKeepTimesCurrentAndRefuseCycles(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(1, 1)), 0
	for range 60 {
		inst := jobtest.AwkwardDual(t, rng)
		data := dualdata.New(inst)
		g := New(FromDual(data))
		g.Load(g.Shop.AnyOrder(g.Shop.FirstRoutes()))
		for i := range 40 {
			if changed, ok := g.Apply(arbitraryMove(g, rng)); ok {
				g.Retime(changed)
			} else {
				refused++
			}
			if i%10 == 0 {
				g.SortByTime()
			}
			mustBeCurrent(t, g, inst.Check(data.Schedule(g.DualPlan())))
		}
		before := g.Shop.Time(g.Makespan())
		g.Load(g.Shop.ReadDualPlan(g.DualPlan()))
		if after := g.Shop.Time(g.Makespan()); !problemtest.Near(after, before) {
			t.Fatalf("reading a schedule of makespan %v back gives %v", before, after)
		}
	}
	if refused == 0 {
		t.Error("no move closed a cycle")
	}
}

func TestRoutesChangeInPlace(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(30) {
		inst, _ := multiroute.Generate(multiroute.Config{Jobs: 1 + rng.IntN(6), Machines: 1 + rng.IntN(4), Seed: seed + 1})
		for i := range inst.Operations {
			inst.Operations[i].Time *= float64(rng.IntN(3))
		}
		data := routedata.New(inst)
		g := New(FromRoutes(data))
		g.Load(g.Shop.AnyOrder(g.Shop.FirstRoutes()))
		for range 20 {
			route := g.Shop.Routes[rng.IntN(len(g.Shop.Routes))]
			g.Drop(g.Shop.Routes[g.Shop.RoutesOf(g.Mode)[route.Job]])
			g.Retime(g.All())
			g.Take(route)
			mustBeCurrent(t, g, inst.Check(data.Schedule(g.RoutePlan())))
		}
		before := slices.Clone(g.Mode)
		if again := g.Shop.ReadRoutePlan(g.RoutePlan()); !slices.Equal(again.Modes, before) {
			t.Fatalf("reading a schedule back changes its modes from %v to %v", before, again.Modes)
		}
	}
}
