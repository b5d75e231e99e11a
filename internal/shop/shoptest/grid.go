package shoptest

import (
	"cmp"
	"math"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/problems/shop"
)

// never is later than any count of steps.
const never = math.MaxInt32

// grid is an instance's time as a row of cells, each one step long. It shares no code with shopdata or the checker.
type grid struct {
	*shop.Instance
	orders []shop.Order
	step   float64
	// The cells run from first up to last, and work that is not history must end by horizon.
	first, last, horizon int
	// prices holds the weighted cost of one kW in each cell of the tariff.
	prices []float64
	cells  map[string][]bool
}

func newGrid(inst *shop.Instance) *grid {
	g := &grid{Instance: inst, orders: inst.Orders(), cells: map[string][]bool{}}
	moments, lengths := g.times()
	g.step = commonStep(slices.Concat(moments, lengths, g.shiftTimes()))
	work := 0
	for _, moment := range moments {
		g.first, g.last = min(g.first, g.count(moment)), max(g.last, g.count(moment))
	}
	for _, length := range lengths {
		work += g.count(length) + 1
	}
	_, unit := inst.Clock()
	if len(inst.Shifts) > 0 { // of which two may share one cell a week
		const mostWeeks = 30
		work = min(work, mostWeeks) * g.count(float64(7*walltime.Day/unit))
	}
	g.last += work
	g.horizon = g.last
	for _, period := range inst.Prices() {
		g.horizon = g.count(period.End)
		price := valueOr(inst.EnergyWeight, 1) * period.Price * unit.Hours() * g.step
		g.prices = append(g.prices, slices.Repeat([]float64{price}, g.horizon-len(g.prices))...)
	}
	return g
}

// times lists the moments, and lengths whose sum is at least that of all work in a row.
func (g *grid) times() (moments, lengths []float64) {
	moments = []float64{g.Now}
	for _, order := range g.orders {
		moments = append(moments, order.Release, order.Due, order.Deadline)
		for _, way := range order.Ways {
			lengths = append(lengths, way.Time+way.UnitTime*order.Quantity, way.SetupTime, way.WaitAfter)
			for _, setup := range g.Setups {
				if setup.To == way.Family {
					lengths = append(lengths, setup.Time)
				}
			}
		}
	}
	for _, row := range g.Precedences {
		lengths = append(lengths, row.Lag)
	}
	for _, row := range g.Closed {
		moments = append(moments, row.From, row.To)
	}
	for _, row := range g.Fixed {
		moments = append(moments, row.Start, valueOr(row.End, 0))
	}
	for _, period := range g.Prices() {
		moments = append(moments, period.End)
	}
	return slices.DeleteFunc(moments, func(moment float64) bool { return math.IsInf(moment, 0) }), lengths
}

func (g *grid) shiftTimes() (moments []float64) {
	start, _ := g.Clock()
	for _, shift := range g.Shifts {
		weekly, _ := walltime.ParseWeekly(shift.Days, shift.From, shift.To)
		for from, to := range weekly.Between(start, start.Add(14*walltime.Day)) {
			moments = append(moments, g.At(from), g.At(to))
		}
	}
	return moments
}

// commonStep is the longest step that divides all the times.
func commonStep(times []float64) float64 {
	const mostParts, slack = 60, 1e-9
	least := math.Inf(1)
	for _, time := range times {
		if math.Abs(time) > slack {
			least = min(least, math.Abs(time))
		}
	}
	for parts := 1.0; parts <= mostParts; parts++ {
		step := min(least, math.MaxFloat32) / parts
		if !slices.ContainsFunc(times, func(time float64) bool { return math.Abs(math.Remainder(time, step)) > slack }) {
			return step
		}
	}
	panic("shoptest: the instance's times have no coarse step")
}

func (g *grid) count(time float64) int { return int(min(math.Round(time/g.step), never)) }

func (g *grid) price(cell int) float64 {
	if g.prices == nil {
		return 0
	}
	return g.prices[max(0, min(cell, len(g.prices)-1))]
}

func (g *grid) membersOf(name string) (members []string) {
	for _, row := range g.Groups {
		if row.Group == name {
			members = append(members, row.Member)
		}
	}
	if members == nil {
		return []string{name}
	}
	return members
}

// calendar says in which cells some work can advance.
type calendar struct {
	first           int
	machine, worker []bool
}

func (c calendar) open(cell int) bool {
	k := cell - c.first
	return k >= len(c.machine) || c.machine[k] && c.worker[k]
}

// after is the end of some work that may pause.
func (c calendar) after(start, work int) int {
	for ; work > 0; start++ {
		if c.open(start) {
			work--
		}
	}
	return start
}

func (g *grid) calendarOf(machine, worker string) calendar {
	return calendar{g.first, g.cellsOf(cmp.Or(machine, worker)), g.cellsOf(cmp.Or(worker, machine))}
}

func (g *grid) cellsOf(resource string) []bool {
	if g.cells[resource] != nil {
		return g.cells[resource]
	}
	rowsOf := func(name string) []shop.Shift {
		return slices.DeleteFunc(slices.Clone(g.Shifts), func(shift shop.Shift) bool {
			return !slices.Contains(g.membersOf(shift.Resource), name)
		})
	}
	shifts := rowsOf(resource)
	if len(shifts) == 0 {
		shifts = rowsOf("")
	}
	cells := slices.Repeat([]bool{len(shifts) == 0}, g.last-g.first)
	mark := func(from, to float64, open bool) {
		for cell := max(g.count(from), g.first); cell < min(g.count(to), g.last); cell++ {
			cells[cell-g.first] = open
		}
	}
	start, unit := g.Clock()
	clock := func(cell int) time.Time { return start.Add(time.Duration(float64(cell) * g.step * float64(unit))) }
	for _, shift := range shifts {
		weekly, _ := walltime.ParseWeekly(shift.Days, shift.From, shift.To)
		for from, to := range weekly.Between(clock(g.first), clock(g.last)) {
			mark(float64(from.Sub(start))/float64(unit), float64(to.Sub(start))/float64(unit), true)
		}
	}
	for _, closure := range g.Closed {
		if closure.Resource == "" || slices.Contains(g.membersOf(closure.Resource), resource) {
			mark(closure.From, closure.To, false)
		}
	}
	g.cells[resource] = cells
	return cells
}

func valueOr[T any](given *T, absent T) T {
	if given == nil {
		return absent
	}
	return *given
}
