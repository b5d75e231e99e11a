package main

import (
	"context"
	"fmt"
	"os"
	"runtime/pprof"
	"strconv"
	"path/filepath"

	"example.com/milp"
	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems/shop"
)

func main() {
	seeds, _ := strconv.Atoi(os.Getenv("seeds"))
	first, _ := strconv.Atoi(os.Getenv("seed"))
	if p := os.Getenv("prof"); p != "" {
		f, _ := os.Create(p)
		pprof.StartCPUProfile(f)
		defer pprof.StopCPUProfile()
	}
	for _, name := range os.Args[1:] {
		path := name
		if _, err := os.Stat(path); err != nil {
			path = "/work/shared/cases/shop-" + name + ".json"
		}
		inst, err := milp.Load(path)
		if err != nil {
			fmt.Println(err)
			continue
		}
		sum := 0.0
		for seed := range max(1, seeds) {
			run := heuristics.NewRun(heuristics.Settings{Seed: uint64(seed + first + 1), Threads: 2})
			m := heuristics.NewMethod("s", "", func(_ context.Context, i *shop.Instance, r *heuristics.Run, _ struct{}) error {
				factorysearch.Solve(shopdata.New(i), r)
				return nil
			})
			if err := m.Solve(context.Background(), inst, run); err != nil {
				fmt.Println(err)
			}
			sum += run.Best().Cost
		}
		fmt.Printf("%s %.1f  ", filepath.Base(name), sum/float64(max(1, seeds)))
	}
	fmt.Println()
}
