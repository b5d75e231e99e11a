package hybridsearch

import (
	"reflect"
	"slices"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/hybridflow"
)

func TestPapersMethods(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 20, Stages: 8})
	for _, method := range Methods()[1:] {
		first := problemtest.Search(casetest.Ended(), t, method, inst, turns(0), nil).Best()
		whole, again := solve(t, method, inst, 20), solve(t, method, inst, 20)
		if whole.Cost >= first.Cost || !slices.Equal(whole.Schedule, again.Schedule) {
			t.Errorf("%s goes from %v to %v, and the second time to %v", method.Name, first.Cost, whole.Cost, again.Cost)
		}
	}
	for _, start := range []string{"neh", "random"} {
		settings := heuristics.Settings{Params: map[string]string{"start": start}}
		problemtest.Search(t.Context(), t, Methods()[1], inst, settings, nil)
	}
}

func TestDecoderTakesTheEarliestMachineAndThenFirstInFirstOut(t *testing.T) {
	d := newPaperDecoder(&hybridflow.Instance{
		Jobs: []hybridflow.Job{{Job: "A"}, {Job: "B"}},
		Operations: []hybridflow.Operation{
			{Job: "A", Stage: 1, Machine: "M", Time: 9}, {Job: "A", Stage: 1, Machine: "N", Time: 8},
			{Job: "B", Stage: 1, Machine: "M", Time: 1}, {Job: "B", Stage: 1, Machine: "N", Time: 4},
			{Job: "A", Stage: 2, Machine: "O", Time: 1}, {Job: "B", Stage: 2, Machine: "O", Time: 1},
		},
		Setups: []hybridflow.Setup{{Machine: "N", To: "A", Time: 2}},
	}, heuristics.NewRun(turns(0)))
	// A's setup sends it to M. B then ends on N at 4, overtakes, and they end at 5 and 10.
	cost, want := d.cost([]int{0, 1}), (hybriddata.Sequences{{0}, {1}, {1, 0}})
	if cost != 15 || !reflect.DeepEqual(d.Sequences, want) {
		t.Errorf("got %v for %v, want 15 for %v", cost, d.Sequences, want)
	}
}

func TestBlocksShiftWhileMostOfThemIsEarly(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 3, Stages: 1, Machines: 1, MaxSetup: new(0)})
	for _, c := range []struct {
		dues []float64
		ends []hybriddata.Ticks
	}{
		{[]float64{30, 50, 90}, []hybriddata.Ticks{30, 50, 90}}, // each can be on time
		{[]float64{15, 28, 20}, []hybriddata.Ticks{15, 25, 35}}, // two early against one late, until the first is on time
		{[]float64{15, 10, 20}, []hybriddata.Ticks{10, 20, 30}}, // one early against two late
	} {
		for j, due := range c.dues {
			inst.Jobs[j].Due, inst.Operations[j].Time = due, 10
		}
		d := newPaperDecoder(inst, heuristics.NewRun(turns(0)))
		d.cost([]int{0, 1, 2})
		var ends []hybriddata.Ticks
		for _, task := range d.run.Best().Schedule {
			ends = append(ends, hybriddata.Ticks(task.End))
		}
		if !slices.Equal(ends, c.ends) {
			t.Errorf("due at %v: got %v, want %v", c.dues, ends, c.ends)
		}
	}
}

func TestLocalSearchReachesWhatTheDecoderCannot(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 12, Stages: 2, Machines: 3})
	d := newPaperDecoder(inst, heuristics.NewRun(turns(0)))
	order := d.shop.ByDueDate()
	decoded := d.cost(order)
	d.improve(order, 500, d.run.Rand(0))
	if best := d.run.Best(); best.Cost >= decoded || !inst.Check(best.Schedule).Valid() {
		t.Errorf("got %v from %v, with %v", best.Cost, decoded, inst.Check(best.Schedule).Err())
	}
}

func TestOrderCrossoverOnKeys(t *testing.T) {
	child := crossOrders([]int{0, 1, 2, 3, 4}, []int{4, 2, 0, 3, 1}, 1, 3)
	keys := []float64{-2, -1, 0, 1, 2}
	rekey(keys, child)
	if !slices.Equal(child, []int{4, 1, 2, 0, 3}) || !slices.Equal(keys, []float64{1, -1, 0, 2, -2}) {
		t.Errorf("got the order %v and the keys %v", child, keys)
	}
}

// A chain that kept its 20 temperatures would be frozen, or still hot, for nearly all of a budget.
func TestHSACoolsOverABudgetAsOverAsManyTemperatures(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 20})
	params := map[string]string{"local_tries": "0"}
	byCount := problemtest.Search(t.Context(), t, Methods()[1], inst,
		heuristics.Settings{Iterations: 200, Params: params}, nil)
	byBudget := problemtest.Search(t.Context(), t, Methods()[1], inst,
		heuristics.Settings{Evaluations: 1 + 200*10, Params: params}, nil)
	if !slices.Equal(byCount.Best().Schedule, byBudget.Best().Schedule) {
		t.Errorf("200 temperatures give %v, and their evaluations %v", byCount.Best().Cost, byBudget.Best().Cost)
	}
}

func TestHPSOPricesAParticleAndItsChildOnceEach(t *testing.T) {
	settings := heuristics.Settings{Iterations: 10, Params: map[string]string{"local_tries": "0", "mutation": "1"}}
	run := problemtest.Search(t.Context(), t, Methods()[2], hybridtest.Generate(hybridflow.Config{}), settings, nil)
	if count, moves := run.EvaluationCount(), 10*40; count <= 40+moves || count > 40+2*moves+1 {
		t.Errorf("%d evaluations for %d moves of 40 particles", count, moves)
	}
}
