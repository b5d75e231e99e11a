package jobtest

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// DrawRoutes draws a tiny instance, and finds by brute force the shortest schedule of every choice of routes.
func DrawRoutes(t *rapid.T) (*multiroute.Instance, []problems.Schedule) {
	inst, jobs := drawRoutes(t)
	return inst, everyRouting(jobs)
}

// drawRoutes gives an instance, and its operations by job and route.
func drawRoutes(t *rapid.T) (*multiroute.Instance, [][][]multiroute.Operation) {
	draw := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "") }
	scale := rapid.SampledFrom([]float64{1, 1, 1e-3, 1e6, 1.0 / 3, math.Pi}).Draw(t, "scale")
	inst := &multiroute.Instance{MakespanWeight: new(float64(draw(0, 3))), EnergyWeight: float64(draw(0, 3)) / 4}
	for _, machine := range []string{"0", "1", "2"} {
		inst.Machines = append(inst.Machines, multiroute.Machine{Machine: machine, EnergyRate: float64(draw(0, 4))})
	}
	jobs := make([][][]multiroute.Operation, 3-draw(0, 2))
	for j := range jobs {
		jobs[j] = make([][]multiroute.Operation, draw(1, 2))
		for r := range jobs[j] {
			for step := range draw(1, 3-j/2) {
				op := multiroute.Operation{
					Job: strconv.Itoa(j), Route: strconv.Itoa(r), Step: step,
					Machine: strconv.Itoa(draw(0, 2)), Time: scale * float64(9-draw(0, 9)),
				}
				jobs[j][r], inst.Operations = append(jobs[j][r], op), append([]multiroute.Operation{op}, inst.Operations...)
			}
		}
	}
	return inst, jobs
}

// everyRouting gives the shortest schedule of every choice of routes.
func everyRouting(jobs [][][]multiroute.Operation) (schedules []problems.Schedule) {
	var counts []int
	for _, routes := range jobs {
		counts = append(counts, len(routes))
	}
	for _, picks := range combin.Cartesian(counts) {
		var lengths []int
		for j, r := range picks {
			lengths = append(lengths, len(jobs[j][r]))
		}
		var best problems.Schedule
		for _, sequence := range interleavings(lengths) {
			var schedule problems.Schedule
			done := make([]int, len(jobs))
			for _, j := range sequence {
				op := jobs[j][picks[j]][done[j]]
				done[j]++
				schedule = appendTask(schedule, problems.Task{
					Job: op.Job, Route: op.Route, Step: op.Step, Machine: op.Machine,
				}, op.Time)
			}
			if best == nil || schedule.Makespan() < best.Makespan() {
				best = schedule
			}
		}
		schedules = append(schedules, best)
	}
	return schedules
}
