package frh_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/frh"
	"example.com/milp/model"
)

// A spy is HiGHS, after a look at each sub-problem. It states no abilities.
type spy func(m *model.Model) error

func (spy) Name() string                 { return "spy" }
func (spy) Info() (backends.Info, error) { return highs.Backend{}.Info() }
func (look spy) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	if err := look(m); err != nil {
		return nil, err
	}
	return highs.Backend{}.Solve(ctx, m, opts)
}

// sketching records each sub-problem's first variables: F fixed, I integer, r relaxed.
func sketching(t *testing.T, count int, sketches *[]string) spy {
	backendtest.Require(t, highs.Backend{})
	return func(m *model.Model) error {
		sketch := ""
		for index := range count {
			switch domain := m.Domain(m.VarAt(index)); {
			case domain.Lower == domain.Upper:
				sketch += "F"
			case domain.Kind.IsInteger():
				sketch += "I"
			default:
				sketch += "r"
			}
		}
		if m.IsMIP() {
			*sketches = append(*sketches, sketch)
		}
		return nil
	}
}

func TestWindowsMoveByTheirStep(t *testing.T) {
	m := lotSizing(40, 60, 30, 90, 20, 70, 50, 40)
	before := m.Clone()
	var got []string
	r, err := frh.FixAndRelax(t.Context(), sketching(t, 8, &got), m, frh.ByOrder(m, 8), frh.Options{Window: 3, Overlap: 1})
	if err != nil || r.Status != backends.Feasible || r.Subproblems != 4 || r.FixedBlocks != 8 || r.Partial != nil ||
		*r.Bound > *r.Objective {
		t.Fatalf("got %+v and %v", r, err)
	}
	if diff := cmp.Diff([]string{"IIIrrrrr", "FFIIIrrr", "FFFFIIIr", "FFFFFFII"}, got); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(before.Arrays(), m.Arrays()); diff != "" {
		t.Errorf("the model was changed: %s", diff)
	}
}

func TestCommitStretchesTheStepAndFixesMore(t *testing.T) {
	m := model.New("")
	x := m.Family("x", model.Binary(), 7).All()
	m.Add(x[2].Le(0.5))
	m.Add(x[5].Le(0.5))
	m.Maximize(model.Sum(x...))
	var got []string
	r, err := frh.FixAndRelax(t.Context(), sketching(t, 7, &got), m, frh.ByOrder(m, 7)[:6], frh.Options{
		Commit: func(w frh.Window, _ []float64) (int, []model.Var) {
			if w.First == 0 {
				return 4, nil
			}
			return 0, x[6:]
		},
	})
	if err != nil || *r.Objective != 5 {
		t.Fatalf("got %+v and %v", r, err)
	}
	// x[2] was fractional when it was passed over, and x[6] is in no block.
	if diff := cmp.Diff([]string{"IrrrrrI", "FFIFIrI", "FFIFFIF"}, got); diff != "" {
		t.Error(diff)
	}
}

