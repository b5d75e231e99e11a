//go:build unix

// Command live solves a random cutting stock problem by column generation. It then times the same sequence of
// linear programmes without the pricing, live and rebuilt, and prints the sequence and the times for columns.py.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"os"
	"syscall"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

const (
	// rebuiltRounds is about how many rounds are timed rebuilt, at even distances. All would take many minutes.
	rebuiltRounds = 30
	// leastTime is for how long a short sequence is repeated.
	leastTime = 500 * time.Millisecond
)

type report struct {
	Ordered   []float64   `json:"ordered"`
	Rounds    [][]pattern `json:"rounds"`
	Objective float64     `json:"objective"`
	Version   string      `json:"version"`
	Live      float64     `json:"live"` // in seconds of CPU time
	Rebuilt   float64     `json:"rebuilt"`
}

func main() {
	widths := flag.Int("widths", 100, "the number of widths that are ordered")
	batch := flag.Int("batch", 1, "the most columns to add in a round")
	seed := flag.Uint64("seed", 1, "the instance's seed")
	name := flag.String("backend", "highs", "the solver")
	flag.Parse()
	b := must(solvers.Named(*name))
	stock := newStock(*widths, *seed)
	r := report{Ordered: stock.ordered, Rounds: [][]pattern{stock.firstPatterns()}, Version: must(b.Info()).Version}
	r.generate(b, stock, *batch)
	r.Live, r.Rebuilt = cpuSeconds(func() { r.replay(b) }), r.timeRebuilding(b)
	if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
		log.Fatal(err)
	}
}

func (r *report) generate(b backends.Backend, stock stock, batch int) {
	m := r.master()
	live := backends.NewLive(b, m)
	defer live.Close()
	for {
		addPatterns(m, r.Rounds[len(r.Rounds)-1])
		s := optimal(live.Solve(context.Background(), backends.Options{}))
		patterns := stock.price(s.Duals, batch)
		if len(patterns) == 0 {
			r.Objective = *s.Objective
			return
		}
		r.Rounds = append(r.Rounds, patterns)
	}
}

func (r *report) replay(b backends.Backend) {
	m := r.master()
	live := backends.NewLive(b, m)
	defer live.Close()
	for _, patterns := range r.Rounds {
		addPatterns(m, patterns)
		optimal(live.Solve(context.Background(), backends.Options{}))
	}
}

func (r *report) timeRebuilding(b backends.Backend) float64 {
	var samples [][]pattern
	var sofar []pattern
	every := max(1, len(r.Rounds)/rebuiltRounds)
	for round, patterns := range r.Rounds {
		sofar = append(sofar, patterns...)
		if round%every == every/2 {
			samples = append(samples, sofar)
		}
	}
	return float64(len(r.Rounds)) / float64(len(samples)) * cpuSeconds(func() {
		for _, patterns := range samples {
			m := r.master()
			addPatterns(m, patterns)
			optimal(backends.Solve(context.Background(), b, m, backends.Options{Threads: 1}))
		}
	})
}

func (r *report) master() *model.Model {
	m := model.New("cutting stock")
	for _, pieces := range r.Ordered {
		m.Add(model.Const(0).Ge(pieces))
	}
	return m
}

func addPatterns(m *model.Model, patterns []pattern) {
	columns := make([]model.Column, len(patterns))
	for i, p := range patterns {
		columns[i] = model.Column{Name: "pattern", Domain: model.NonNegative(), Cost: 1}
		for k, row := range p.Rows {
			columns[i].Entries = append(columns[i].Entries, model.Entry{Row: m.RowAt(row), Coefficient: p.Counts[k]})
		}
	}
	m.AddColumns(columns...)
}

// cpuSeconds returns the mean time of f on all threads, so that it counts the garbage collector too.
func cpuSeconds(f func()) float64 {
	now := func() time.Duration {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			log.Fatal(err)
		}
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	start, runs := now(), 0.0
	for ; now()-start < leastTime; runs++ {
		f()
	}
	return (now() - start).Seconds() / runs
}

func optimal(s *backends.Solution, err error) *backends.Solution {
	if must(s, err).Status != backends.Optimal {
		log.Fatalf("a round ended as %s", s.Status)
	}
	return s
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
