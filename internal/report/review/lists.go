package review

import (
	"fmt"
	"slices"
	"time"

	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/report/figure"
)

// List is a table for people: a section of the page, and a sheet of the workbook.
type List struct {
	Title   string
	Columns []string
	Rows    []Row
}

// Row is a row of a list.
type Row struct {
	// Each cell is nil, a string, a float64, or a Moment, Due, Length, WorkingTime or Share.
	Cells []any
	// Alarm marks bad news.
	Alarm bool
}

// The cells that each output shows in its own way.
type (
	// Moment is a time on the instance's clock.
	Moment float64
	// Due is a Moment that at midnight ends a day, as a date without a time does.
	Due float64
	// Length is an elapsed time.
	Length float64
	// WorkingTime is a sum of open time.
	WorkingTime float64
	// Share is a part of 1.
	Share float64
)

func (s Share) String() string { return fmt.Sprintf("%.0f\u00a0%%", 100*float64(s)) }

// Text shows a cell.
func (c Clock) Text(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case Moment:
		return c.Moment(float64(cell))
	case Due:
		if c.IsMidnight(float64(cell)) {
			return c.Time(float64(cell)).Add(-time.Minute).Format("Mon 2 Jan") + " 24:00"
		}
		return c.Moment(float64(cell))
	case Length:
		return c.Length(float64(cell))
	case WorkingTime:
		return c.WorkingTime(float64(cell))
	case float64:
		return figure.Number(cell)
	}
	return fmt.Sprint(cell)
}

// Add appends a row.
func (l *List) Add(alarm bool, cells ...any) { l.Rows = append(l.Rows, Row{cells, alarm}) }

// Trimmed leaves out the columns that say nothing.
func (l List) Trimmed() List {
	for column := len(l.Columns) - 1; column >= 0; column-- {
		filled := func(row Row) bool { return row.Cells[column] != nil && row.Cells[column] != "" }
		if slices.ContainsFunc(l.Rows, filled) {
			continue
		}
		l.Columns = slices.Delete(l.Columns, column, column+1)
		for i := range l.Rows {
			l.Rows[i].Cells = slices.Delete(l.Rows[i].Cells, column, column+1)
		}
	}
	return l
}

// when gives a cell only if it applies.
func when(applies bool, cell any) any {
	if applies {
		return cell
	}
	return nil
}

// positive gives a cell only for a time that is more than rounding.
func positive[T ~float64](length T) any { return when(length > facts.Rounding, length) }

func withTexts(cells []any, texts []string) []any {
	for _, text := range texts {
		cells = append(cells, text)
	}
	return cells
}

// makes gives the cells of an order's product and quantity.
func (o *Order) makes() []any {
	if o.Quantity == nil {
		return []any{o.Product, nil}
	}
	return []any{o.Product, *o.Quantity}
}

// LateList has the first few late orders. Here and in OrderList the answer comes first, for a narrow screen.
func (r *Review) LateList(most int) List {
	const mostCarried = 2 // the list of orders has all
	carried := min(mostCarried, len(r.carriedByOrders))
	list := List{Title: "late orders", Columns: slices.Concat(
		[]string{"order", "late by", "due", "end", "why", "product", "quantity"}, r.carriedByOrders[:carried])}
	for i, order := range r.Late[:min(most, len(r.Late))] {
		cells := []any{
			order.Name, Length(order.Lateness()), Due(order.Window.Latest), Moment(order.End), r.Delays()[i].Reason,
		}
		list.Add(true, withTexts(append(cells, order.makes()...), order.Carried[:carried])...)
	}
	return list.Trimmed()
}

// OrderList has every order, the late ones first, and on request their reasons.
func (r *Review) OrderList(withReasons bool) List {
	list := List{Title: "orders", Columns: slices.Concat([]string{
		"order", "status", "late by", "early by", "due", "window opens", "start", "end", "product", "quantity",
	}, r.carriedByOrders, []string{"why"})}
	add := func(order *Order, reason any) {
		var notBefore, due, status any
		if order.Window != nil {
			notBefore = when(0 < order.Window.Earliest && order.Window.Earliest < order.Window.Latest,
				Moment(order.Window.Earliest))
			due, status = when(order.isDue(), Due(order.Window.Latest)), "on time"
		}
		if order.Lateness() > 0 {
			status = "late"
		} else if notBefore != nil && order.Earliness() > 0 {
			status = "too early"
		}
		cells := append([]any{
			order.Name, status, positive(Length(order.Lateness())), positive(Length(order.Earliness())), due, notBefore,
			Moment(order.Tasks[0].Start), Moment(order.End),
		}, order.makes()...)
		list.Add(order.Lateness() > 0, append(withTexts(cells, order.Carried), reason)...)
	}
	for i, order := range r.Late {
		add(order, when(withReasons, r.Delays()[i].Reason))
	}
	for _, order := range r.Orders {
		if order.Lateness() == 0 {
			add(order, nil)
		}
	}
	return list.Trimmed()
}

