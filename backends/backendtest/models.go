package backendtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// knapsack has the optimum 23+100 with items 0 and 1. Its relaxation gives 23.5+100.
func knapsack() *model.Model {
	m := model.New("knapsack")
	take := m.Family("take", model.Binary(), 4).All()
	m.Add(model.Dot([]float64{3, 4, 2, 3}, take).Le(7)).Named("weight")
	m.Maximize(model.Dot([]float64{10, 13, 7, 8}, take).PlusConst(100))
	return m
}

// Hard returns a small model that has feasible points in plenty and that no
// solver proves optimal in hours: a market split problem after Cornuéjols and
// Dawande, minimising the slack. It serves to test limits and cancellation.
func Hard() *model.Model {
	const rows, columns = 7, 60
	rng := rand.New(rand.NewPCG(1, 1))
	m := model.New("market split")
	chosen := m.Family("chosen", model.Binary(), columns).All()
	slack := m.Family("slack", model.NonNegative(), rows).All()
	for row := range rows {
		demands, total := make([]float64, columns), 0.0
		for column := range demands {
			demands[column] = float64(rng.IntN(100))
			total += demands[column]
		}
		m.Add(model.Dot(demands, chosen).Plus(slack[row]).Eq(math.Floor(total/2))).Named("split", row)
	}
	m.Minimize(model.Sum(slack...).PlusConst(1))
	return m
}

// hardStart returns the point of [Hard] that chooses nothing.
func hardStart(m *model.Model) []float64 {
	start := make([]float64, m.NumVars())
	for row := range m.NumRows() {
		start[m.NumVars()-m.NumRows()+row], _ = m.RowBounds(row)
	}
	return start
}

// denseLP takes the simplex method many iterations.
func denseLP() *model.Model {
	const size = 250
	rng := rand.New(rand.NewPCG(2, 2))
	m := model.New("dense")
	x := m.Family("x", model.NonNegative(), size).All()
	random := func(i int) model.Expr { return x[i].Times(1 + rng.Float64()) }
	for range size {
		m.Add(model.SumOver(size, random).Le(size))
	}
	m.Maximize(model.Sum(x...))
	return m
}

// Random returns a model of a few bounded integer variables, small enough for
// [Points]. It has rows of every kind, and may be infeasible.
func Random(rng *rand.Rand) *model.Model {
	m := model.New("random")
	var vars []model.Var
	for i := range 2 + rng.IntN(4) {
		lower := float64(rng.IntN(5) - 3)
		domain := model.Integer(lower, lower+float64(rng.IntN(5)))
		if rng.IntN(6) == 0 {
			domain.Kind = model.KindSemiInteger
		}
		vars = append(vars, m.Var("x", domain, i))
	}
	randomSum := func(unit float64) model.Expr {
		return model.SumOver(len(vars), func(i int) model.Expr { return vars[i].Times(unit * float64(rng.IntN(13)-6)) })
	}
	for row := range rng.IntN(5) {
		sum, side := randomSum(1), float64(rng.IntN(13)-6)
		kinds := []model.Constraint{sum.Le(side + 5), sum.Ge(side - 5), sum.Le(side + 0.5), sum.Eq(side),
			sum.Between(side-4, side+4)}
		m.Add(kinds[rng.IntN(len(kinds))]).Named("row", row)
	}
	m.SetObjective(model.Sense(rng.IntN(2)),
		randomSum([]float64{1, 0.35}[rng.IntN(2)]).PlusConst(float64(rng.IntN(21)-10)))
	return m
}

// bestOf returns the best objective among some points, of which there is at least one.
func bestOf(m *model.Model, points [][]float64) float64 {
	sign, least := sense.Sign(m), math.Inf(1)
	for _, point := range points {
		least = min(least, sign*m.ObjectiveValue(point))
	}
	return sign * least
}

// Points lists every feasible point of a model whose variables are all integer
// and bounded, by trying them all.
func Points(m *model.Model) [][]float64 {
	points := [][]float64{{}}
	for index := range m.NumVars() {
		lower, upper := m.Range(m.VarAt(index))
		var longer [][]float64
		for _, point := range points {
			for value := math.Ceil(lower); value <= upper; value++ {
				longer = append(longer, append(point[:index:index], value))
			}
		}
		points = longer
	}
	return slices.DeleteFunc(points, func(point []float64) bool { return len(m.Violations(point, 1e-9)) > 0 })
}
