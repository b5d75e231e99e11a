// Package shop defines the scheduling of a factory: orders and routings, work centres, workers, shifts and
// closures, changeovers by family, shared pools, precedences, a tariff with a power cap, and fixed work.
//
// Every moment is a number of time units after Start. Files may hold clock times instead, and
// [Instance.At] converts one in a program.
package shop

import (
	"time"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
	"example.com/milp/problems/tou"
)

// Instance is a factory and its orders, as settings and tables.
type Instance struct {
	Name           string   `json:"name,omitempty" doc:"A title for reports."`
	TimeUnit       string   `json:"time_unit,omitempty" default:"hour" choices:"second,minute,hour" doc:"The unit of every time and length."`
	Start          string   `json:"start,omitempty" doc:"The moment of time 0, such as 2026-03-02T06:00:00+01:00. Shifts and clock times need it."`
	TimeZone       string   `json:"time_zone,omitempty" doc:"The zone of clock times, such as Europe/Berlin. Shifts then follow the clocks to and from summer time."`
	Now            float64  `json:"now,omitempty" unit:"moment" default:"0" min:"0" doc:"Only fixed work begins before this moment."`
	PowerCap       *float64 `json:"power_cap,omitempty" unit:"power" min:"0" doc:"The most that all operations may draw at once, in kW."`
	MakespanWeight *float64 `json:"makespan_weight,omitempty" default:"1" min:"0" doc:"The cost of a unit of time until everything is done."`
	EnergyWeight   *float64 `json:"energy_weight,omitempty" default:"1" min:"0" doc:"The weight of the energy cost."`
	SetupWeight    float64  `json:"setup_weight,omitempty" default:"0" min:"0" doc:"The cost of a unit of setup time."`
	FlowWeight     float64  `json:"flow_weight,omitempty" default:"0" min:"0" doc:"The cost of a unit of time between a job's release and its end."`

	Jobs        []Job        `json:"jobs,omitempty" carry:"true" doc:"The orders. A job without a row has the defaults."`
	Routings    []Routing    `json:"routings,omitempty" carry:"true" doc:"How each product is made: one row for each way to do a step."`
	Operations  []Operation  `json:"operations,omitempty" carry:"true" doc:"A job's own steps, in place of its product's routing: one row for each way to do a step."`
	Groups      []Group      `json:"groups,omitempty" doc:"Work centres and crews. A row that names a group holds for each member."`
	Precedences []Precedence `json:"precedences,omitempty" doc:"Jobs that must wait for other jobs to end."`
	Setups      []Setup      `json:"setups,omitempty" doc:"Changeover times from one family to another."`
	Shifts      []Shift      `json:"shifts,omitempty" doc:"When machines and workers are open, week after week. Without rows, always."`
	Closed      []Closure    `json:"closed,omitempty" doc:"Holidays, maintenance and breakdowns."`
	Pools       []Pool       `json:"pools,omitempty" doc:"What operations share, such as moulds, fixtures or a crew."`
	Demands     []Demand     `json:"demands,omitempty" doc:"What a step holds of a pool, from its start to its end."`
	Tariff      []tou.Period `json:"tariff,omitempty" doc:"The price of energy, in time order from time 0. Everything must end within it."`
	Fixed       []Fixed      `json:"fixed,omitempty" doc:"Work that has begun before now, and work that is pinned to a later start."`

	problems.Source `json:"-"`
}

// Job is an order.
type Job struct {
	Job             string   `json:"job" key:"true" doc:"The order's name."`
	Product         string   `json:"product,omitempty" doc:"What it makes. It names the routing, and is the default family."`
	Quantity        *float64 `json:"quantity,omitempty" default:"1" min:"0" doc:"The number of pieces."`
	Release         *float64 `json:"release,omitempty" unit:"moment" default:"0" doc:"No step starts before this moment."`
	Due             *float64 `json:"due,omitempty" unit:"moment" day:"end" doc:"When it should end."`
	Deadline        *float64 `json:"deadline,omitempty" unit:"moment" day:"end" doc:"When it must have ended."`
	TardinessWeight *float64 `json:"tardiness_weight,omitempty" unit:"1/time" default:"1" min:"0" doc:"The cost of each unit of time by which it ends after its due date."`
	EarlinessWeight *float64 `json:"earliness_weight,omitempty" unit:"1/time" default:"0" min:"0" doc:"The cost of each unit of time by which it ends before its due date."`
}

