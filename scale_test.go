package milp_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"example.com/milp"
	"example.com/milp/model/mpsfile"
)

// BenchmarkScale times each step at its paper's largest size, and with ten times
// the jobs. The time for a unit of input should stay level.
func BenchmarkScale(b *testing.B) {
	for _, size := range []struct {
		problem string
		jobs    int
		rest    map[string]string
	}{
		{"tou", 220, map[string]string{"machines": "20"}},
		{"multiroute", 100, map[string]string{"machines": "20"}},
		{"dualresource", 50, map[string]string{"machines": "22", "workers": "18", "scenarios": "120"}},
		{"flowshop", 100, map[string]string{"machines": "10"}},
		{"hybridflow", 50, map[string]string{"stages": "5"}},
	} {
		for _, jobs := range []int{size.jobs, 10 * size.jobs} {
			params := maps.Clone(size.rest)
			params["jobs"] = strconv.Itoa(jobs)
			b.Run(fmt.Sprintf("%s/%d", size.problem, jobs), func(b *testing.B) { benchmarkSteps(b, size.problem, params) })
		}
	}
}

func benchmarkSteps(b *testing.B, problem string, params map[string]string) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	step := func(name string, units int, unit string, work func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := work(); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*units), "ns/"+unit)
		})
	}
	path, page := filepath.Join(b.TempDir(), "shop.json"), filepath.Join(b.TempDir(), "plan.html")
	inst, err := milp.Generate(problem, params)
	must(err)
	must(milp.Save(path, inst))
	file, err := os.Stat(path)
	must(err)
	result := mustSolve(b, inst, milp.Options{Method: "search", TimeLimit: time.Second})
	bytes := int(file.Size())
	step("load", bytes, "byte", func() error { _, err := milp.Load(path); return err })
	step("check", bytes, "byte", func() error { return inst.Check(result.Schedule).Err() })
	step("report", bytes, "byte", func() error { return milp.SaveResult(page, inst, result) })

	built, err := milp.Formulate(b.Context(), inst, milp.Options{})
	if errors.Is(err, milp.ErrTooLarge) {
		step("refuse", bytes, "byte", func() error { _, _ = milp.Formulate(b.Context(), inst, milp.Options{}); return nil })
		return
	}
	must(err)
	nonzeros := built.Model().NumNonzeros()
	step("build", nonzeros, "nonzero", func() error {
		_, err := milp.Formulate(b.Context(), inst, milp.Options{})
		return err
	})
	step("export", nonzeros, "nonzero", func() error {
		return mpsfile.Write(io.Discard, built.Model(), mpsfile.Options{})
	})
}
