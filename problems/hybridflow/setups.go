package hybridflow

import (
	"fmt"
	"maps"
	"slices"

	"example.com/milp/problems/internal/rules"
)

// maxReorderings limits the search for an order of simultaneous tasks on a machine.
const maxReorderings = 100_000

// changeovers are one machine's setup times, by the jobs before and after.
type changeovers map[[2]string]float64

// checkSetups needs each machine's bookings in order of time.
func (c *checker) checkSetups() {
	tables := map[string]changeovers{}
	for _, setup := range c.inst.Setups {
		if tables[setup.Machine] == nil {
			tables[setup.Machine] = changeovers{}
		}
		tables[setup.Machine][[2]string{setup.From, setup.To}] = setup.Time
	}
	for _, machine := range slices.Sorted(maps.Keys(c.bookings)) {
		table, tries := tables[machine], maxReorderings
		if table.someOrderFits("", c.bookings[machine], &tries) {
			continue
		}
		from, place := "", "as the machine's first job"
		for _, booking := range c.bookings[machine] {
			task := booking.Row
			if !table.fits(from, task) {
				c.At(task).Addf("setup", "%s has %.10g for its setup (%.10g to %.10g); expected %.10g %s", rules.Describe(task),
					task.Start-task.SetupStart, task.SetupStart, task.Start, table[[2]string{from, task.Job}], place)
			}
			from, place = task.Job, fmt.Sprintf("after job %q", task.Job)
		}
	}
}

func (t changeovers) fits(from string, task rules.Row) bool {
	return !rules.Before(task.Start, task.SetupStart+t[[2]string{from, task.Job}])
}

// someOrderFits reports whether every task has time for its setup. Times do not
// order tasks of no length at one moment, so it tries their orders, that of the rows first.
func (t changeovers) someOrderFits(from string, rest []rules.Booking, tries *int) bool {
	if len(rest) == 0 {
		return true
	}
	for i := range rest {
		if i > 0 {
			*tries--
			if *tries < 0 || rules.Before(rest[0].From, rest[i].Row.End) {
				break
			}
		}
		rest[0], rest[i] = rest[i], rest[0]
		found := t.fits(from, rest[0].Row) && t.someOrderFits(rest[0].Row.Job, rest[1:], tries)
		rest[0], rest[i] = rest[i], rest[0]
		if found {
			return true
		}
	}
	return false
}
