// Package tou defines the scheduling of unrelated parallel machines under a
// time-of-use tariff (Sanati, Moslehi and Reisi-Nafchi, 2021).
//
// Each job runs once, on one machine: first its setup, then its processing.
// Neither is interrupted, and the machine does nothing else from the start of
// the one to the end of the other. Idle time is free. The objective is the
// energy cost, price times power integrated over every setup and processing.
package tou

import (
	"fmt"
	"time"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// The values of Instance.SetupMode.
const (
	// Detached lets a machine wait between a setup and its processing.
	Detached = "detached"
	// Attached starts the processing when its setup ends.
	Attached = "attached"
)

const (
	// maxPairs limits jobs × machines, since solvers keep a dense table of them.
	maxPairs = 10_000_000
	// minTimeShare is the least time as a share of the horizon. A shorter one
	// would vanish in the rounding of a start near the horizon's end.
	minTimeShare = 1e-12
)

// Instance is a shop's jobs and the tariff of its horizon.
type Instance struct {
	Name       string      `json:"name,omitempty" doc:"A title for reports."`
	SetupMode  string      `json:"setup_mode,omitempty" default:"detached" choices:"detached,attached" doc:"detached: a machine may wait between a setup and its processing. attached: processing starts when the setup ends."`
	TimeUnit   string      `json:"time_unit,omitempty" default:"hour" choices:"second,minute,hour" doc:"The unit of every time and length."`
	Start      string      `json:"start,omitempty" doc:"The moment of time 0, such as 2026-03-02T06:00:00+01:00. Reports then show clock times."`
	TimeZone   string      `json:"time_zone,omitempty" doc:"The zone of clock times, such as Europe/Berlin. It keeps them right across a change to or from summer time."`
	Tariff     []Period    `json:"tariff" doc:"The periods of the horizon, in time order. Every job must end within them."`
	Operations []Operation `json:"operations" doc:"One row for each job and each machine that can run it."`

	problems.Source `json:"-"`
}

// Period is a stretch of time with one price.
type Period struct {
	Length float64 `json:"length" unit:"time" above:"0" doc:"How long the price holds."`
	Price  float64 `json:"price" unit:"price" doc:"The price of one kWh. It may be negative."`
}

// Operation is what a job takes on one machine.
type Operation struct {
	Job        string  `json:"job" key:"true" doc:"The job's name."`
	Machine    string  `json:"machine" key:"true" doc:"A machine that can run the job."`
	Time       float64 `json:"time" unit:"time" above:"0" doc:"The processing time on this machine."`
	Power      float64 `json:"power" unit:"power" min:"0" doc:"The power drawn while processing, in kW."`
	SetupTime  float64 `json:"setup_time,omitempty" unit:"time" default:"0" min:"0" doc:"The time of the setup before the processing."`
	SetupPower float64 `json:"setup_power,omitempty" unit:"power" default:"0" min:"0" doc:"The power drawn during the setup, in kW."`
}

// Problem is "tou".
func (*Instance) Problem() string { return "tou" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	faults := append(schema.Validate(inst), rules.ClockFaults(inst.Start, inst.TimeZone)...)
	if len(faults) > 0 {
		return faults
	}
	return inst.sizeFaults().Err()
}

func (inst *Instance) sizeFaults() problems.Faults {
	var faults problems.Faults
	horizon := inst.horizon()
	if horizon > schema.MaxMagnitude {
		message := fmt.Sprintf("found lengths that sum to %v, expected at most %v; use a larger unit",
			horizon, schema.MaxMagnitude)
		return problems.Faults{{Table: "tariff", Column: "length", Message: message}}
	}
	jobs, machines := map[string]bool{}, map[string]bool{}
	for row, op := range inst.Operations {
		jobs[op.Job], machines[op.Machine] = true, true
		if least := minTimeShare * horizon; op.Time < least {
			faults = append(faults, schema.FaultAt(inst, "operations", row, "time",
				"found %v, expected at least %.3g in a horizon of %v", op.Time, least, horizon))
		}
	}
	if len(jobs) > maxPairs/len(machines) {
		message := fmt.Sprintf("found %d jobs and %d machines, expected at most %d jobs × machines",
			len(jobs), len(machines), maxPairs)
		faults = append(faults, problems.Fault{Table: "operations", Message: message})
	}
	return faults
}

// Clock gives the moment of t = 0, or the zero time, and the length of one unit.
func (inst *Instance) Clock() (start time.Time, unit time.Duration) {
	// Parse would adopt this computer's zone where the offset matches.
	start, _ = time.ParseInLocation(time.RFC3339, inst.Start, time.UTC)
	if zone, err := time.LoadLocation(inst.TimeZone); err == nil && inst.TimeZone != "" && inst.Start != "" {
		start = start.In(zone)
	}
	switch inst.TimeUnit {
	case "second":
		return start, time.Second
	case "minute":
		return start, time.Minute
	}
	return start, time.Hour
}

// Prices lists the periods of the horizon in order.
func (inst *Instance) Prices() []problems.Price {
	prices := make([]problems.Price, len(inst.Tariff))
	// A compensated sum, so that thousands of fractional lengths do not drift.
	var end, lost float64
	for k, period := range inst.Tariff {
		start, step := end, period.Length-lost
		end = start + step
		lost = (end - start) - step
		prices[k] = problems.Price{Start: start, End: end, Price: period.Price}
	}
	return prices
}

func (inst *Instance) horizon() float64 {
	prices := inst.Prices()
	if len(prices) == 0 {
		return 0
	}
	return prices[len(prices)-1].End
}

type pair struct{ job, machine string }

func (inst *Instance) operationsByPair() map[pair]Operation {
	operations := make(map[pair]Operation, len(inst.Operations))
	for _, op := range inst.Operations {
		operations[pair{op.Job, op.Machine}] = op
	}
	return operations
}

// jobs lists the jobs in the order of their first rows.
func (inst *Instance) jobs() []string {
	var names []string
	seen := map[string]bool{}
	for _, op := range inst.Operations {
		if !seen[op.Job] {
			seen[op.Job] = true
			names = append(names, op.Job)
		}
	}
	return names
}
