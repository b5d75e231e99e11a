package problems

import "time"

// The interfaces here let a report draw what surrounds a schedule without
// knowing the problem.

// Clocked is an instance whose times have a unit, and perhaps a date.
type Clocked interface {
	// Clock gives the moment of t = 0, or the zero time, and the length of one unit.
	Clock() (start time.Time, unit time.Duration)
}

// Priced is an instance with an energy price that changes over time.
type Priced interface {
	// Prices lists the periods of the horizon in order.
	Prices() []Price
	// Earliest gives a valid schedule's tasks, on the same machines and in the
	// same order, with every wait removed: the baseline of a saving.
	Earliest(Schedule) Schedule
}

// Price is the price per kWh from Start to End.
type Price struct {
	Start, End, Price float64
}

// Dated is an instance whose jobs have due dates or delivery windows.
type Dated interface {
	// Windows lists the jobs that have one.
	Windows() []Window
}

// Window is when a job should end. A due date has equal ends, and an open
// window has an infinite Latest.
type Window struct {
	Job              string
	Earliest, Latest float64
}

// Detailed is an instance that knows more of a task than its row says.
type Detailed interface {
	// Details describes each task of a valid schedule, in the schedule's order.
	Details(Schedule) []Detail
}

// Detail is what a chart shows of a task beyond its times.
type Detail struct {
	// SetupTime runs from the task's SetupStart. A wait may follow it.
	SetupTime float64
	// SpeedFactor is zero where machines have no speeds.
	SpeedFactor float64
}
