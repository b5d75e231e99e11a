package tou

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/milp/internal/schema"
)

// maxGeneratedRows limits each table of a generated instance.
const maxGeneratedRows = 2_000_000

// Config describes a random instance. The zero value gives the defaults.
type Config struct {
	Jobs       int      `json:"jobs,omitempty" default:"20" min:"1" max:"100000" doc:"The number of jobs."`
	Machines   int      `json:"machines,omitempty" default:"5" min:"1" max:"1000" doc:"The number of machines."`
	SetupMode  string   `json:"setup_mode,omitempty" default:"detached" choices:"detached,attached" doc:"Whether a machine may wait between a setup and its processing."`
	Setups     string   `json:"setups,omitempty" default:"short" choices:"short,long,mixed" doc:"Setups of 5 to 25, 25 to 50, or 5 to 50 minutes."`
	SetupPower *float64 `json:"setup_power,omitempty" default:"1" min:"0" max:"1" doc:"The most that a setup draws, as a share of the processing power."`
	Tariff     string   `json:"tariff,omitempty" default:"tou1" choices:"tou1,tou2,quarter" doc:"6 prices a day, 24 a day, or a price each quarter of an hour that turns negative."`
	Alpha      float64  `json:"alpha,omitempty" default:"1.2" above:"0" max:"100" doc:"The horizon as a multiple of a machine's mean load."`
	Seed       uint64   `json:"seed,omitempty" doc:"Equal seeds give equal instances."`
}

// Generate makes a random instance by the paper's scheme, in minutes. Where the
// paper's horizon is too short for a greedy schedule it is extended, so that
// every instance is feasible.
func Generate(config Config) (*Instance, error) {
	if err := cmp.Or(schema.Fill(&config, nil), schema.Validate(&config).Err()); err != nil {
		return nil, err
	}
	if rows := config.Jobs * config.Machines; rows > maxGeneratedRows {
		return nil, fmt.Errorf("%d jobs on %d machines make %d rows, expected at most %d",
			config.Jobs, config.Machines, rows, maxGeneratedRows)
	}
	random := rand.New(rand.NewPCG(config.Seed, 0))
	operations := config.operations(random)
	tariff, err := config.tariff(config.horizon(operations), random)
	if err != nil {
		return nil, err
	}
	return &Instance{
		Name: fmt.Sprintf("tou-%dx%d-%s-%s-seed%d",
			config.Machines, config.Jobs, config.Tariff, config.SetupMode, config.Seed),
		SetupMode: config.SetupMode, TimeUnit: "minute", Tariff: tariff, Operations: operations,
	}, nil
}

func (c Config) operations(random *rand.Rand) []Operation {
	uniform := func(low, high int) float64 { return float64(low + random.IntN(high-low+1)) }
	setups := map[string][2]int{"short": {5, 25}, "long": {25, 50}, "mixed": {5, 50}}[c.Setups]
	operations := make([]Operation, 0, c.Jobs*c.Machines)
	for job := range c.Jobs {
		for machine := range c.Machines {
			op := Operation{
				Job: "J" + strconv.Itoa(job+1), Machine: "M" + strconv.Itoa(machine+1),
				Time: uniform(30, 210), Power: uniform(30, 100), SetupTime: uniform(setups[0], setups[1]),
			}
			op.SetupPower = math.Round(op.Power * *c.SetupPower * random.Float64()) // equation (29)
			operations = append(operations, op)
		}
	}
	return operations
}

// horizon is equation (30), or the makespan of a greedy schedule if that is longer.
func (c Config) horizon(operations []Operation) float64 {
	total, loads := 0.0, make([]float64, c.Machines)
	for choices := range slices.Chunk(operations, c.Machines) {
		best := 0
		for machine, op := range choices {
			total += op.span()
			if loads[machine]+op.span() < loads[best]+choices[best].span() {
				best = machine
			}
		}
		loads[best] += choices[best].span()
	}
	return max(math.Ceil(c.Alpha*total/float64(c.Machines*c.Machines)), slices.Max(loads))
}

func (c Config) tariff(horizon float64, random *rand.Rand) ([]Period, error) {
	sixPrices := []Period{{210, 1.25}, {420, 0.85}, {270, 1.25}, {60, 0.44}, {420, 0.44}, {60, 0.85}}
	hourlyCents := []float64{
		31, 29, 24, 19, 16, 15, 17, 21, 27, 34, 38, 36, 31, 27, 24, 22, 20, 19, 18, 18, 19, 22, 27, 30,
	}
	var tariff []Period
	for k := 0; horizon > 0; k++ {
		if k == maxGeneratedRows {
			return nil, fmt.Errorf("the horizon needs more than %d periods; use fewer jobs, more machines or a smaller alpha",
				maxGeneratedRows)
		}
		period := sixPrices[k%len(sixPrices)]
		switch c.Tariff {
		case "tou2":
			period = Period{60, hourlyCents[k%len(hourlyCents)] / 100}
		case "quarter": // two peaks a day, with noise
			price := 0.06 + 0.1*math.Cos(2*math.Pi*float64(k+4)/48) + 0.08*(random.Float64()-0.5)
			period = Period{15, math.Round(1000*price) / 1000}
		}
		period.Length = min(period.Length, horizon)
		horizon -= period.Length
		tariff = append(tariff, period)
	}
	return tariff, nil
}
