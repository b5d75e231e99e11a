// Package hybridtest gives the hybrid flow shop's tests odd instances and a brute
// force that shares no code with what they test.
package hybridtest

import (
	"fmt"
	"math/rand/v2"

	"pgregory.net/rapid"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems/hybridflow"
)

// Draw makes an instance of whole numbers up to the given size, with up to two
// machines in a stage. Zero times and weights, skipped stages and unfit machines are common.
func Draw(t *rapid.T, jobs, stages int) *hybridflow.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	jobs, stages = max(1, jobs-random.IntN(jobs)/2), max(1, stages-random.IntN(stages+1)/2)
	longest, skip, slack := 2+random.IntN(8), random.Float64()/2, 1+random.IntN(3)
	inst := &hybridflow.Instance{}
	for j := range jobs {
		inst.Jobs = append(inst.Jobs, hybridflow.Job{
			Job: fmt.Sprint("J", j), Due: float64(random.IntN(1 + slack*longest*(jobs+stages)/3)),
			EarlinessWeight: new(float64(random.IntN(5))), TardinessWeight: new(float64(random.IntN(5))),
		})
	}
	machines := make([]int, stages)
	for s := range machines {
		machines[s] = 1 + random.IntN(2)
	}
	for _, job := range inst.Jobs {
		keptStage := random.IntN(stages)
		for s, count := range machines {
			if s != keptStage && random.Float64() < skip {
				continue
			}
			keptMachine := random.IntN(count)
			for m := range count {
				if m == keptMachine || random.IntN(4) > 0 {
					op := hybridflow.Operation{Job: job.Job, Stage: 10 * (s + 1), Machine: fmt.Sprint("S", s, "M", m)}
					op.Time = float64(random.IntN(longest))
					inst.Operations = append(inst.Operations, op)
					addSetups(inst, op, longest, random)
				}
			}
		}
	}
	return inst
}

func addSetups(inst *hybridflow.Instance, op hybridflow.Operation, longest int, random *rand.Rand) {
	for _, before := range inst.Jobs {
		setup := hybridflow.Setup{Machine: op.Machine, To: op.Job, Time: float64(random.IntN(longest))}
		if before.Job != op.Job {
			setup.From = before.Job
		}
		if random.IntN(3) > 0 {
			inst.Setups = append(inst.Setups, setup)
		}
	}
}

// Scale multiplies every time, and so the optimum, by a factor.
func Scale(inst *hybridflow.Instance, factor float64) {
	for i := range inst.Jobs {
		inst.Jobs[i].Due *= factor
	}
	for i := range inst.Operations {
		inst.Operations[i].Time *= factor
	}
	for i := range inst.Setups {
		inst.Setups[i].Time *= factor
	}
}

// Generate is hybridflow.Generate for a test.
func Generate(config hybridflow.Config) *hybridflow.Instance {
	return casetest.Must(hybridflow.Generate(config))
}
