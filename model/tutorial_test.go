package model_test

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/conflict"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/multiobj"
	"example.com/milp/frh"
	"example.com/milp/model"
	"example.com/milp/model/lpfile"
)

func TestTheTutorialShowsTheseExamples(t *testing.T) {
	page, source := must(os.ReadFile("../docs/modeling.md")), must(os.ReadFile("tutorial_test.go"))
	snippets := regexp.MustCompile("(?s)```go\r?\n(.*?)```").FindAllSubmatch(page, -1)
	for _, snippet := range snippets {
		if !strings.Contains(string(source), string(snippet[1])) {
			t.Errorf("not in this file:\n%s", snippet[1])
		}
	}
	if len(snippets) == 0 {
		t.Error("the tutorial has no snippet")
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(m *model.Model) *backends.Solution {
	options := backends.Options{TimeLimit: time.Minute}
	return must(backends.Solve(context.Background(), highs.Backend{}, m, options))
}

func Example_knapsack() {
	values := []float64{10, 13, 7, 8, 4}
	weights := []float64{5, 7, 4, 3, 3}

	m := model.New("knapsack")
	take := m.Family("take", model.Binary(), len(values)).All()
	m.Add(model.Dot(weights, take).Le(12)).Named("capacity")
	m.Maximize(model.Dot(values, take))

	solution := solve(m)
	fmt.Println(solution.Status, *solution.Objective)
	for _, v := range take {
		if solution.Value(v) == 1 {
			fmt.Println(v)
		}
	}
	// Output:
	// optimal 25
	// take(0)
	// take(2)
	// take(3)
}

func Example_transport() {
	supply, demand := []float64{30, 45}, []float64{20, 25, 15}
	cost := []float64{2, 4, 5, 3, 7, 6} // by plant, then by market

	m := model.New("transport")
	ship := m.Family("ship", model.NonNegative(), len(supply), len(demand))
	var capacity []model.Row
	for p := range supply {
		capacity = append(capacity, m.Add(model.Sum(ship.Row(p)...).Le(supply[p])).Named("supply", p))
	}
	for k := range demand {
		m.Add(model.Sum(ship.Column(k)...).Eq(demand[k])).Named("demand", k)
	}
	m.Minimize(model.Dot(cost, ship.All()))

	solution := solve(m)
	fmt.Println("cost:", *solution.Objective)
	fmt.Println("one more unit at plant 0:", solution.Dual(capacity[0]))
	// Output:
	// cost: 245
	// one more unit at plant 0: -1
}

func Example_keys() {
	type road struct{ from, to string }
	toll := map[road]float64{{"Oslo", "Bergen"}: 9, {"Oslo", "Voss"}: 4, {"Voss", "Bergen"}: 3}
	roads := []road{{"Oslo", "Bergen"}, {"Oslo", "Voss"}, {"Voss", "Bergen"}}
	demand := map[string]float64{"Voss": 2, "Bergen": 5}

	m := model.New("roads")
	flow := model.Vars(m, "flow", model.Continuous(0, 6), roads)
	into := model.GroupBy(flow, func(r road) string { return r.to })
	outOf := model.GroupBy(flow, func(r road) string { return r.from })
	balance := model.Rows(m, "balance", []string{"Voss", "Bergen"}, func(town string) model.Constraint {
		return model.Sum(into[town]...).Minus(model.Sum(outOf[town]...)).Eq(demand[town])
	})
	m.Minimize(model.Weighted(flow, func(r road) float64 { return toll[r] }))

	solution := solve(m)
	fmt.Println(balance.At("Voss"))
	fmt.Println(m.Objective(), "is", *solution.Objective)
	fmt.Println("one more unit for Voss:", solution.Dual(balance.At("Voss")))
	if v, found := m.VarNamed("flow(Oslo,Bergen)"); found {
		fmt.Println(v, "carries", solution.Value(v))
	}
	// Output:
	// balance(Voss): flow(Oslo,Voss) - flow(Voss,Bergen) = 2
	// 9 flow(Oslo,Bergen) + 4 flow(Oslo,Voss) + 3 flow(Voss,Bergen) is 45
	// one more unit for Voss: 6
	// flow(Oslo,Bergen) carries 1
}

func Example_mistakes() {
	m := model.New("mistaken")
	x := m.Family("x", model.Binary(), 3)
	for i := range 3 {
		m.Add(x.At(i).LeExpr(x.At(i+1))).Named("order", i)
	}
	fmt.Println(m.Err())
	// Output:
	// row order(2): a variable was never created, or its subscript is outside its family
}

func Example_anotherModel() {
	monday, tuesday := model.New("Monday"), model.New("Tuesday")
	monday.Maximize(monday.Var("vans", model.Integer(0, 3)))
	trucks := tuesday.Var("trucks", model.Integer(0, 8))

	fmt.Println(solve(monday).Evaluate(trucks))
	fmt.Println(solve(tuesday).Evaluate(trucks))
	// Output:
	// NaN variable trucks belongs to another model
	// 0 <nil>
}

func Example_sequencing() {
	duration, due := []float64{4, 3, 5}, []float64{7, 3, 10}

	m := model.New("one machine")
	start := m.Family("start", model.Continuous(0, 12), len(due))
	end := func(j int) model.Expr { return start.At(j).PlusConst(duration[j]) }
	var deviation model.Expr
	for j := range due {
		for i := range j {
			before := m.Var("before", model.Binary(), i, j)
			m.AddEither(before, end(i).LeExpr(start.At(j)), end(j).LeExpr(start.At(i))).Named("no_overlap", i, j)
		}
		deviation = deviation.Plus(model.Abs(m, fmt.Sprint("off", j), end(j).PlusConst(-due[j])))
	}
	m.Minimize(deviation)

	solution := solve(m)
	fmt.Printf("%.0f hours early or late; job 2 ends at %.0f\n", *solution.Objective, solution.Value(end(2)))
	// Output:
	// 2 hours early or late; job 2 ends at 12
}

func Example_setsAndIndicators() {
	tonnes, price := []float64{0, 10, 20, 40}, []float64{0, 80, 130, 190} // cheaper in bulk

	m := model.New("steel")
	share := m.Family("share", model.NonNegative(), len(tonnes)).All()
	m.Add(model.Sum(share...).Eq(1))
	curve := m.AddSOS2(share, tonnes...).Named("curve")
	bought, scrap := model.Dot(tonnes, share), m.Var("scrap", model.NonNegative())
	m.Add(bought.Plus(scrap).Eq(30))
	sorter := m.Var("sorter", model.Binary())
	unsorted := m.AddIndicator(scrap.Le(5), sorter.Not()).Named("unsorted")
	m.Minimize(model.Dot(price, share).PlusTimes(2, scrap).PlusTimes(100, sorter))

	solution := solve(m)
	fmt.Println(curve)
	fmt.Println(unsorted)
	fmt.Printf("buy %.0f tonnes; all costs %.0f\n", solution.Value(bought), *solution.Objective)
	// Output:
	// curve: SOS2(share(0), share(1), share(2), share(3))
	// unsorted: sorter = 0 -> scrap <= 5
	// buy 25 tonnes; all costs 155
}

func Example_solveAgain() {
	m := model.New("workshop")
	tables, chairs := m.Var("tables", model.Integer(0, 20)), m.Var("chairs", model.Integer(0, 20))
	hours := m.Add(tables.Times(5).PlusTimes(2, chairs).Le(41)).Named("hours")
	m.Maximize(tables.Times(70).PlusTimes(25, chairs))
	first := solve(m)

	overtime := m.Clone() // shares the coefficients, and leaves m as it is
	overtime.SetRowBounds(hours.Index(), 0, 50)
	overtime.SetStartPoint(first.Values)

	m.Add(chairs.GeExpr(tables.Times(4))).Named("sets")
	m.SetBounds(chairs, 0, 10)

	fmt.Println(*first.Objective, *solve(overtime).Objective, *solve(m).Objective)
	// Output: 565 700 390
}

func Example_priorities() {
	m := model.New("vans")
	small, large := m.Var("small", model.Integer(0, 10)), m.Var("large", model.Integer(0, 10))
	m.Add(small.Times(3).PlusTimes(8, large).Ge(25)).Named("load")

	solution := must(multiobj.Lexicographic(context.Background(), highs.Backend{}, m, []multiobj.Objective{
		{Expr: small.Plus(large)},                    // first, the fewest drivers
		{Expr: small.Times(40).PlusTimes(90, large)}, // then the least fuel
	}, backends.Options{}))
	fmt.Println(solution.Value(small), "small,", solution.Value(large), "large")
	// Output: 1 small, 3 large
}

func Example_infeasible() {
	m := model.New("shifts")
	day, night := m.Var("day", model.Integer(0, 5)), m.Var("night", model.NonNegative())
	m.Add(day.Plus(night).Ge(9)).Named("cover")
	m.Add(night.Times(2).LeExpr(day)).Named("mostly_days")
	m.Add(day.Plus(night).Le(20)).Named("budget")

	fmt.Println(m.Check([]float64{5, 4}, 1e-6))
	fmt.Println(must(conflict.Find(context.Background(), highs.Backend{}, m, backends.Options{})))
	// Output:
	// the point is infeasible: row mostly_days is 3, above its upper bound 0
	// These cannot all hold; without any one of them, the rest can:
	//   cover: day + night >= 9
	//   mostly_days: 2 night - day <= 0
	//   bound: day <= 5
}

func Example_lotSizing() {
	demand := [][]float64{ // by product, then by week
		{20, 30, 0, 40, 25, 10},
		{10, 0, 35, 20, 30, 25},
	}
	const weeks, capacity, setupCost, holdingCost = 6, 70, 60, 1

	m := model.New("lot sizing")
	setup := m.Family("setup", model.Binary(), len(demand), weeks)
	made := m.Family("made", model.Continuous(0, capacity), len(demand), weeks)
	stock := m.Family("stock", model.NonNegative(), len(demand), weeks)
	for p := range demand {
		var opening model.Expr
		for t := range weeks {
			m.Add(opening.Plus(made.At(p, t)).Minus(stock.At(p, t)).Eq(demand[p][t])).Named("balance", p, t)
			m.AddIf(made.At(p, t).Le(0), setup.At(p, t).Not()).Named("needs_setup", p, t)
			opening = stock.At(p, t).Expr()
		}
	}
	var blocks []frh.Block
	for t := range weeks {
		m.Add(model.Sum(made.Column(t)...).Le(capacity)).Named("capacity", t)
		blocks = append(blocks, setup.Column(t))
	}
	m.Minimize(model.Sum(setup.All()...).Times(setupCost).PlusTimes(holdingCost, model.Sum(stock.All()...)))

	plan := must(frh.Solve(context.Background(), highs.Backend{}, m, blocks, frh.Options{Window: 3, Overlap: 1}))
	fmt.Printf("fix-and-relax: %s, %.0f\n", plan.Status, *plan.Objective)
	exact := solve(m)
	fmt.Printf("whole model: %s, %.0f\n", exact.Status, *exact.Objective)
	// Output:
	// fix-and-relax: feasible, 435
	// whole model: optimal, 435
}

func Example_write() {
	m := model.New("furnace")
	on, heat := m.Var("on", model.Binary()), m.Var("heat", model.Continuous(0, 80))
	m.AddIf(heat.Le(0), on.Not()).Named("cold_when_off")
	m.Maximize(heat.Times(1.5).PlusTimes(-40, on))
	if err := lpfile.Write(os.Stdout, m, lpfile.Options{}); err != nil {
		panic(err)
	}
	// Output:
	// \Problem name: furnace
	// Maximize
	//  objective: - 40 on + 1.5 heat
	// Subject To
	//  cold_when_off: - 80 on + heat <= 0
	// Bounds
	//  0 <= heat <= 80
	// Binaries
	//  on
	// End
}
