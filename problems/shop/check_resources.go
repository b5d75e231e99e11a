package shop

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"example.com/milp/problems/internal/rules"
)

// checkOverlaps gives each machine's bookings in order. Of its history they hold the row that ends last.
func (c *checker) checkOverlaps() map[string][]rules.Booking {
	machines := c.bookings(func(way *Way) string { return way.Machine })
	c.Overlaps("machine", machines)
	c.Overlaps("worker", c.bookings(func(way *Way) string { return way.Worker }))
	return machines
}

func (c *checker) bookings(resourceOf func(*Way) string) map[string][]rules.Booking {
	bookings, past := map[string][]rules.Booking{}, map[string]*operation{}
	for _, op := range c.timed {
		switch name := resourceOf(&op.way); {
		case name == "":
		case !op.history:
			bookings[name] = append(bookings[name], rules.Booking{From: op.Start, Row: op.Row})
		case past[name] == nil || op.End > past[name].End:
			past[name] = op
		}
	}
	for name, op := range past {
		bookings[name] = slices.Insert(bookings[name], 0, rules.Booking{From: op.Start, Row: op.Row})
	}
	return bookings
}

// checkSetups returns the sum of the setup times.
func (c *checker) checkSetups(machines map[string][]rules.Booking) (total float64) {
	table, families, byRow := c.setupTable(), c.familiesAfterHistory(), make(map[int]*operation, len(c.timed))
	for _, op := range c.timed {
		byRow[op.Number] = op
	}
	for _, machine := range slices.Sorted(maps.Keys(machines)) {
		family, open := families[machine], c.calendars.of(machine, "")
		var previous *operation
		for _, booking := range machines[machine] {
			op := byRow[booking.Row.Number]
			if !op.history {
				setup := table.time(family, op.way)
				c.checkSetup(previous, op, setup, open)
				total, family = total+setup, op.way.Family
			}
			previous = op
		}
	}
	return total
}

// checkSetup takes nil for the operation before a machine's first.
func (c *checker) checkSetup(previous, op *operation, setup float64, open calendar) {
	free, since, at := 0.0, "the plan's start", c.At(op.Row)
	if op.fixed == nil && c.Now > 0 {
		free, since = c.Now, "now"
	}
	if setup > 0 && previous != nil && previous.End >= free {
		free, since, at = previous.End, "the end of "+rules.Label(previous.Row), c.Between(op.Row, previous.Row)
	}
	fitsFrom := func(from float64) bool { return !rules.Before(op.Start, open.finish(from, setup)) }
	switch {
	case setup == 0, rules.Before(op.Start, free): // another rule has reported that
	case !fitsFrom(free):
		at.Addf("setup", "%s starts at %s, but needs a setup of %s, and the machine is open for only %s since %s at %s",
			rules.Describe(op.Row), c.Moment(op.Start), c.Length(setup), c.Length(open.openTime(span{free, op.Start})),
			since, c.Moment(free))
	case op.SetupStart != 0 && (rules.Before(op.SetupStart, free) || !fitsFrom(op.SetupStart)):
		at.Addf("setup", "%s has its setup_start at %s, but its setup of %s must lie between %s at %s and its start at %s",
			rules.Describe(op.Row), c.Moment(op.SetupStart), c.Length(setup), since, c.Moment(free), c.Moment(op.Start))
	}
}

// familiesAfterHistory gives each machine the family of its history that started last. A tie
// goes to the later end, and then to the later row of the table fixed.
func (c *checker) familiesAfterHistory() map[string]string {
	past, families := map[*Fixed]*operation{}, map[string]string{}
	for _, op := range c.timed {
		if op.history {
			past[op.fixed] = op
		}
	}
	latest := map[string]*operation{}
	for i := range c.Fixed {
		op := past[&c.Fixed[i]]
		if op == nil {
			continue
		}
		other := latest[op.way.Machine]
		if other == nil || op.fixed.Start > other.fixed.Start ||
			op.fixed.Start == other.fixed.Start && (op.End > other.End || rules.Same(op.End, other.End)) {
			latest[op.way.Machine], families[op.way.Machine] = op, op.way.Family
		}
	}
	return families
}

// setupTable is the table setups with its groups written out.
type setupTable map[[3]string]float64

