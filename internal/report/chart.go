package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
)

// chart is all that a Gantt chart and the page's work lists need. Tasks refer to
// names by index, which keeps a page of many schedules small.
type chart struct {
	Jobs []job `json:"jobs"`
	// Machines end with lanes that have no name, for the tasks that need no machine.
	Machines []lane `json:"machines"`
	Workers  []lane `json:"workers"`
	// Calendars hold closed time.
	Calendars [][]span `json:"calendars"`
	// Texts are the routes, speeds, families and carried values.
	Texts   []string `json:"texts"`
	Columns []string `json:"columns"`
	Carried []string `json:"carried"`
	Colours []colour `json:"colours"`
	Axis    axis     `json:"axis"`
	Now     float64  `json:"now"`
	Curves  []curve  `json:"curves"`
	Plans   [][]bar  `json:"plans"`
}

type span [2]float64

type colour struct {
	Fill string `json:"fill"`
	Ink  string `json:"ink"`
}

// palette is Okabe and Ito's, made for colour-blind readers, with grey for their black.
var palette = []colour{
	{"#0072B2", "#fff"}, {"#E69F00", "#000"}, {"#009E73", "#000"}, {"#F0E442", "#000"},
	{"#CC79A7", "#000"}, {"#56B4E9", "#000"}, {"#D55E00", "#000"}, {"#4d4d4d", "#fff"},
}

type job struct {
	label
	Product  string   `json:"product,omitempty"`
	Quantity *float64 `json:"quantity,omitempty"`
	// Earliest is set for a window that is more than a due date.
	Earliest *float64 `json:"earliest,omitempty"`
	Due      *float64 `json:"due,omitempty"`
}

type lane struct {
	label
	Calendar int `json:"calendar"`
}

// curve is a value over time, drawn above the lanes. Each step is a moment and the value from then on.
type curve struct {
	Name  string   `json:"name"`
	Unit  string   `json:"unit"`
	Steps []span   `json:"steps"`
	Low   float64  `json:"low"`
	High  float64  `json:"high"`
	Cap   *float64 `json:"cap,omitempty"`
}

// bar is a task. Worker counts from 1, and the text 0 is empty.
type bar struct {
	Job     int     `json:"j"`
	Machine int     `json:"m"`
	Worker  int     `json:"w,omitempty"`
	Route   int     `json:"r,omitempty"`
	Speed   int     `json:"v,omitempty"`
	Family  int     `json:"f,omitempty"`
	Carried []int   `json:"c,omitempty"`
	Step    int     `json:"n,omitempty"` // or stage
	Start   float64 `json:"s"`
	End     float64 `json:"e"`
	// Setup has the pieces in which the setup advances, and Pieces those of work that pauses.
	Setup  []span `json:"a,omitempty"`
	Pieces []span `json:"p,omitempty"`
	// Slowness is the share of its lane's height that the bar leaves empty.
	Slowness float64 `json:"h,omitempty"`
	State    string  `json:"t,omitempty"`
	Late     bool    `json:"l,omitempty"`
	// Clashes number the violations that it has a part in, from 1.
	Clashes []int `json:"x,omitempty"`
	// Half is -1 or 1 for a bar that overlaps another on its machine, and so takes the upper or the lower half.
	Half int `json:"u,omitempty"`
}

// How far the axis reaches beyond the schedule for a due date and for a tariff's end, as multiples of its length.
const dueWidening, tariffWidening = 1.1, 1.3

type chartBuilder struct {
	chart
	jobs, machines, workers, texts numbering.Of[string]
	calendars                      numbering.Of[*facts.Span]
}

func newChart(plans []Plan, reviews []*review.Review) *chart {
	first := reviews[0]
	b := chartBuilder{chart: chart{Columns: first.Columns, Carried: first.Carried, Colours: palette, Now: first.Facts.Now}}
	b.texts.Add("")
	b.Axis = axisOf(reviews)
	for _, v := range reviews {
		b.addNames(v)
	}
	for i, l := range labelsOf(b.jobs.Keys) {
		b.Jobs[i].label = l
	}
	b.Machines, b.Workers = b.lanes(first, b.machines.Keys), b.lanes(first, b.workers.Keys)
	for i, v := range reviews {
		b.Plans = append(b.Plans, b.bars(v, plans[i].Violations))
	}
	b.addCurves(first)
	b.Texts = b.texts.Keys
	return &b.chart
}

func axisOf(reviews []*review.Review) axis {
	from, last := 0.0, 0.0
	for _, v := range reviews {
		for i := range v.Tasks {
			from, last = min(from, v.Tasks[i].Begin()), max(last, v.Tasks[i].End, v.Tasks[i].Start)
		}
	}
	end := last
	widen := func(t, most float64) {
		if t <= from+most*(last-from) {
			end = max(end, t)
		}
	}
	for _, order := range reviews[0].Orders {
		if order.Window != nil {
			widen(order.Window.Latest, dueWidening)
		}
	}
	if prices := tariff.PricesOf(reviews[0].Instance); len(prices) > 0 {
		widen(prices[len(prices)-1].End, tariffWidening)
	}
	return newAxis(reviews[0].Clock, from, cmp.Or(end, 1))
}

