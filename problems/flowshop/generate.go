package flowshop

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/milp/internal/schema"
)

const maxGenerated = 2_000_000

// Config shapes a random instance. Its zero value gives the defaults.
type Config struct {
	Jobs         int      `json:"jobs,omitempty" default:"20" min:"1" max:"2000000" doc:"The number of jobs."`
	Machines     int      `json:"machines,omitempty" default:"5" min:"1" max:"10000" doc:"The number of machines."`
	Seed         uint64   `json:"seed,omitempty" doc:"The seed of the random numbers."`
	TimeMin      int      `json:"time_min,omitempty" default:"1" min:"1" max:"1000000000" doc:"The least mean time of an operation."`
	TimeMax      int      `json:"time_max,omitempty" default:"99" min:"1" max:"1000000000" doc:"The greatest mean time of an operation."`
	Uncertainty  float64  `json:"uncertainty,omitempty" default:"0" min:"0" max:"1" doc:"How far a time may lie from its mean, as a share of it; 0 makes times certain."`
	EnergyWeight *float64 `json:"energy_weight,omitempty" default:"1" min:"0" max:"1e12" doc:"The weight of the energy cost; the makespan's is 1."`
	Classic      bool     `json:"classic,omitempty" doc:"Leave out speeds and energy, as in Taillard's instances."`
}

// Generate makes a random instance with the paper's machines: factors 1.2, 1
// and 0.8 at powers 1.2, 0.9 and 0.6, and an idle power of 0.5. Mean times are
// whole numbers, drawn uniformly.
func Generate(config Config) (*Instance, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, err
	}
	if config.TimeMax < config.TimeMin {
		return nil, fmt.Errorf("time_max: found %d, expected at least time_min, which is %d", config.TimeMax, config.TimeMin)
	}
	if rows := int64(config.Jobs) * int64(config.Machines); rows > maxGenerated {
		return nil, fmt.Errorf("%d jobs on %d machines make %d operations, expected at most %d",
			config.Jobs, config.Machines, rows, maxGenerated)
	}
	inst := &Instance{Name: fmt.Sprintf("flowshop-%dx%d-seed%d", config.Jobs, config.Machines, config.Seed)}
	for machine := range config.Machines {
		inst.Machines = append(inst.Machines, Machine{Machine: fmt.Sprint("M", machine+1)})
	}
	if !config.Classic {
		inst.addEnergy(*config.EnergyWeight)
	}
	inst.addOperations(config)
	return inst, nil
}

func (inst *Instance) addEnergy(weight float64) {
	inst.EnergyWeight = weight
	for i, row := range inst.Machines {
		inst.Machines[i].IdlePower = 0.5
		inst.Speeds = append(inst.Speeds,
			Speed{row.Machine, "fast", 1.2, 1.2}, Speed{row.Machine, NormalSpeed, 1, 0.9}, Speed{row.Machine, "slow", 0.8, 0.6})
	}
}

func (inst *Instance) addOperations(config Config) {
	random := rand.New(rand.NewPCG(config.Seed, 0))
	for job := range config.Jobs {
		name := fmt.Sprint("J", job+1)
		for _, row := range inst.Machines {
			op := Operation{Job: name, Machine: row.Machine}
			mean := float64(config.TimeMin + random.IntN(config.TimeMax-config.TimeMin+1))
			if config.Uncertainty == 0 {
				op.Time = &mean
			} else {
				op.TimeMin = new(math.Round(1000*mean*(1-config.Uncertainty)) / 1000)
				op.TimeMax = new(math.Round(1000*mean*(1+config.Uncertainty)) / 1000)
			}
			inst.Operations = append(inst.Operations, op)
		}
	}
}
