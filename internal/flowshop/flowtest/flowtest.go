// Package flowtest gives tests small random flow shops, and their optima by
// brute force. It works from the tables alone, as the checker does.
package flowtest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

// Shape limits a random instance.
type Shape struct {
	Jobs, Machines, Speeds int
	// Scales multiply all times, to try very large or small ones. None means 1.
	Scales []float64
}

// Instance draws a shop with certain times. It may have zero times, speeds that
// never pay, powers below the idle power, and weights of 0.
func Instance(t *rapid.T, shape Shape) *flowshop.Instance {
	pick := func(label string, values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, label) }
	inst := &flowshop.Instance{
		MakespanWeight: new(pick("makespan weight", 1, 0.25, 0)), EnergyWeight: pick("energy weight", 1, 3, 0),
		EnergyPrice: new(pick("price", 1, 0.5)),
	}
	scale := 1.0
	if shape.Scales != nil {
		scale = pick("scale", shape.Scales...)
	}
	// Counting down makes the largest sizes the commonest.
	jobs := shape.Jobs - rapid.IntRange(0, shape.Jobs-1).Draw(t, "fewer jobs")
	for machine := range shape.Machines - rapid.IntRange(0, shape.Machines-1).Draw(t, "fewer machines") {
		name := fmt.Sprint("M", machine)
		inst.Machines = append(inst.Machines, flowshop.Machine{Machine: name, IdlePower: pick("idle power", 0.5, 0, 1)})
		for speed := range shape.Speeds - rapid.IntRange(0, shape.Speeds).Draw(t, "fewer speeds") {
			factor := pick("factor", 1.25, 0.8, 1, 2)
			inst.Speeds = append(inst.Speeds, flowshop.Speed{
				Machine: name, Speed: fmt.Sprint("S", speed), Factor: factor, Power: factor * factor * pick("power", 1, 1.2, 0.4),
			})
		}
		for job := range jobs {
			time := scale * float64(rapid.IntRange(0, 1000).Draw(t, "time")*7%31)
			inst.Operations = append(inst.Operations, flowshop.Operation{Job: fmt.Sprint("J", job), Machine: name, Time: &time})
		}
	}
	return inst
}

// Generate is flowshop.Generate for a test.
func Generate(config flowshop.Config) *flowshop.Instance {
	return casetest.Must(flowshop.Generate(config))
}

// Outcome is a schedule with its terms and objective.
type Outcome struct {
	Makespan, Energy, Objective float64
	Schedule                    problems.Schedule
}

// Each visits every order with every choice of speeds of a shop from Instance.
// An outcome's schedule holds only during its visit.
func Each(inst *flowshop.Instance, visit func(Outcome)) {
	machines := len(inst.Machines)
	jobs := len(inst.Operations) / machines
	speeds, counts := make([][]flowshop.Speed, machines), make([]int, len(inst.Operations))
	for op := range counts {
		machine := op / jobs
		speeds[machine] = slices.DeleteFunc(slices.Clone(inst.Speeds), func(s flowshop.Speed) bool {
			return s.Machine != inst.Machines[machine].Machine
		})
		if len(speeds[machine]) == 0 {
			speeds[machine] = []flowshop.Speed{{Speed: flowshop.NormalSpeed, Factor: 1}}
		}
		counts[op] = len(speeds[machine])
	}
	schedule, choices := make(problems.Schedule, len(counts)), combin.Cartesian(counts)
	for _, order := range combin.Permutations(jobs, jobs) {
		for _, choice := range choices {
			outcome, idlePower := Outcome{Schedule: schedule}, 0.0
			for machine, row := range inst.Machines {
				outcome.Makespan, idlePower = 0, idlePower+row.IdlePower
				for _, job := range order {
					op := machine*jobs + job
					speed, start := speeds[machine][choice[op]], outcome.Makespan
					if machine > 0 {
						start = max(start, schedule[op-jobs].End)
					}
					duration := *inst.Operations[op].Time / speed.Factor
					schedule[op] = problems.Task{
						Job: inst.Operations[op].Job, Machine: row.Machine, Speed: speed.Speed, Start: start, End: start + duration,
					}
					outcome.Makespan, outcome.Energy = start+duration, outcome.Energy+(speed.Power-row.IdlePower)*duration
				}
			}
			outcome.Energy = *inst.EnergyPrice * (outcome.Energy + idlePower*outcome.Makespan)
			outcome.Objective = *inst.MakespanWeight*outcome.Makespan + inst.EnergyWeight*outcome.Energy
			visit(outcome)
		}
	}
}

// Optimum is the least objective.
func Optimum(inst *flowshop.Instance) float64 {
	least := math.Inf(1)
	Each(inst, func(outcome Outcome) { least = min(least, outcome.Objective) })
	return least
}

// Front lists the efficient pairs of makespan and energy cost, by rising makespan.
func Front(inst *flowshop.Instance) (front [][2]float64) {
	covers := func(a, b [2]float64) bool { return AtMost(a[0], b[0], 1e-10) && AtMost(a[1], b[1], 1e-10) }
	Each(inst, func(outcome Outcome) {
		point := [2]float64{outcome.Makespan, outcome.Energy}
		if !slices.ContainsFunc(front, func(kept [2]float64) bool { return covers(kept, point) }) {
			front = append(slices.DeleteFunc(front, func(kept [2]float64) bool { return covers(point, kept) }), point)
		}
	})
	slices.SortFunc(front, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	return front
}

// AtMost compares with a relative tolerance, and next to none at 0.
func AtMost(a, b, tolerance float64) bool { return a <= b+tolerance*math.Abs(b)+1e-7 }

// SameFront reports whether two fronts have the same points, within the tolerance.
func SameFront(a, b [][2]float64, tolerance float64) bool {
	near := func(x, y float64) bool { return AtMost(x, y, tolerance) && AtMost(y, x, tolerance) }
	return slices.EqualFunc(a, b, func(p, q [2]float64) bool { return near(p[0], q[0]) && near(p[1], q[1]) })
}
