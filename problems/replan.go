package problems

// Replan tells how a schedule came of an older one.
type Replan struct {
	// Now is the moment at which it was made.
	Now float64 `json:"now"`
	// Fixed holds the rows that it had to keep: history if they start before Now, and otherwise pins.
	Fixed Schedule `json:"fixed,omitempty"`
	// Released holds the pins that could no longer hold.
	Released Schedule `json:"released,omitempty"`

	// Moved holds the steps that had not begun, and now have another start, route, machine or worker.
	Moved []Move `json:"moved,omitempty"`
	// BecameLate holds the jobs that end after they are due, and did not in the older schedule.
	BecameLate []LateJob `json:"became_late,omitempty"`
	// Added are the jobs that only this schedule has, and Cancelled those that only the older one has,
	// and had not ended by Now.
	Added     []string `json:"added,omitempty"`
	Cancelled []string `json:"cancelled,omitempty"`
}

// Move is a step in an older schedule and in a newer one.
type Move struct {
	From Task `json:"from"`
	To   Task `json:"to"`
}

// LateJob is a job that ends after it is due.
type LateJob struct {
	Job string  `json:"job"`
	Due float64 `json:"due"`
	End float64 `json:"end"`
	// OldEnd is nil for a job that was added.
	OldEnd *float64 `json:"old_end,omitempty"`
}