// Taking the first item looks good until the last turns out to need a half.
func TestADeadEndIsBackedOutOf(t *testing.T) {
	m := model.New("")
	x := m.Family("x", model.Binary(), 4).All()
	m.Add(x[3].Times(2).EqExpr(x[0]))
	m.Maximize(model.Sum(x...))
	var got []string
	r, err := frh.FixAndRelax(t.Context(), sketching(t, 4, &got), m, frh.ByOrder(m, 4), frh.Options{})
	if err != nil || *r.Objective != 2 || r.Backtracks != 3 || r.Status != backends.Optimal {
		t.Fatalf("got %+v and %v", r, err)
	}
	// The first point is whole in the next two windows, which are therefore not solved.
	if diff := cmp.Diff([]string{"Irrr", "FFFI", "FFII", "IIII"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAgainstEnumeration(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for seed := range uint64(180) {
		rng, random := rand.New(rand.NewPCG(seed, 3)), backendtest.Random
		if seed >= 150 {
			random = backendtest.RandomLogic
		}
		m := random(rng)
		sign, best := 1-2*float64(m.Sense()), math.Inf(1)
		for _, point := range backendtest.Points(m) {
			best = min(best, sign*m.ObjectiveValue(point))
		}
		overlap := rng.IntN(2)
		r, err := frh.Solve(t.Context(), highs.Backend{}, m, frh.ByOrder(m, 1+rng.IntN(5)),
			frh.Options{Window: overlap + 1, Overlap: overlap})
		switch {
		case err != nil || r.Stop != backends.Finished || (r.Status == backends.Infeasible) != math.IsInf(best, 1):
			t.Fatalf("seed %d: got %+v and %v where the optimum is %v", seed, r, err, best)
		case r.Status == backends.Infeasible:
		case m.Check(r.Values, 1e-9) != nil || sign**r.Bound > best+1e-6 ||
			r.Status == backends.Optimal && sign**r.Objective > best+1e-6:
			t.Fatalf("seed %d: got %+v where the optimum is %v", seed, r, best)
		}
	}
}

func TestFixAndOptimizeReachesALocalOptimum(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	demand := []float64{40, 60, 30, 90, 20, 70}
	m := lotSizing(demand...)
	lotForLot := slices.Concat(slices.Repeat([]float64{1}, 6), demand, make([]float64, 6))
	var seen []float64
	opts := frh.Options{Overlap: 1, Solver: backends.Options{
		Start:       lotForLot,
		OnIncumbent: func(_ []float64, objective float64) { seen = append(seen, -objective) },
	}}
	r, err := frh.FixAndOptimize(t.Context(), highs.Backend{}, m, frh.ByOrder(m, 6), opts)
	if err != nil || *r.Objective >= 600 || seen[0] != -600 || !slices.IsSorted(seen) || r.Status != backends.Feasible {
		t.Fatalf("got %+v and %v by way of %v", r, err, seen)
	}
	opts.Solver.Start = r.Values
	again, err := frh.FixAndOptimize(t.Context(), highs.Backend{}, m, frh.ByOrder(m, 6), opts)
	if err != nil || *again.Objective < *r.Objective-1e-3 || again.Subproblems != 5 {
		t.Errorf("a second run gave %+v and %v, want one pass without gain", again, err)
	}
}

func TestAStoppedRunKeepsWhatIsFixed(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := lotSizing(40, 60, 30, 90, 20, 70)
	ctx, cancel := context.WithCancel(t.Context())
	r, err := frh.Solve(ctx, highs.Backend{}, m, frh.ByOrder(m, 3), frh.Options{
		Commit: func(frh.Window, []float64) (int, []model.Var) { cancel(); return 0, nil },
	})
	if err != nil || r.Status != backends.Unknown || r.Stop != backends.Interrupted || r.FixedBlocks != 1 ||
		r.Partial[0] != 1 || r.Bound == nil {
		t.Errorf("got %+v and %v", r, err)
	}
}

func TestADyingSolverIsReported(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m, crash := lotSizing(40, 60), errors.New("crash")
	opts := frh.Options{Solver: backends.Options{Start: []float64{1, 1, 40, 60, 0, 0}}}
	r, err := frh.Solve(t.Context(), spy(func(*model.Model) error { return crash }), m, frh.ByOrder(m, 2), opts)
	if !errors.Is(err, crash) || r.Stop != backends.SolverFailed || r.Status != backends.Feasible || *r.Objective != 200 {
		t.Errorf("got %+v and %v", r, err)
	}
}

// No window of this model can be solved to the end, so the second is reached
// only if the first is cut short.
func TestTimeIsShared(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for _, b := range []backends.Backend{highs.Backend{}, spy(func(*model.Model) error { return nil })} {
		m := backendtest.Hard()
		extra := m.Family("extra", model.Binary(), 400).All()
		var blocks []frh.Block
		for _, v := range extra {
			blocks = append(blocks, frh.Block{v})
		}
		ctx, cancel := context.WithCancel(t.Context())
		r, err := frh.FixAndRelax(ctx, b, m, blocks, frh.Options{
			Solver: backends.Options{TimeLimit: 30 * time.Second, Threads: 1},
			Commit: func(frh.Window, []float64) (int, []model.Var) { cancel(); return 0, nil },
		})
		if err != nil || r.Stop != backends.Interrupted || r.Status != backends.Feasible {
			t.Errorf("%s: got %+v and %v", b.Name(), r, err)
		}
	}
}

func TestAnUnboundedRelaxation(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for side, want := range map[float64]backends.Status{1: backends.Infeasible, 2: backends.Unbounded} {
		m := model.New("")
		x := m.Family("x", model.Binary(), 2).All()
		m.Add(x[1].Times(2).Eq(side))
		m.Maximize(m.Var("y", model.NonNegative()))
		if r, err := frh.Solve(t.Context(), highs.Backend{}, m, frh.ByOrder(m, 2), frh.Options{}); err != nil ||
			r.Status != want || r.Values != nil {
			t.Errorf("got %+v and %v, want %s", r, err, want)
		}
	}
}

func TestAModelWithoutIntegers(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := model.New("")
	m.Maximize(m.Var("x", model.Continuous(0, 3)))
	if r, err := frh.Solve(t.Context(), highs.Backend{}, m, frh.ByOrder(m, 5), frh.Options{}); err != nil ||
		r.Status != backends.Optimal || *r.Objective != 3 {
		t.Errorf("got %+v and %v", r, err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := lotSizing(40, 60)
	blocks := frh.ByOrder(m, 2)
	for name, input := range map[string]struct {
		blocks []frh.Block
		opts   frh.Options
	}{
		"no step":          {blocks, frh.Options{Window: 2, Overlap: 2}},
		"negative window":  {blocks, frh.Options{Window: -1}},
		"shared variable":  {append(blocks, blocks[0]), frh.Options{}},
		"foreign variable": {frh.ByOrder(lotSizing(1), 1), frh.Options{}},
		"no start":         {blocks, frh.Options{}},
		"bad start":        {blocks, frh.Options{Solver: backends.Options{Start: make([]float64, 6)}}},
	} {
		if r, err := frh.FixAndOptimize(t.Context(), highs.Backend{}, m, input.blocks, input.opts); r != nil ||
			!errors.Is(err, backends.ErrBadOption) {
			t.Errorf("%s: got %+v and %v", name, r, err)
		}
	}
}

func TestBlocks(t *testing.T) {
	m := model.New("")
	for _, name := range []string{"b_10", "a_9", "b_9", "other"} {
		m.Var(name, model.Binary())
	}
	m.Var("a_1", model.NonNegative())
	names := func(blocks []frh.Block) string {
		var all [][]string
		for i, block := range blocks {
			all = append(all, nil)
			for _, v := range block {
				all[i] = append(all[i], m.VarName(v))
			}
		}
		return fmt.Sprint(all)
	}
	if got := names(frh.ByOrder(m, 3)); got != "[[b_10] [a_9] [b_9 other]]" {
		t.Errorf("by order: got %s", got)
	}
	for pattern, want := range map[string]string{`_(\d+)`: "[[a_9 b_9] [b_10]]", `^[ab]`: "[[b_10 b_9] [a_9]]",
		`(`: "[]", `z`: "[]"} {
		blocks, err := frh.ByPattern(m, pattern)
		if names(blocks) != want || errors.Is(err, backends.ErrBadOption) != (want == "[]") {
			t.Errorf("%s: got %s and %v, want %s", pattern, names(blocks), err, want)
		}
	}
}