func (f *factory) setupTable() setupTable {
	table := make(setupTable, len(f.Setups))
	for _, row := range f.Setups {
		for _, machine := range f.membersOf(row.Machine) {
			table[[3]string{machine, row.From, row.To}] = row.Time
		}
	}
	return table
}

// time is the setup of a way after a family, or after "" as its machine's first.
func (t setupTable) time(from string, way Way) float64 {
	for _, machine := range []string{way.Machine, ""} {
		if time, listed := t[[3]string{machine, from, way.Family}]; listed {
			return time
		}
	}
	if from == way.Family {
		return 0
	}
	return way.SetupTime
}

// draws gives each stretch in which an operation draws power.
func (c *checker) draws() iter.Seq2[*operation, span] {
	return func(yield func(*operation, span) bool) {
		for _, op := range c.timed {
			if op.way.Power == 0 {
				continue
			}
			end := op.End
			if !op.history || op.fixed.End == nil { // a row that is far too long costs no more than a right one
				end = min(end, op.calendar.finish(op.Start, op.job.timeOf(op.way)))
			}
			for piece := range op.calendar.windows(span{op.Start, end}) {
				if !yield(op, piece) {
					return
				}
			}
		}
	}
}

// use is an operation's share of a pool or of the power cap.
type use struct {
	span
	op     *operation
	amount float64
}

func (c *checker) checkPools() {
	if len(c.Demands) == 0 {
		return
	}
	uses := map[string][]use{}
	for _, op := range c.timed {
		for _, demand := range c.demandsOf(op.job, op.Step) {
			if op.history || op.job.timeOf(op.way) > 0 {
				uses[demand.Pool] = append(uses[demand.Pool], use{span{op.Start, op.End}, op, valueOr(demand.Amount, 1)})
			}
		}
	}
	for _, pool := range c.Pools {
		c.checkLoad(uses[pool.Pool], pool.Capacity, "pool", func(load float64) string {
			return fmt.Sprintf("the use of pool %q to %.10g, above its capacity of %.10g", pool.Pool, load, pool.Capacity)
		})
	}
}

func (c *checker) checkPowerCap() {
	if c.PowerCap == nil {
		return
	}
	var uses []use
	for op, piece := range c.draws() {
		uses = append(uses, use{piece, op, op.way.Power})
	}
	c.checkLoad(uses, *c.PowerCap, "power", func(load float64) string {
		return fmt.Sprintf("the power to %.10g kW, above the cap of %.10g kW", load, *c.PowerCap)
	})
}

func exceeds(load, limit float64) bool { return load > limit*(1+1e-9) }

// checkLoad sweeps through time, and blames each excess on the last to start of the work that is not history.
func (c *checker) checkLoad(uses []use, limit float64, rule string, describe func(load float64) string) {
	// A use counts from a little after its start, so that rounding overlaps nothing.
	begins := func(u use) float64 { return u.from + rules.Tolerance(u.from) }
	uses = slices.DeleteFunc(uses, func(u use) bool { return u.amount == 0 || u.to <= begins(u) })
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(a.from, b.from) })
	ending := slices.SortedFunc(slices.Values(uses), func(a, b use) int { return cmp.Compare(a.to, b.to) })
	// Both stacks are in order of start, and drop what has ended only when it comes to the top.
	var past, planned []use
	last := func(stack *[]use, at float64) *operation {
		for ; len(*stack) > 0; *stack = (*stack)[:len(*stack)-1] {
			if top := (*stack)[len(*stack)-1]; top.to > at {
				return top.op
			}
		}
		return nil
	}
	load, blamed := 0.0, map[*operation]bool{}
	for _, u := range uses {
		for ; ending[0].to <= begins(u); ending = ending[1:] {
			load -= ending[0].amount
		}
		other, culprit := last(&planned, begins(u)), u.op
		if u.op.history {
			past, other, culprit = append(past, u), culprit, other
		} else {
			other, planned = cmp.Or(other, last(&past, begins(u))), append(planned, u)
		}
		load += u.amount
		if culprit == nil || blamed[culprit] || !exceeds(load, limit) {
			continue
		}
		blamed[culprit] = true
		at, beside := c.At(culprit.Row), ""
		if other != nil {
			at, beside = c.Between(culprit.Row, other.Row), ", beside "+rules.Describe(other.Row)+","
		}
		at.Addf(rule, "at %s, %s%s brings %s", c.Moment(u.from), rules.Describe(culprit.Row), beside, describe(load))
	}
}
