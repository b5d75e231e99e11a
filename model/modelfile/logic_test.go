package modelfile_test

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/lpfile"
	"example.com/milp/model/modelfile"
	"example.com/milp/model/mpsfile"
)

func TestSetsAndIndicatorsSurviveRoundTripsExactly(t *testing.T) {
	indicators := 0
	for seed := range uint64(500) {
		m := modeltest.Random(seed, modeltest.Shape{Logic: true})
		requireSame(t, "LP", m, viaLP(m))
		requireSame(t, "MPS", m, viaMPS(m))
		indicators += m.Stats().Indicators
	}
	if indicators < 50 {
		t.Errorf("only %d indicators were tried", indicators)
	}
}

func TestConditionalRangesAreSplitAndIdleLogicIsLeftOut(t *testing.T) {
	m, want := model.New("stated"), model.New("written")
	x, y := m.Var("S1", model.Free()), m.Var("y", model.Binary())
	m.AddIndicator(x.Le(math.Inf(1)), y).Named("idle")
	m.AddIndicator(x.Between(1, 2), y.Not()).Named("c")
	m.AddSOS1(nil)
	m.AddSOS2([]model.Var{y, x}).Named("pair")
	x, y = want.Var("_S1", model.Free()), want.Var("y", model.Binary())
	want.Add(x.Le(math.Inf(1))).Named("idle")
	want.AddIndicator(x.Ge(1), y.Not()).Named("c_lo")
	want.AddIndicator(x.Le(2), y.Not()).Named("c_up")
	want.AddSOS2([]model.Var{y, x}).Named("pair")
	requireSame(t, "LP", want, viaLP(m))
	requireSame(t, "MPS", want, viaMPS(m))

	if err := lpfile.Write(io.Discard, m, lpfile.Options{LPSolve: true}); !errors.Is(err, lpfile.ErrNoIndicators) {
		t.Errorf("for lp_solve: %v", err)
	}
	m.Relax(m.VarAt(1))
	if err := mpsfile.Write(io.Discard, m, mpsfile.Options{}); err == nil || !strings.Contains(err.Error(), "row c: ") {
		t.Errorf("with a relaxed condition: %v", err)
	}
}

// twoSets has the optimum 3·5 + 2·5 + 4·5. Either set alone, or with the other's type, gives another.
func twoSets() solvedCase {
	m := model.New("sets")
	x := m.Family("x", model.Continuous(0, 5), 6).All()
	m.Add(model.Sum(x...).Le(29))
	m.AddSOS2([]model.Var{x[1], x[0], x[3], x[2]}, 2, 1, 7.5, 3)
	m.AddSOS1(x[4:])
	m.Maximize(model.Dot([]float64{3, 2, 1, 3.5, 4, 1}, x))
	return solvedCase{m, 45}
}

func TestOtherProgramsReadSets(t *testing.T) {
	const cbcOptimum = `Objective value: +(\S+)`
	c := twoSets()
	for _, p := range []program{
		lpSolveProgram("m.lp"),
		{"m.lp", modelfile.Options{Minimize: true}, []string{"cbc", "FILE", "solve"}, cbcOptimum, "is infeasible"},
		{"m.mps", modelfile.Options{Minimize: true}, []string{"cbc", "FILE", "solve"}, cbcOptimum, "is infeasible"},
	} {
		if got := p.solve(t, c.model); !agrees(got, c.optimum) {
			t.Errorf("%s gives %v for %s, want %v", p.command[0], got, p.file, c.optimum)
		}
	}
}

func TestEveryProgramReadsAReformulatedModel(t *testing.T) {
	c := twoSets()
	y := c.model.Var("y", model.Binary())
	c.model.AddIndicator(c.model.VarAt(4).Le(4), y)
	c.model.AddIndicator(c.model.VarAt(0).Between(1, 2), y.Not())
	otherProgramsAgree(t, []solvedCase{{must(backends.Reformulate(c.model)), c.optimum - 4}})
}
