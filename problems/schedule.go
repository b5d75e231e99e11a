package problems

// Task is one row of a schedule: a job's stay on a machine. Each problem uses
// the fields that its page lists and leaves the others zero.
type Task struct {
	Job        string  `json:"job"`
	Route      string  `json:"route,omitempty"`
	Step       int     `json:"step,omitempty"`
	Stage      int     `json:"stage,omitempty"`
	Machine    string  `json:"machine"`
	Worker     string  `json:"worker,omitempty"`
	Speed      string  `json:"speed,omitempty"`
	SetupStart float64 `json:"setup_start,omitempty"`
	Start      float64 `json:"start"`
	End        float64 `json:"end"`
}

// Schedule is a set of tasks, in any order.
type Schedule []Task

// Makespan is the latest end of a task.
func (s Schedule) Makespan() float64 {
	latest := 0.0
	for _, task := range s {
		latest = max(latest, task.End)
	}
	return latest
}
