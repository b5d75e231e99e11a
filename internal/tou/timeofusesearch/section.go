package timeofusesearch

import (
	"math/rand/v2"

	"example.com/milp/internal/tou/toudata"
)

// section is a stretch of a machine's time and the jobs in it, in order.
type section struct {
	machine  int
	from, to float64
	jobs     []int
}

// wholeMachines makes one section of each machine. The plan need not be timed.
func wholeMachines(shop *toudata.Shop, plan toudata.Plan) []section {
	sections := make([]section, len(plan))
	for machine, visits := range plan {
		sections[machine] = section{machine, 0, shop.Horizon, toudata.JobsOf(visits)}
	}
	return sections
}

// cut divides a timed plan's long machines, at other places each time.
func cut(shop *toudata.Shop, plan toudata.Plan, random *rand.Rand) []section {
	var sections []section
	for machine, visits := range plan {
		from := 0.0
		for long := len(visits) > longOrder; long && len(visits) > sectionJobs*3/2; {
			count := sectionJobs/2 + random.IntN(sectionJobs)
			last := visits[count-1]
			to := last.Start + shop.Op(last.Job, machine).Time
			if random.IntN(2) == 0 { // the wait at the cut goes to either side
				to = visits[count].SetupStart
			}
			sections = append(sections, section{machine, from, to, toudata.JobsOf(visits[:count])})
			from, visits = to, visits[count:]
		}
		sections = append(sections, section{machine, from, shop.Horizon, toudata.JobsOf(visits)})
	}
	return sections
}

// timed gives each section's order, as it stands in orders, its cheapest times
// within the section.
func timed(timer *toudata.Timer, machines int, sections []section, orders func(index int) []int) toudata.Plan {
	plan := make(toudata.Plan, machines)
	for index, s := range sections {
		mark := len(plan[s.machine])
		for _, job := range orders(index) {
			plan[s.machine] = append(plan[s.machine], toudata.Visit{Job: job})
		}
		timer.Time(s.machine, plan[s.machine][mark:], s.from, s.to)
	}
	return plan
}

// merge joins plans that hold different sections.
func merge(parts []toudata.Plan) toudata.Plan {
	plan := make(toudata.Plan, len(parts[0]))
	for machine := range plan {
		for _, part := range parts {
			plan[machine] = append(plan[machine], part[machine]...)
		}
		toudata.SortByStart(plan[machine])
	}
	return plan
}
