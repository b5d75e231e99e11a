// Package shopdata is a shop instance as its searches, bounds and models see it: numbered, counted in ticks, with
// groups and routings written out, and with history turned into the state from which the plan begins.
package shopdata

import (
	"math"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/problems"
)

// Ticks is a time as a whole number.
type Ticks = calendar.Ticks

// None stands for no operation, machine, worker or family.
const None = -1

// Data is a valid instance. It is never changed. Its weights are costs of a tick.
type Data struct {
	// Clock is Rounded where the times have no common step. Ticks are then far shorter than the
	// checker's tolerance, and rounded so that whatever fits in the instance also fits here.
	Clock timegrid.Clock
	// Jobs and Ops are numbered so that each comes after all that it must wait for. History is not among the Ops.
	Jobs              []Job
	Ops               []Op
	Machines, Workers []Resource
	Pools             []Pool
	History           []Past
	// Families holds the name of each.
	Families []string
	// Tariff is nil where there is none, or where energy has no weight.
	Tariff *Tariff
	// PowerCap is infinite where there is none.
	PowerCap float64
	Now      Ticks
	// Horizon is when every plan must have ended: the tariff's end, or else a time far beyond any
	// sensible plan. Calendars may be open throughout after it. See SafeHorizon.
	Horizon Ticks
	// Enough is the last event plus the time for all work, setups and waits in a row, after which idle time
	// can be cut out of any plan. It is 0 with shifts or a tariff, under which no such time exists.
	Enough Ticks
	// HistoryEnd is the makespan of history alone.
	HistoryEnd                              Ticks
	MakespanWeight, SetupWeight, FlowWeight float64
	// HistoryCost is history's energy, and the cost of the jobs that it ends.
	HistoryCost float64

	setups map[setupKey]Ticks
	// setupFilter has a bit for the hash of each key of setups. It spares a search most of its look-ups.
	setupFilter           [1 << 10]uint64
	hasShifts, hasHorizon bool
	lastEvent             Ticks
	unweighted            *Tariff
}

// Job is an order.
type Job struct {
	Name string
	// Routes holds only the one that fixed rows name, if any do.
	Routes []Route
	// Release is where its flow time begins. Due and Deadline may be calendar.Forever.
	Release, Due, Deadline           Ticks
	TardinessWeight, EarlinessWeight float64
	// Before and After link the Last of one job's route to the First of another's, which are then never None.
	Before, After []Link
}

// Link is a precedence, as one of its two jobs sees it.
type Link struct {
	Job int
	Lag Ticks
}

// Route is one of a job's alternative lists of steps.
type Route struct {
	Name string
	// Ops are the steps that are not history, in order.
	Ops []int
	// First and Last are the route's first and last step, or None where that is history. Last ends the job.
	First, Last int
}

// Op is a step of one route.
type Op struct {
	Job, Route, Step int
	// Prev and Next are the steps that it directly follows and precedes, or None, also where that is history.
	Prev, Next int
	// Release is its earliest start, by the job's release, now and history.
	Release Ticks
	// Modes leaves out those that can never run, unless none can.
	Modes   []Mode
	Demands []Demand
	// Pinned says that it must start at Pin.
	Pinned bool
	Pin    Ticks
}

// Mode is one way to do a step.
type Mode struct {
	// Machine and Worker may be None.
	Machine, Worker, Family int
	// Setup is the time after another family where no row says otherwise. Wait is 0 for a route's last step.
	Duration, Setup, Wait Ticks
	Power                 float64
	Pausable              bool
	// Calendar is open while the operation can advance. Equal calendars are one pointer.
	Calendar *calendar.Calendar
}

// Demand is a positive amount of a pool.
type Demand struct {
	Pool   int
	Amount float64
}

// Resource is a machine or a worker.
type Resource struct {
	Name     string
	Calendar *calendar.Calendar
	// Free is when history lets go of it, at least 0, and Family what history leaves a machine set up for, or None.
	Free   Ticks
	Family int
	// HasSetups is false if no operation ever needs a setup on it.
	HasSetups bool
}

// Pool is shared by operations up to its capacity.
type Pool struct {
	Name     string
	Capacity float64
}

// Past is a row of history. It holds its demands, and draws power while its calendar is open.
type Past struct {
	Task       problems.Task
	Start, End Ticks
	Mode       Mode
	Demands    []Demand
}

// Exceeds reports whether a sum of amounts or powers is above its limit by more than rounding explains.
func Exceeds(load, limit float64) bool { return load > limit*(1+1e-10) }

type setupKey struct{ machine, from, to int32 }

func (k setupKey) hash() uint32 {
	const spread = 0x9e3779b1 // Knuth's multiplier
	return ((uint32(k.machine)*spread+uint32(k.from))*spread + uint32(k.to)) * spread >> 16
}

// Setup is the time that a mode needs on its machine after a family, or after None.
func (d *Data) Setup(from int, mode *Mode) Ticks {
	if mode.Machine == None || !d.Machines[mode.Machine].HasSetups {
		return 0
	}
	for _, machine := range [...]int{mode.Machine, None} {
		key := setupKey{int32(machine), int32(from), int32(mode.Family)}
		if hash := key.hash(); d.setupFilter[hash>>6]>>(hash&63)&1 != 0 {
			if time, listed := d.setups[key]; listed {
				return time
			}
		}
	}
	if from == mode.Family {
		return 0
	}
	return mode.Setup
}

// EndsJob reports whether an operation is the last step of its route.
func (d *Data) EndsJob(op *Op) bool {
	last := d.Jobs[op.Job].Routes[op.Route].Last
	return last != None && d.Ops[last].Step == op.Step
}

// IsCapped reports whether a mode's power counts against a cap.
func (d *Data) IsCapped(mode *Mode) bool { return mode.Power > 0 && !math.IsInf(d.PowerCap, 1) }

// SetupFloor is the moment before which an operation's setup may not begin.
func (d *Data) SetupFloor(op *Op) Ticks {
	if op.Pinned {
		return 0
	}
	return d.Now
}

// JobCost is a job's tardiness, earliness and flow time, weighted.
func (d *Data) JobCost(job *Job, end Ticks) float64 {
	cost := d.FlowWeight * float64(end-job.Release)
	if end > job.Due {
		return cost + job.TardinessWeight*float64(end-job.Due)
	}
	return cost + job.EarlinessWeight*float64(job.Due-end)
}

// Energy is the weighted cost of the power that a mode draws between two moments.
func (d *Data) Energy(mode *Mode, start, end Ticks) float64 {
	if d.Tariff == nil || mode.Power == 0 {
		return 0
	}
	cost := 0.0
	for start < end {
		open := mode.Calendar.Window(start)
		cost += d.Tariff.Until(min(end, open.To)) - d.Tariff.Until(min(end, max(start, open.From)))
		start = open.To
	}
	return cost * mode.Power
}
