// Modeling is this project's entry in the comparison that run.sh makes. It builds and
// writes the grid model, or reads an MPS file, and prints the seconds taken as JSON.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"log"
	"os"
	"time"

	"example.com/milp/model"
	"example.com/milp/model/modelfile"
	"example.com/milp/model/mpsfile"
)

func main() {
	side := flag.Int("side", 0, "build a grid of this side and write it to the file; without it, read the file")
	flag.Parse()
	seconds, err := measure(*side, flag.Arg(0))
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(seconds)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func measure(side int, path string) (map[string]float64, error) {
	started := time.Now()
	if side == 0 {
		_, err := modelfile.Read(path)
		return map[string]float64{"read": time.Since(started).Seconds()}, err
	}
	m := grid(side)
	built := time.Now()
	// modelfile.Write would also wait for the disk, which no rival does.
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	err = errors.Join(mpsfile.Write(file, m, mpsfile.Options{}), file.Close())
	return map[string]float64{"build": built.Sub(started).Seconds(), "write": time.Since(built).Seconds()}, err
}

// grid is the model of rivals.py, written the plain way: no Builder and no Grow.
func grid(n int) *model.Model {
	m := model.New("grid")
	x := m.Family("x", model.Integer(0, 10), n, n)
	for i := range n {
		m.Add(model.Sum(x.Row(i)...).Le(float64(5*n))).Named("supply", i)
	}
	for j := range n {
		delivered := model.SumOver(n, func(i int) model.Expr { return x.At(i, j).Times(weight(i, j)) })
		m.Add(delivered.Ge(float64(n))).Named("demand", j)
	}
	for i := range n {
		for j := range n {
			m.Add(x.At(i, j).PlusTimes(2.5, x.At(i, (j+1)%n)).Minus(x.At((i+1)%n, j)).Ge(1)).Named("link", i, j)
		}
	}
	m.Minimize(model.SumOver(n*n, func(k int) model.Expr { return x.At(k/n, k%n).Times(weight(k%n, k/n)) }))
	return m
}

func weight(i, j int) float64 { return float64(100+(7*i+13*j)%900) / 100 }