// DelayList has the chains of all late orders.
func (r *Review) DelayList() List {
	list := List{Title: "why late", Columns: []string{"order", "late by", "step", "waited", "start", "end", "why"}}
	for i, order := range r.Late {
		for _, link := range r.Delays()[i].Chain {
			list.Add(false, order.Name, Length(order.Lateness()), link.Place(order), positive(Length(link.Waited)),
				Moment(link.Task.Start), Moment(link.Task.End), link.Story)
		}
	}
	return list.Trimmed()
}

// Place names a link's step and machine, and its order if that is not the late one.
func (l Link) Place(late *Order) string {
	place := "the work"
	switch task := l.Task; {
	case task.Step != 0:
		place = fmt.Sprint("step ", task.Step)
	case task.Stage != 0:
		place = fmt.Sprint("stage ", task.Stage)
	}
	if l.Task.Job != late.Name {
		place = l.Task.Job + ", " + place
	}
	if l.Task.Machine != "" {
		place += " on " + l.Task.Machine
	}
	return place
}

// LoadList has each machine's, worker's and pool's share of the work that lies ahead.
func (r *Review) LoadList() List {
	list := List{Title: "load", Columns: []string{"resource", "kind", "busy", "operations", "work", "setups", "open"}}
	add := func(kind string, resources []*Resource) {
		for _, resource := range resources {
			list.Add(false, resource.Name, when(len(r.Workers)+len(r.pools) > 0, kind), Share(resource.Load()),
				float64(resource.ahead), WorkingTime(resource.Work), positive(WorkingTime(resource.Setup)),
				WorkingTime(resource.Open))
		}
	}
	add("machine", r.Machines)
	add("worker", r.Workers)
	for _, pool := range r.poolNames() {
		list.Add(false, pool, "pool", Share(r.poolLoad(pool)), nil, nil, nil, nil)
	}
	return list.Trimmed()
}

// WorkLists has a list for each machine and worker that has work, and one of the work that needs neither.
func (r *Review) WorkLists() (lists []List) {
	for _, machine := range r.Machines {
		lists = append(lists, r.workList(machine.Name, machine.Tasks, true))
	}
	for _, worker := range r.Workers {
		lists = append(lists, r.workList(worker.Name, worker.Tasks, false))
	}
	others := slices.DeleteFunc(slices.Clone(r.Unassigned), func(task *Task) bool { return task.Worker != "" })
	lists = append(lists, r.workList("other work", others, true))
	return slices.DeleteFunc(lists, func(list List) bool { return len(list.Rows) == 0 })
}

func (r *Review) workList(title string, tasks []*Task, ofMachine bool) List {
	position := "step"
	if slices.Contains(r.Columns, "stage") {
		position = "stage"
	}
	list := List{Title: title, Columns: slices.Concat([]string{
		"order", "start", "end", "setup from", position, "product", "quantity", "family", "machine", "worker", "speed",
		"work", "due", "state",
	}, r.Carried)}
	for _, task := range tasks {
		order := task.Order
		var due any
		if order.isDue() {
			due = Due(order.Window.Latest)
		}
		list.Add(order.Lateness() > 0, withTexts(slices.Concat(
			[]any{
				order.Name, Moment(task.Start), Moment(task.End), when(ofMachine && task.HasSetup(), Moment(task.Begin())),
				when(task.Position() != 0, float64(task.Position())),
			},
			order.makes(),
			[]any{
				task.Facts.Family, when(!ofMachine, task.Machine), when(ofMachine, task.Worker), task.Speed,
				WorkingTime(task.Work()), due, task.standing(),
			}), task.Carried)...)
	}
	return list.Trimmed()
}

// standing is a task's State, or else "late" if its order is.
func (t *Task) standing() string {
	if t.State == "" && t.Order.Lateness() > 0 {
		return "late"
	}
	return t.State
}
