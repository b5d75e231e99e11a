package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/problems"
)

// chart is all that a Gantt chart needs. Tasks refer to names by index, which
// keeps a page of many schedules small.
type chart struct {
	Jobs     []string `json:"jobs"`
	Machines []string `json:"machines"`
	Workers  []string `json:"workers"`
	// Labels are the routes and speeds.
	Labels  []string `json:"labels"`
	Columns []string `json:"columns"`
	Colours []colour `json:"colours"`
	Axis    axis     `json:"axis"`
	// Prices are start, end and price.
	Prices  [][3]float64 `json:"prices"`
	Windows []window     `json:"windows"`
	Plans   [][]bar      `json:"plans"`
}

type colour struct {
	Fill string `json:"fill"`
	Ink  string `json:"ink"`
}

// palette is Okabe and Ito's, made for colour-blind readers, with grey for their black.
var palette = []colour{
	{"#0072B2", "#fff"}, {"#E69F00", "#000"}, {"#009E73", "#000"}, {"#F0E442", "#000"},
	{"#CC79A7", "#000"}, {"#56B4E9", "#000"}, {"#D55E00", "#000"}, {"#4d4d4d", "#fff"},
}

// window is a job's due date or delivery window. An open one has no Latest.
type window struct {
	Job      int      `json:"job"`
	Earliest float64  `json:"earliest"`
	Latest   *float64 `json:"latest"`
}

// bar is a task. Worker, Route and Speed count from 1, so that 0 is none.
type bar struct {
	Job        int     `json:"j"`
	Machine    int     `json:"m"`
	Worker     int     `json:"w,omitempty"`
	Route      int     `json:"r,omitempty"`
	Speed      int     `json:"v,omitempty"`
	Step       int     `json:"n,omitempty"` // or stage
	SetupStart float64 `json:"a,omitempty"`
	SetupTime  float64 `json:"b,omitempty"`
	Start      float64 `json:"s"`
	End        float64 `json:"e"`
	// Slowness is the share of its lane's height that the bar leaves empty.
	Slowness float64 `json:"h,omitempty"`
}

func newChart(r Report) *chart {
	c := &chart{
		Jobs:     namesUsed(r, "job", func(task problems.Task) string { return task.Job }),
		Machines: namesUsed(r, "machine", func(task problems.Task) string { return task.Machine }),
		Workers:  namesUsed(r, "worker", func(task problems.Task) string { return task.Worker }),
		Labels:   slices.Concat(namesIn(r.Instance, "route"), namesIn(r.Instance, "speed")),
		Columns:  r.Columns, Colours: palette,
	}
	jobs := indexOf(c.Jobs, 0)
	for _, plan := range r.Plans {
		c.Plans = append(c.Plans, c.bars(r.Instance, plan.Schedule, jobs))
		c.Axis.End = max(c.Axis.End, plan.Schedule.Makespan())
	}
	if priced, ok := r.Instance.(problems.Priced); ok {
		for _, period := range priced.Prices() {
			c.Prices = append(c.Prices, [3]float64{period.Start, period.End, period.Price})
			c.Axis.End = max(c.Axis.End, period.End)
		}
	}
	if dated, ok := r.Instance.(problems.Dated); ok {
		c.addWindows(dated.Windows(), jobs)
	}
	c.Axis = newAxis(r.Instance, cmp.Or(c.Axis.End, 1))
	return c
}

func (c *chart) bars(inst problems.Instance, schedule problems.Schedule, jobs map[string]int) []bar {
	details := make([]problems.Detail, len(schedule))
	if detailed, ok := inst.(problems.Detailed); ok {
		details = detailed.Details(schedule)
	}
	slowest, fastest := math.Inf(1), 0.0
	for _, detail := range details {
		slowest, fastest = min(slowest, detail.SpeedFactor), max(fastest, detail.SpeedFactor)
	}
	machines, workers, labels := indexOf(c.Machines, 0), indexOf(c.Workers, 1), indexOf(c.Labels, 1)
	bars := make([]bar, len(schedule))
	for i, task := range schedule {
		bars[i] = bar{
			Job: jobs[task.Job], Machine: machines[task.Machine], Worker: workers[task.Worker],
			Route: labels[task.Route], Speed: labels[task.Speed], Step: cmp.Or(task.Step, task.Stage),
			SetupStart: rounded(task.SetupStart), SetupTime: rounded(details[i].SetupTime),
			Start: rounded(task.Start), End: rounded(task.End),
		}
		if fastest > slowest {
			bars[i].Slowness = rounded((fastest - details[i].SpeedFactor) / (fastest - slowest) / 2)
		}
	}
	slices.SortStableFunc(bars, func(a, b bar) int {
		return cmp.Or(cmp.Compare(a.Machine, b.Machine), cmp.Compare(a.Start, b.Start))
	})
	return bars
}

// addWindows widens the axis for dates near the schedule, but not for one that would squeeze it.
func (c *chart) addWindows(windows []problems.Window, jobs map[string]int) {
	const mostWidening = 1.25
	farthest := mostWidening * c.Axis.End
	for _, w := range windows {
		entry := window{Job: jobs[w.Job], Earliest: w.Earliest}
		if !math.IsInf(w.Latest, 1) {
			entry.Latest = new(w.Latest)
		}
		if w.Latest <= farthest {
			c.Axis.End = max(c.Axis.End, w.Latest)
		}
		c.Windows = append(c.Windows, entry)
	}
}

func rounded(t float64) float64 { return math.Round(t*1e6) / 1e6 }

func indexOf(names []string, first int) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = first + i
	}
	return index
}
