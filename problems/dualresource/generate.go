package dualresource

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/milp/internal/schema"
)

// Config shapes a random instance. Its zero value gives the defaults.
type Config struct {
	Jobs         int      `json:"jobs,omitempty" default:"10" min:"1" max:"1000000" doc:"Number of jobs."`
	Machines     int      `json:"machines,omitempty" default:"6" min:"1" max:"100000" doc:"Number of machines."`
	Workers      *int     `json:"workers,omitempty" min:"0" max:"100000" doc:"Number of workers; three for every four machines unless given. With 0, steps need none."`
	Steps        int      `json:"steps,omitempty" default:"4" min:"1" max:"1000" doc:"Most steps of a job; the least is one fewer."`
	Scenarios    int      `json:"scenarios,omitempty" default:"8" min:"1" max:"100000" doc:"Number of scenarios. Nothing breaks down in the first."`
	WindowWeight *float64 `json:"window_weight,omitempty" default:"8" min:"0" max:"1e12" doc:"The instance's window_weight. With 0 the windows do not count."`
	Seed         uint64   `json:"seed,omitempty" default:"1" doc:"Seed of the random numbers."`
}

const (
	maxGeneratedRows = 4_000_000
	// mostChoices limits the machines of a step, and the workers of each.
	mostChoices = 3
)

type generator struct {
	Config
	*rand.Rand
	inst *Instance
}

// Generate draws an instance with the paper's weights. A step has up to three
// machines with up to three workers each, and windows are spread over the time
// that the shop needs.
func Generate(config Config) (*Instance, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, err
	}
	if config.Workers == nil {
		config.Workers = new((3*config.Machines + 3) / 4)
	}
	rows := float64(config.Jobs)*float64(config.Steps)*mostChoices*mostChoices +
		float64(config.Scenarios)*float64(config.Machines)
	if rows > maxGeneratedRows {
		return nil, fmt.Errorf("these sizes give up to %.0f rows, expected at most %d", rows, maxGeneratedRows)
	}
	g := generator{Config: config, Rand: rand.New(rand.NewPCG(config.Seed, 0)), inst: &Instance{
		Name: fmt.Sprintf("dualresource-%dx%dx%d-seed%d",
			config.Jobs, config.Machines, *config.Workers, config.Seed),
		WorstCaseWeight: 0.4, DeviationWeight: 0.8, WindowWeight: new(*config.WindowWeight),
	}}
	for m := range g.Machines {
		g.inst.Machines = append(g.inst.Machines, Machine{Machine: name("M", m), RepairTime: float64(2 + g.IntN(8))})
	}
	g.drawWindows(g.drawJobs())
	if g.Jobs > 1 {
		pair := g.distinct(2, g.Jobs)
		g.inst.Precedences = []Precedence{{Before: name("J", pair[0]), After: name("J", pair[1])}}
	}
	g.drawScenarios()
	return g.inst, nil
}

func name(prefix string, index int) string { return prefix + strconv.Itoa(index+1) }

// distinct draws count different numbers below n, or all of them.
func (g generator) distinct(count, n int) []int {
	var drawn []int
	for len(drawn) < min(count, n) {
		if next := g.IntN(n); !slices.Contains(drawn, next) {
			drawn = append(drawn, next)
		}
	}
	return drawn
}

// drawJobs returns each job's standard time.
func (g generator) drawJobs() []float64 {
	work := make([]float64, g.Jobs)
	for j := range work {
		for step := range max(1, g.Steps-g.IntN(2)) {
			standard := float64(4 + g.IntN(21))
			work[j] += standard
			for _, machine := range g.distinct(1+g.IntN(mostChoices), g.Machines) {
				g.drawPairs(Operation{Job: name("J", j), Step: step + 1, Machine: name("M", machine), Time: standard})
			}
		}
	}
	return work
}

func (g generator) drawPairs(standard Operation) {
	for _, worker := range g.distinct(1+g.IntN(mostChoices), max(1, *g.Workers)) {
		op := standard
		op.Time = math.Round(op.Time * (0.8 + 0.5*g.Float64()))
		if *g.Workers > 0 {
			op.Worker = name("W", worker)
		}
		g.inst.Operations = append(g.inst.Operations, op)
	}
}

func (g generator) drawWindows(work []float64) {
	atOnce, total := g.Machines, 0.0
	if *g.Workers > 0 {
		atOnce = min(atOnce, *g.Workers)
	}
	for _, time := range work {
		total += time
	}
	span := max(total/float64(atOnce), slices.Max(work))
	for j, time := range work {
		middle := time + g.Float64()*(1.1*span-time)
		g.inst.Jobs = append(g.inst.Jobs, Job{
			Job: name("J", j), Earliest: max(0, math.Round(middle-0.15*span)), Latest: new(math.Round(middle + 0.15*span)),
		})
	}
}

func (g generator) drawScenarios() {
	// Whole shares keep the probabilities short and their sum exact.
	shares := int(math.Pow10(len(strconv.Itoa(g.Scenarios)) + 2))
	cuts := []int{0, shares - g.Scenarios}
	for range g.Scenarios - 1 {
		cuts = append(cuts, g.IntN(cuts[1]))
	}
	slices.Sort(cuts)
	for s := range g.Scenarios {
		g.inst.Scenarios = append(g.inst.Scenarios, Scenario{
			Scenario: name("S", s), Probability: float64(cuts[s+1]-cuts[s]+1) / float64(shares),
		})
		for m := range g.Machines {
			if s > 0 && g.Float64() < 0.6 {
				g.inst.Breakdowns = append(g.inst.Breakdowns, Breakdown{
					Scenario: name("S", s), Machine: name("M", m), Rate: float64(5+g.IntN(36)) / 1000,
				})
			}
		}
	}
}
