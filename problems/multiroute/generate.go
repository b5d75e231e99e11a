package multiroute

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"example.com/milp/internal/schema"
)

// Config shapes a random instance. Its zero value gives the defaults.
type Config struct {
	Jobs         int      `json:"jobs,omitempty" default:"10" min:"1" max:"1000000" doc:"Number of jobs."`
	Machines     int      `json:"machines,omitempty" default:"6" min:"1" max:"100000" doc:"Number of machines."`
	Routes       int      `json:"routes,omitempty" default:"3" min:"1" max:"1000" doc:"Most routes of a job; the least is one fewer."`
	Steps        int      `json:"steps,omitempty" default:"6" min:"1" max:"1000" doc:"Most steps of a route; the least is half as many."`
	EnergyWeight *float64 `json:"energy_weight,omitempty" default:"0.05" min:"0" doc:"Weight of the energy cost."`
	Seed         uint64   `json:"seed,omitempty" default:"1" doc:"Seed of the random numbers."`
}

const maxGeneratedRows = 3_000_000

// Generate draws an instance. The routes of a job visit random machines and
// hold about the same work, and energy rates are 1 to 5.
func Generate(config Config) (*Instance, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, err
	}
	if rows := float64(config.Jobs) * float64(config.Routes*config.Steps); rows > maxGeneratedRows {
		return nil, fmt.Errorf("jobs × routes × steps is %.0f rows, expected at most %d", rows, maxGeneratedRows)
	}
	random := rand.New(rand.NewPCG(config.Seed, 0))
	inst := &Instance{
		Name:           fmt.Sprintf("multiroute-%dx%d-seed%d", config.Jobs, config.Machines, config.Seed),
		MakespanWeight: new(1.0),
		EnergyWeight:   *config.EnergyWeight,
	}
	for m := range config.Machines {
		inst.Machines = append(inst.Machines, Machine{
			Machine: "M" + strconv.Itoa(m+1), EnergyRate: float64(1 + random.IntN(5)),
		})
	}
	for j := range config.Jobs {
		work := float64(config.Steps) * (12 + 10*random.Float64())
		for r := range max(1, config.Routes-random.IntN(2)) {
			steps := config.Steps - random.IntN(config.Steps/2+1)
			inst.drawRoute("J"+strconv.Itoa(j+1), strconv.Itoa(r+1), steps, work, random)
		}
	}
	return inst, nil
}

func (inst *Instance) drawRoute(job, route string, steps int, work float64, random *rand.Rand) {
	for step := range steps {
		inst.Operations = append(inst.Operations, Operation{
			Job: job, Route: route, Step: step + 1,
			Machine: inst.Machines[random.IntN(len(inst.Machines))].Machine,
			Time:    math.Round(work / float64(steps) * (0.7 + 0.6*random.Float64())),
		})
	}
}
