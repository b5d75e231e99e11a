package shopbound

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"example.com/milp/internal/base/calendar"
)

// raiseMakespan gives the first makespan from some bound on that does not overload a centre.
func (b *bounder) raiseMakespan(c *centre, makespan ticks) ticks {
	beforeMakespan := func(v *visit) ticks { return -v.tail - b.after[v.job] }
	for end := range c.cutOff(beforeMakespan) {
		makespan = firstTick(makespan, func(at ticks) bool {
			excess, _ := c.overload(func(v *visit) ticks { return min(at+end(v), calendar.Forever) })
			return excess == 0
		})
	}
	return makespan
}

// obstacle names jobs that overload a centre if they all end by their deadlines and within the tariff, or is empty.
func (b *bounder) obstacle(c *centre) string {
	tariffEnd, limit := calendar.Forever, "by their deadlines"
	if b.Tariff != nil {
		tariffEnd, limit = b.Horizon, "by their deadlines and within the tariff"
	}
	latest := func(v *visit) ticks {
		if last := min(b.Jobs[v.job].Deadline, tariffEnd); last < calendar.Forever {
			return last - v.tail
		}
		return calendar.Forever
	}
	for end := range c.cutOff(latest) {
		if _, count := c.overload(end); count > 0 {
			var jobs, members []string
			for _, v := range slices.Backward(c.visits[:count]) {
				if end(&v) < calendar.Forever {
					jobs = append(jobs, b.Jobs[v.job].Name)
				}
			}
			for _, member := range c.members {
				members = append(members, member.Name)
			}
			return fmt.Sprintf("not all of these jobs can end %s, since they need more of %s than there is until then: %s",
				limit, firstFew(members), firstFew(jobs))
		}
	}
	return ""
}

// cutOff gives versions of the visits' latest ends, in each of which those after some threshold are calendar.Forever.
func (c *centre) cutOff(end func(*visit) ticks) iter.Seq[func(*visit) ticks] {
	ends := make([]ticks, len(c.visits))
	for i := range ends {
		ends[i] = end(&c.visits[i])
	}
	slices.Sort(ends)
	ends = slices.DeleteFunc(slices.Compact(ends), func(end ticks) bool { return end == calendar.Forever })
	return func(yield func(func(*visit) ticks) bool) {
		for i := len(ends) - 1; i >= 0; i -= 1 + len(ends)/mostThresholds {
			within := func(v *visit) ticks {
				if own := end(v); own <= ends[i] {
					return own
				}
				return calendar.Forever
			}
			if !yield(within) {
				return
			}
		}
	}
}

func firstFew(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
