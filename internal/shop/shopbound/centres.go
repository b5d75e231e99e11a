package shopbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// centre is whatever can do only so much work in a window of time: some machines, some workers, a pool or the power.
type centre struct {
	members []shopdata.Resource
	// rate is the work that a member does in an open tick, and spare the work that need not fall into any window.
	rate, spare float64
	// visits are sorted by head, the latest first.
	visits []visit
}

// visit is the least work that a job brings to a centre. It lies after head, and ends tail before the job does.
type visit struct {
	job        int
	work       float64
	head, tail ticks
	// opened is the centre's open time before head.
	opened ticks
}

// opened sums the members' open time before a moment, from an origin of its own.
func (c *centre) opened(at ticks) (sum ticks) {
	for _, member := range c.members {
		sum += member.Calendar.Worked(max(at, member.Free))
	}
	return sum
}

// overload finds the window that lacks the most room, if visits must be over by the moments that end gives. It
// leaves out those for which that is calendar.Forever. The window holds the others among the first count visits.
func (c *centre) overload(end func(*visit) ticks) (excess float64, count int) {
	work, last, opened := -c.spare, -calendar.Forever, ticks(0)
	for i := range c.visits {
		v := &c.visits[i]
		own := end(v)
		if own == calendar.Forever {
			continue
		}
		if own > last {
			last, opened = own, c.opened(own)
		}
		work += v.work * (1 - roundoff)
		if lacking := work - c.rate*float64(max(0, opened-v.opened)); lacking > excess {
			excess, count = lacking, i+1
		}
	}
	return excess, count
}

func (b *bounder) addCentres() {
	b.areas = b.addSets(b.Machines, func(mode *shopdata.Mode) int { return mode.Machine }, len(b.setups) > 0)
	b.addSets(b.Workers, func(mode *shopdata.Mode) int { return mode.Worker }, false)
	users, amounts := make([][]int, len(b.Pools)), map[[2]int]float64{}
	var powered []int
	for o, op := range b.Ops {
		for _, demand := range op.Demands {
			users[demand.Pool], amounts[[2]int{o, demand.Pool}] = append(users[demand.Pool], o), demand.Amount
		}
		if !math.IsInf(b.PowerCap, 1) && b.leastOfOp(o, power) > 0 {
			powered = append(powered, o)
		}
	}
	for p, pool := range b.Pools {
		amount := func(o int, _ *shopdata.Mode) float64 { return amounts[[2]int{o, p}] }
		b.addShared("pool "+pool.Name, pool.Capacity, users[p], amount)
	}
	drawn := func(_ int, mode *shopdata.Mode) float64 { return mode.Power }
	b.addShared("the power under its cap", b.PowerCap, powered, drawn)
}

func power(mode *shopdata.Mode) float64    { return mode.Power }
func duration(mode *shopdata.Mode) float64 { return float64(mode.Duration) }

// addShared adds a centre for a capacity, and one for the operations that need so much of it that no two fit.
func (b *bounder) addShared(name string, capacity float64, ops []int, amount func(int, *shopdata.Mode) float64) {
	if len(ops) == 0 {
		return
	}
	members := []shopdata.Resource{{Name: name, Calendar: b.anyOpen(ops)}}
	b.add(&centre{members: members, rate: capacity}, ops, func(o int, mode *shopdata.Mode) float64 {
		return amount(o, mode) * duration(mode)
	})
	b.add(&centre{members: members, rate: 1}, ops, func(o int, mode *shopdata.Mode) float64 {
		if shopdata.Exceeds(2*amount(o, mode), capacity) {
			return duration(mode)
		}
		return 0
	})
}

// anyOpen is open while one of some operations can advance.
func (b *bounder) anyOpen(ops []int) *calendar.Calendar {
	var open []calendar.Span
	seen := map[*calendar.Calendar]bool{}
	for _, o := range ops {
		for _, mode := range b.Ops[o].Modes {
			if !seen[mode.Calendar] {
				open, seen[mode.Calendar] = append(open, between(mode.Calendar.Closed())...), true
			}
		}
	}
	return calendar.New(between(calendar.New(open).Closed()))
}

// between lists the time from 0 on that some spans leave, which must be in order and apart.
func between(spans []calendar.Span) (gaps []calendar.Span) {
	const end = calendar.Forever / 2
	from := ticks(0)
	for _, span := range spans {
		gaps, from = append(gaps, calendar.Span{From: from, To: span.From}), max(0, span.To)
	}
	return append(gaps, calendar.Span{From: from, To: end})
}

// add gives a centre the visits of some operations, which must be in order.
func (b *bounder) add(c *centre, ops []int, work func(op int, mode *shopdata.Mode) float64) {
	for len(ops) > 0 {
		v := visit{job: b.Ops[ops[0]].Job, head: calendar.Forever, tail: calendar.Forever}
		byRoute := make([]float64, len(b.Jobs[v.job].Routes))
		for ; len(ops) > 0 && b.Ops[ops[0]].Job == v.job; ops = ops[1:] {
			o := ops[0]
			own := b.leastOfOp(o, func(mode *shopdata.Mode) float64 { return work(o, mode) })
			if own > 0 && b.tail[o] != unlinked {
				byRoute[b.Ops[o].Route] += own
				v.head, v.tail = min(v.head, b.head[o]), min(v.tail, b.tail[o])
			}
		}
		v.work = slices.Min(byRoute)
		if v.work > 0 {
			v.opened = c.opened(v.head)
			c.visits = append(c.visits, v)
		}
	}
	slices.SortFunc(c.visits, func(x, y visit) int { return cmp.Compare(y.head, x.head) })
	b.centres = append(b.centres, c)
}