// Routing is one way to do a step of a product.
type Routing struct {
	Product   string   `json:"product" key:"true" doc:"The product's name."`
	Route     string   `json:"route,omitempty" key:"true" default:"1" doc:"A job takes one of its routes."`
	Step      int      `json:"step,omitempty" key:"true" default:"1" min:"1" doc:"The place in the route: steps run in rising order."`
	Machine   string   `json:"machine,omitempty" key:"true" doc:"A machine, or a group of them. Left empty, none is needed."`
	Worker    string   `json:"worker,omitempty" key:"true" doc:"A worker, or a group of them. Left empty, none is needed."`
	Time      *float64 `json:"time,omitempty" unit:"time" default:"0" min:"0" doc:"The time for the whole order."`
	UnitTime  *float64 `json:"unit_time,omitempty" unit:"time" default:"0" min:"0" doc:"The time for each piece, on top of that."`
	Family    string   `json:"family,omitempty" doc:"What decides its changeovers, such as a colour. Left empty, the product."`
	SetupTime float64  `json:"setup_time,omitempty" unit:"time" default:"0" min:"0" doc:"The setup after another family, unless the table setups has a row."`
	Power     float64  `json:"power,omitempty" unit:"power" default:"0" min:"0" doc:"The power drawn while it advances, in kW."`
	WaitAfter float64  `json:"wait_after,omitempty" unit:"time" default:"0" min:"0" doc:"The least time until the next step, such as for cooling. Nights count."`
	Pausable  *bool    `json:"pausable,omitempty" default:"true" doc:"Whether it may stop at the end of a shift and go on in the next."`
}

// Operation is one way to do a step of a job. So that one sheet is enough it may also hold the columns of
// [Job], which must then agree within the job.
type Operation struct {
	Job       string   `json:"job" key:"true" doc:"The order's name."`
	Route     string   `json:"route,omitempty" key:"true" default:"1" doc:"A job takes one of its routes."`
	Step      int      `json:"step,omitempty" key:"true" default:"1" min:"1" doc:"The place in the route: steps run in rising order."`
	Machine   string   `json:"machine,omitempty" key:"true" doc:"A machine, or a group of them. Left empty, none is needed."`
	Worker    string   `json:"worker,omitempty" key:"true" doc:"A worker, or a group of them. Left empty, none is needed."`
	Time      *float64 `json:"time,omitempty" unit:"time" default:"0" min:"0" doc:"The time for the whole order."`
	UnitTime  *float64 `json:"unit_time,omitempty" unit:"time" default:"0" min:"0" doc:"The time for each piece, on top of that."`
	Family    string   `json:"family,omitempty" doc:"What decides its changeovers, such as a colour. Left empty, the product, or else the job."`
	SetupTime float64  `json:"setup_time,omitempty" unit:"time" default:"0" min:"0" doc:"The setup after another family, unless the table setups has a row."`
	Power     float64  `json:"power,omitempty" unit:"power" default:"0" min:"0" doc:"The power drawn while it advances, in kW."`
	WaitAfter float64  `json:"wait_after,omitempty" unit:"time" default:"0" min:"0" doc:"The least time until the next step, such as for cooling. Nights count."`
	Pausable  *bool    `json:"pausable,omitempty" default:"true" doc:"Whether it may stop at the end of a shift and go on in the next."`

	Product         string   `json:"product,omitempty" doc:"As in the table jobs."`
	Quantity        *float64 `json:"quantity,omitempty" default:"1" min:"0" doc:"As in the table jobs."`
	Release         *float64 `json:"release,omitempty" unit:"moment" default:"0" doc:"As in the table jobs."`
	Due             *float64 `json:"due,omitempty" unit:"moment" day:"end" doc:"As in the table jobs."`
	Deadline        *float64 `json:"deadline,omitempty" unit:"moment" day:"end" doc:"As in the table jobs."`
	TardinessWeight *float64 `json:"tardiness_weight,omitempty" unit:"1/time" default:"1" min:"0" doc:"As in the table jobs."`
	EarlinessWeight *float64 `json:"earliness_weight,omitempty" unit:"1/time" default:"0" min:"0" doc:"As in the table jobs."`
}

// Group puts a machine or a worker into a work centre or a crew.
type Group struct {
	Group  string `json:"group" key:"true" doc:"The group's name."`
	Member string `json:"member" key:"true" doc:"A machine or a worker in it."`
}

