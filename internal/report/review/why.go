package review

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"example.com/milp/internal/report/facts"
)

const (
	// mostOrdersBack is how far a chain follows the orders that one waits for.
	mostOrdersBack = 3
	// mostOrdersNamed are named as the work that stood in the way.
	mostOrdersNamed = 3
)

// Delay says why an order is late.
type Delay struct {
	// Reason is the chief one, in a phrase.
	Reason string
	// Chain has a link for each step, after those of the orders that it waited for.
	Chain []Link

	// waits sums those of the order's own steps.
	waits waits
}

// Link is one step's part in a delay.
type Link struct {
	Task *Task
	// Waited is the time from when its order was ready for it until its start.
	Waited float64
	// Story names the causes of that wait, and then says how long the step takes.
	Story string

	// free is when nothing of its own or of an earlier order held it up any longer.
	free float64
}

// Delays explains each of the late orders. It describes this plan, and does not prove that no other has them on time.
func (r *Review) Delays() []Delay {
	if r.delays == nil {
		r.delays = make([]Delay, len(r.Late))
		for i, order := range r.Late {
			r.delays[i].Chain, r.delays[i].waits = r.chain(order, mostOrdersBack)
			r.delays[i].Reason = r.reason(order, r.delays[i].waits)
		}
	}
	return r.delays
}

// reason gives the lateness that no order of work could avoid, the longest wait, and the time lost to the calendar.
func (r *Review) reason(order *Order, ws waits) string {
	var reasons []string
	switch alone := r.endInEmptyShop(order); {
	case order.Tasks[len(order.Tasks)-1].Facts.History:
		reasons = append(reasons, "its last step had begun before now")
	case order.Window.Latest <= r.earliest(order) && !order.Tasks[0].Facts.History:
		reasons = append(reasons, "due before it can start")
	case alone >= order.End-facts.Rounding:
		reasons = append(reasons, "too little time even with no queue")
		ws = slices.DeleteFunc(slices.Clone(ws), func(w wait) bool { return !w.isCalendar() })
	case alone > order.Window.Latest+facts.Rounding:
		reasons = append(reasons, r.Length(alone-order.Window.Latest)+" late even with no queue")
	}
	if longest := ws.longest(func(c cause) bool { return !c.isCalendar() }); longest.length > 0 {
		reasons = append(reasons, "waits "+r.describe(longest))
	}
	lost := 0.0
	for _, w := range ws {
		if w.isCalendar() {
			lost += w.length
		}
	}
	for _, task := range order.Tasks {
		lost += r.pausedAhead(task)
	}
	if lost > facts.Rounding {
		reasons = append(reasons, "loses "+r.Length(lost)+" to closed time")
	}
	return strings.Join(reasons, "; ")
}

// mostWaitedFor is the queue in which the late orders spend longest, in all. Its length is 0 if there is none.
// An order that would end no sooner with no queue does not count.
func (r *Review) mostWaitedFor() wait {
	var total waits
	for i, delay := range r.Delays() {
		if r.endInEmptyShop(r.Late[i]) >= r.Late[i].End-facts.Rounding {
			continue
		}
		for _, w := range delay.waits {
			if w.isQueue() {
				total.add(w.cause, w.length)
			}
		}
	}
	return total.longest(cause.isQueue)
}

// pausedAhead is the time after now for which a task stands still.
func (r *Review) pausedAhead(task *Task) float64 {
	ahead := facts.Span{From: max(task.Start, r.Facts.Now), To: task.End}
	return max(0, ahead.Length()) - task.Facts.Closed.OpenTime(ahead)
}

// earliest is when an order could start if it waited for no other.
func (r *Review) earliest(order *Order) float64 { return max(0, r.Facts.Now, order.Release) }

// endInEmptyShop is when an order would end, on the same machines, with only the calendar in its way.
func (r *Review) endInEmptyShop(order *Order) (end float64) {
	ready := r.earliest(order)
	for _, task := range order.Tasks {
		end = task.End
		if !task.Facts.History {
			end = task.Facts.Closed.End(ready, task.Work(), task.Facts.InOnePiece)
		}
		ready = max(ready, end+task.Facts.WaitAfter)
	}
	return end
}