func (b *chartBuilder) addNames(v *review.Review) {
	for _, order := range v.Orders {
		if _, added := b.jobs.Add(order.Name); !added {
			continue
		}
		entry := job{Product: order.Product, Quantity: order.Quantity}
		if w := order.Window; w != nil && w.Earliest < w.Latest {
			entry.Earliest = &w.Earliest
		}
		if w := order.Window; w != nil && !math.IsInf(w.Latest, 1) {
			entry.Due = &w.Latest
		}
		b.Jobs = append(b.Jobs, entry)
	}
	for _, machine := range v.Machines {
		b.machines.Add(machine.Name)
	}
	for _, worker := range v.Workers {
		b.workers.Add(worker.Name)
	}
}

func (b *chartBuilder) lanes(v *review.Review, names []string) []lane {
	lanes := []lane{}
	for _, l := range labelsOf(names) {
		lanes = append(lanes, lane{l, b.calendar(v.Facts.Closed[l.Name])})
	}
	return lanes
}

// calendar writes out once what several resources share.
func (b *chartBuilder) calendar(closed facts.Closed) int {
	var first *facts.Span
	if len(closed) > 0 {
		first = &closed[0]
	}
	number, added := b.calendars.Add(first)
	if added {
		b.Calendars = append(b.Calendars, spans(closed.Within(facts.Span{From: b.Axis.Start, To: b.Axis.End})))
	}
	return number
}

func (b *chartBuilder) bars(v *review.Review, violations []problems.Violation) []bar {
	slowest, fastest := math.Inf(1), 0.0
	for i := range v.Tasks {
		slowest, fastest = min(slowest, v.Tasks[i].SpeedFactor), max(fastest, v.Tasks[i].SpeedFactor)
	}
	clashes := map[int][]int{}
	for i, violation := range violations {
		for _, row := range []int{violation.Row, violation.OtherRow} {
			clashes[row] = append(clashes[row], i+1)
		}
	}
	var bars []bar
	var free []float64 // the end of the last task in each lane without a name
	for _, task := range v.ByMachine() {
		next := b.bar(v, task)
		next.Clashes = clashes[task.Row]
		if fastest > slowest {
			next.Slowness = rounded((fastest - task.SpeedFactor) / (fastest - slowest) / 2)
		}
		if task.Machine == "" {
			k := slices.IndexFunc(free, func(end float64) bool { return end <= task.Start })
			if k < 0 {
				k, free = len(free), append(free, 0)
			}
			next.Machine, free[k] = len(b.machines.Keys)+k, task.End
		}
		if next.Machine == len(b.Machines) {
			b.Machines = append(b.Machines, lane{Calendar: b.calendar(nil)})
		}
		bars = append(bars, next)
	}
	partOverlaps(bars)
	return bars
}

// partOverlaps keeps a bar from hiding another. Each machine's bars come in order of time.
func partOverlaps(bars []bar) {
	for i, longest := 1, 0; i < len(bars); i++ {
		held, next := &bars[longest], &bars[i]
		if held.Machine == next.Machine && next.Start < min(held.End, next.End)-facts.Rounding {
			held.Half = cmp.Or(held.Half, -1)
			next.Half = -held.Half
		}
		if held.Machine != next.Machine || next.End > held.End {
			longest = i
		}
	}
}

func (b *chartBuilder) bar(v *review.Review, task *review.Task) bar {
	text := func(text string) int {
		number, _ := b.texts.Add(text)
		return number
	}
	next := bar{
		Route: text(task.Route), Speed: text(task.Speed), Family: text(task.Facts.Family), Step: task.Position(),
		Start: rounded(task.Start), End: rounded(task.End), State: task.State, Late: task.Order.Lateness() > 0,
		Setup: spans(v.Facts.Closed[task.Machine].Open(task.Facts.Setup)),
	}
	next.Job, _ = b.jobs.Find(task.Job)
	next.Machine, _ = b.machines.Find(task.Machine)
	if worker, ok := b.workers.Find(task.Worker); ok {
		next.Worker = worker + 1
	}
	if task.Facts.Closed.Within(task.Run()) != nil {
		next.Pieces = spans(task.Facts.Closed.Open(task.Run()))
	}
	for _, value := range task.Carried {
		next.Carried = append(next.Carried, text(value))
	}
	return next
}

func (b *chartBuilder) addCurves(v *review.Review) {
	b.Curves = []curve{}
	price := curve{Name: "price", Unit: strings.TrimSpace(v.Currency() + " per kWh")}
	for _, period := range tariff.PricesOf(v.Instance) {
		if period.Start < b.Axis.End {
			price.Steps = append(price.Steps, span{rounded(period.Start), period.Price})
		}
	}
	power := curve{Name: "power", Unit: "kW", Cap: v.Facts.PowerCap}
	for _, level := range v.Power {
		power.Steps = append(power.Steps, span{rounded(level.From), level.Load})
	}
	if power.Cap != nil {
		power.High = *power.Cap
	}
	for _, c := range []curve{price, power} {
		for _, step := range c.Steps {
			c.Low, c.High = min(c.Low, step[1]), max(c.High, step[1])
		}
		if c.Low == c.High {
			c.High = 1
		}
		if len(c.Steps) > 0 {
			b.Curves = append(b.Curves, c)
		}
	}
}

func spans(list []facts.Span) []span {
	pairs := make([]span, len(list))
	for i, s := range list {
		pairs[i] = span{rounded(s.From), rounded(s.To)}
	}
	return pairs
}

func rounded(t float64) float64 { return math.Round(t*1e6) / 1e6 }