// Precedence makes one job wait for another.
type Precedence struct {
	Before string  `json:"before" key:"true" doc:"The job that must end first."`
	After  string  `json:"after" key:"true" doc:"The job that waits."`
	Lag    float64 `json:"lag,omitempty" unit:"time" default:"0" min:"0" doc:"The least time between the two. Nights count."`
}

// Setup is a changeover from one family to another.
type Setup struct {
	Machine string  `json:"machine,omitempty" key:"true" doc:"A machine or a group. Left empty, every machine."`
	From    string  `json:"from,omitempty" key:"true" doc:"The family before. Left empty, the row is for the machine's first operation."`
	To      string  `json:"to" key:"true" doc:"The family that follows."`
	Time    float64 `json:"time" unit:"time" min:"0" doc:"How much of the machine's open time it takes."`
}

// Shift is a stretch of the day in which a machine or a worker is open.
type Shift struct {
	Resource string `json:"resource,omitempty" key:"true" doc:"A machine, a worker or a group. Left empty, all that have no rows of their own."`
	Days     string `json:"days" key:"true" doc:"The days on which it begins, such as Mon-Fri, Sat or Mon,Wed."`
	From     string `json:"from" key:"true" unit:"time of day" doc:"When it begins, such as 06:00."`
	To       string `json:"to" key:"true" unit:"time of day" doc:"When it ends. A time that is not after from is on the next day."`
}

// Closure is a stretch of time in which a machine or a worker is closed.
type Closure struct {
	Resource string  `json:"resource,omitempty" key:"true" doc:"A machine, a worker or a group. Left empty, everything."`
	From     float64 `json:"from" key:"true" unit:"moment" doc:"When it closes."`
	To       float64 `json:"to" key:"true" unit:"moment" day:"end" doc:"When it opens again."`
}

// Pool is something of which several operations can hold a part at once.
type Pool struct {
	Pool     string  `json:"pool" key:"true" doc:"The pool's name."`
	Capacity float64 `json:"capacity" min:"0" doc:"How much there is."`
}

// Demand is what a step holds of a pool.
type Demand struct {
	Job     string   `json:"job,omitempty" key:"true" doc:"The job, unless a product is named. Its row overrules its product's."`
	Product string   `json:"product,omitempty" key:"true" doc:"The product, for all its jobs."`
	Step    int      `json:"step,omitempty" key:"true" default:"1" min:"1" doc:"The step, on any route."`
	Pool    string   `json:"pool" key:"true" ref:"pools.pool" doc:"The pool's name."`
	Amount  *float64 `json:"amount,omitempty" default:"1" min:"0" doc:"How much the step holds."`
}

// Fixed is a step that is kept as given: history if it starts before now, and otherwise a pin.
type Fixed struct {
	Job     string   `json:"job" key:"true" doc:"The job's name."`
	Route   string   `json:"route,omitempty" doc:"The route that the job takes. Left empty, its only route, or else 1."`
	Step    int      `json:"step,omitempty" key:"true" default:"1" min:"1" doc:"The step."`
	Machine string   `json:"machine,omitempty" doc:"Its machine. It may be left empty where there is only one; a pin then takes any."`
	Worker  string   `json:"worker,omitempty" doc:"Its worker. Left empty, a pin takes any."`
	Start   float64  `json:"start" unit:"moment" doc:"When it starts, after its setup."`
	End     *float64 `json:"end,omitempty" unit:"moment" day:"end" doc:"When it ends. Left empty, it is worked out from the calendar."`
}

// Problem is "shop".
func (*Instance) Problem() string { return "shop" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// timeline holds the settings and the table that mean the same as in tou.
func (inst *Instance) timeline() *tou.Instance {
	return &tou.Instance{TimeUnit: inst.TimeUnit, Start: inst.Start, TimeZone: inst.TimeZone, Tariff: inst.Tariff}
}

// Clock gives the moment of t = 0, or the zero time, and the length of one unit.
func (inst *Instance) Clock() (start time.Time, unit time.Duration) { return inst.timeline().Clock() }

// Prices lists the tariff's periods in order.
func (inst *Instance) Prices() []problems.Price { return inst.timeline().Prices() }

// At converts a clock time to a moment of an instance that has a Start.
func (inst *Instance) At(clock time.Time) float64 { return momentOf(clock, rules.ClockOf(inst)) }