// chain also sums the order's own waits.
func (r *Review) chain(order *Order, ordersBack int) (chain []Link, total waits) {
	ready := r.earliest(order)
	for i, task := range order.Tasks {
		var ws waits
		from := ready
		if before, until := r.lastFollowed(order); i == 0 && before != nil && until > ready && !task.Facts.History {
			if ordersBack > 0 {
				chain, _ = r.chain(before, ordersBack-1)
			}
			ws.add(cause{otherOrder, before.Name}, min(until, task.Start)-ready)
			from = until
		}
		link := Link{Task: task, Story: "began before now", free: task.Start}
		if paused := r.pausedAhead(task); task.Facts.History && paused > facts.Rounding {
			link.Story += ", and has yet to pause for " + r.Length(paused)
		}
		if !task.Facts.History {
			link.free = from
			for blocker, span := range r.stretches(task, from) {
				ws.add(blocker, span.Length())
			}
			link.Waited, link.Story = max(0, task.Start-ready), r.story(task, from, ws)
			if i == 0 && order.Release > max(0, r.Facts.Now) {
				link.Story = "released " + r.Moment(order.Release) + "; " + link.Story
			}
		}
		for _, w := range ws {
			total.add(w.cause, w.length)
		}
		chain, ready = append(chain, link), max(ready, task.End+task.Facts.WaitAfter)
	}
	return chain, total
}

// lastFollowed gives the order that another must wait for longest, or nil, and until when.
func (r *Review) lastFollowed(order *Order) (last *Order, until float64) {
	for _, link := range order.Follows {
		if before := r.orders[link.Job]; before != nil && (last == nil || before.End+link.Lag > until) {
			last, until = before, before.End+link.Lag
		}
	}
	return last, until
}

func (r *Review) story(task *Task, ready float64, ws waits) string {
	var parts []string
	for _, w := range ws {
		text := r.describe(w)
		switch w.kind {
		case machineBusy:
			text += busyWith(r.machines[w.name], ready, task)
		case workerBusy:
			text += busyWith(r.workers[w.name], ready, task)
		}
		parts = append(parts, text)
	}
	story := "takes " + r.WorkingTime(task.Work())
	if len(parts) > 0 {
		story = "waits " + strings.Join(parts, ", ") + "; " + story
	}
	if paused := r.pausedAhead(task); paused > facts.Rounding {
		story += " and pauses for " + r.Length(paused)
	}
	if task.Facts.WaitAfter > 0 {
		story += "; then must rest for " + r.Length(task.Facts.WaitAfter)
	}
	return story
}

// describe gives what follows the word "waits".
func (r *Review) describe(w wait) string {
	if w.isCalendar() || w.kind == otherOrder || w.kind == pinned {
		return r.Length(w.length) + " " + w.String()
	}
	return r.WorkingTime(w.length) + " " + w.String()
}

func (c cause) String() string {
	return strings.Replace([...]string{
		closed:          "while NAME is closed",
		workerAway:      "while NAME is away",
		tooLongForShift: "for a shift in which it fits",
		machineBusy:     "for NAME",
		workerBusy:      "for NAME",
		poolFull:        "for the pool NAME",
		powerCapped:     "for room under the power cap",
		changeover:      "for its setup on NAME",
		otherOrder:      "for order NAME",
		pinned:          "for its pinned start",
		dearEnergy:      "for cheaper energy",
		heldBack:        "though free to start",
	}[c.kind], "NAME", cmp.Or(c.name, "the shop"), 1)
}

// busyWith names the orders that a resource holds between a moment and a task's start.
func busyWith(resource *Resource, from float64, task *Task) string {
	startingAt := func(t float64) int {
		return sort.Search(len(resource.Tasks), func(k int) bool { return resource.Tasks[k].Start >= t })
	}
	first, end := startingAt(from), startingAt(task.Start)
	if first > 0 && resource.Tasks[first-1].End > from+facts.Rounding {
		first--
	}
	if first >= end {
		return ""
	}
	var names []string
	for _, other := range resource.Tasks[first:min(end, first+mostOrdersNamed)] {
		names = append(names, other.Job)
	}
	text := strings.Join(slices.Compact(names), ", ")
	if more := end - first - mostOrdersNamed; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return " (busy with " + text + ")"
}
