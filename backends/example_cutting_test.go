package backends_test

import (
	"context"
	"fmt"
	"log"

	"example.com/milp/backends"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// Cutting stock by column generation, after Gilmore and Gomory. Each column is one way to cut a roll, and the duals
// say which to add next.
func ExampleLive_cuttingStock() {
	const roll = 100
	widths, ordered := []int{45, 36, 31, 14}, []float64{97, 610, 395, 211}

	m := model.New("cutting stock")
	var demand []model.Row
	for i, pieces := range ordered {
		demand = append(demand, m.Add(model.Const(0).Ge(pieces)).Named("demand", widths[i]))
	}
	var patterns []model.Var
	addPattern := func(pieces ...int) {
		column := model.Column{Name: "pattern", Subscripts: []int{len(patterns)}, Domain: model.NonNegative(), Cost: 1}
		for _, i := range pieces {
			column.Entries = append(column.Entries, model.Entry{Row: demand[i], Coefficient: 1})
		}
		patterns = append(patterns, m.AddColumn(column))
	}
	for i := range widths {
		addPattern(i)
	}

	live := backends.NewLive(highs.Backend{}, m)
	defer live.Close()
	solve := func() *backends.Solution {
		s, err := live.Solve(context.Background(), backends.Options{})
		if err != nil || s.Status != backends.Optimal {
			log.Fatal(s, err)
		}
		return s
	}
	for {
		s := solve()
		pieces, worth := bestPattern(roll, widths, s.Duals)
		if worth <= 1+1e-6 { // no pattern is worth more than the roll that it takes
			fmt.Printf("no plan takes fewer than %.2f rolls\n", *s.Objective)
			break
		}
		addPattern(pieces...)
	}

	for _, pattern := range patterns {
		m.SetDomain(pattern, model.Integer(0, 1000))
	}
	fmt.Println("these patterns take", *solve().Objective)
	// Output:
	// no plan takes fewer than 452.25 rolls
	// these patterns take 453
}

// bestPattern solves the knapsack problem: which pieces fit in a roll and are worth most?
func bestPattern(roll int, widths []int, prices []float64) (pieces []int, worth float64) {
	best, last := make([]float64, roll+1), make([]int, roll+1)
	for room := range best {
		for i, width := range widths {
			if width <= room && best[room-width]+prices[i] > best[room] {
				best[room], last[room] = best[room-width]+prices[i], i
			}
		}
	}
	for room := roll; best[room] > 0; room -= widths[last[room]] {
		pieces = append(pieces, last[room])
	}
	return pieces, best[roll]
}
