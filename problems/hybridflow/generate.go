package hybridflow

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/milp/internal/schema"
)

// Config describes a random instance. Zero fields take their defaults.
type Config struct {
	Jobs     int     `json:"jobs,omitempty" default:"10" min:"1" max:"100000" doc:"The number of jobs."`
	Stages   int     `json:"stages,omitempty" default:"5" min:"1" max:"1000" doc:"The number of stages."`
	Machines int     `json:"machines,omitempty" min:"1" max:"1000" doc:"The machines in every stage. Without it each stage draws 1 to 3."`
	MaxTime  int     `json:"max_time,omitempty" default:"100" min:"1" max:"1000000" doc:"The longest standard time."`
	MaxSetup *int    `json:"max_setup,omitempty" default:"10" min:"0" max:"1000000" doc:"The longest setup; 0 gives an instance without setups."`
	Skip     float64 `json:"skip,omitempty" min:"0" max:"1" doc:"The chance that a job skips a stage. It keeps at least one."`
	Seed     uint64  `json:"seed,omitempty" default:"1" doc:"The seed of the random numbers."`
}

const maxGeneratedRows = 4_000_000

// Generate draws an instance as the paper does. A time is a standard time over a
// speed from 0.7 to 1.3, and all values are rounded to whole numbers.
func Generate(config Config) (*Instance, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, err
	}
	g := generator{Config: config, random: rand.New(rand.NewPCG(config.Seed, 0))}
	rows := float64(g.Jobs) * float64(g.drawMachines())
	if *g.MaxSetup > 0 {
		rows *= float64(g.Jobs + 1)
	}
	if rows > maxGeneratedRows {
		return nil, fmt.Errorf("%d jobs in %d stages need %.0f rows, expected at most %d; ask for fewer, or for max_setup 0",
			g.Jobs, g.Stages, rows, maxGeneratedRows)
	}
	g.inst.Name = fmt.Sprintf("hybridflow-%dx%d", g.Jobs, g.Stages)
	g.inst.Jobs = make([]Job, g.Jobs)
	for j := range g.inst.Jobs {
		g.inst.Jobs[j].Job = fmt.Sprintf("J%d", j+1)
	}
	for j := range g.inst.Jobs {
		g.drawJob(&g.inst.Jobs[j])
	}
	return &g.inst, nil
}

type generator struct {
	Config
	random   *rand.Rand
	machines [][]string // by stage
	inst     Instance
}

func (g *generator) drawMachines() (total int) {
	g.machines = make([][]string, g.Stages)
	for s := range g.machines {
		count := g.Machines
		if count == 0 {
			count = 1 + g.random.IntN(3)
		}
		for m := range count {
			g.machines[s] = append(g.machines[s], fmt.Sprintf("S%dM%d", s+1, m+1))
		}
		total += count
	}
	return total
}

// drawJob sets the due date to the job's own work, plus a random part of what it
// would wait if every other job were like it and went first.
func (g *generator) drawJob(job *Job) {
	var work, perMachine float64
	kept := g.random.IntN(g.Stages)
	for s, machines := range g.machines {
		if g.random.Float64() < g.Skip && s != kept {
			continue
		}
		standard := float64(1 + g.random.IntN(g.MaxTime))
		work += standard
		perMachine += standard / float64(len(machines)*g.Stages)
		for _, machine := range machines {
			time := math.Round(standard / (0.7 + 0.6*g.random.Float64()))
			g.inst.Operations = append(g.inst.Operations, Operation{Job: job.Job, Stage: s + 1, Machine: machine, Time: time})
			work += g.drawSetups(machine, job.Job) / float64(len(machines))
		}
	}
	job.Due = math.Round(work + float64(g.Jobs-1)*perMachine*g.random.Float64())
}

// drawSetups draws a machine's setups for a job, and gives their mean.
func (g *generator) drawSetups(machine, to string) (mean float64) {
	if *g.MaxSetup == 0 {
		return 0
	}
	for _, other := range g.inst.Jobs {
		setup := Setup{Machine: machine, To: to, Time: float64(g.random.IntN(*g.MaxSetup + 1))}
		if other.Job != to {
			setup.From = other.Job
		}
		if setup.Time > 0 {
			g.inst.Setups = append(g.inst.Setups, setup)
		}
		mean += setup.Time / float64(g.Jobs)
	}
	return mean
}
