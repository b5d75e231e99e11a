package toubound

import (
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// choice is a job as one machine can run it. Both tables count from the cell in
// which the setup starts, or would have started had the job not waited.
type choice struct {
	job, span         int
	op                toudata.Op
	setup, processing []float64      // nil until first needed
	cheapest          float64        // no start costs less
	banned            bool           // by the current node of the tree
	bit               uint64         // its place in a label's memory, or 0
	memory            *[zones]uint64 // what it keeps of a label's memory, or nil

	// These hold during one search for a path.
	price float64
	rest  float64   // the least cost from the processing on, at the cell in hand
	rests []float64 // the same for every cell, where labels need it
	ready front     // labels that have made the setup
}

// visit is a job on a path, from its first cell to the cell where it ends.
type visit struct {
	job, from, to int32
}

// network is one machine's choices, as paths through the cells of a timeline.
type network struct {
	timeline   *timeline
	machine    int
	attached   bool
	choices    []choice
	byJob      []int32 // index in choices, or -1
	remembered uint64  // the bits that jobs have taken
	*workspace
}

// workspace holds the buffers of a search for a path. Networks share one.
type workspace struct {
	active []*choice
	toGo   []float64 // the least cost from each cell on, with jobs free to repeat
	first  []int32   // the index in active of the job that starts at each cell, or -1
	rests  []float64
	labeller
}

func newNetworks(c *timeline) []*network {
	shop := c.shop
	shared := &workspace{toGo: make([]float64, c.cells+2), first: make([]int32, c.cells+1)}
	lowest, networks := slices.Min(shop.Tariff.Prices), make([]*network, len(shop.Machines))
	for machine := range networks {
		n := &network{timeline: c, machine: machine, attached: shop.Attached, workspace: shared}
		n.byJob = slices.Repeat([]int32{-1}, len(shop.Jobs))
		for job := range shop.Jobs {
			if op := shop.Op(job, machine); shop.CanRun(job, machine) {
				n.byJob[job] = int32(len(n.choices))
				n.choices = append(n.choices, choice{job: job, span: c.cellsIn(op.Span()), op: op, cheapest: lowest * op.Energy()})
			}
		}
		networks[machine] = n
	}
	return networks
}

// bans reports whether the current node of the tree rules a path out.
func (n *network) bans(path []visit) bool {
	return slices.ContainsFunc(path, func(s visit) bool { return n.choiceAt(s).banned })
}

// tabulate fetches a choice's tables, and returns the work that took.
func (n *network) tabulate(c *choice) int {
	if c.setup != nil {
		return 0
	}
	known := len(n.timeline.tables)
	setup := n.timeline.integralsOf(stretch{0, c.op.Setup})
	processing := n.timeline.integralsOf(stretch{c.op.Setup, c.op.Time})
	starts := n.timeline.cells - c.span + 1
	c.setup, c.processing = setup.at[:starts], processing.at[:starts]
	c.cheapest = c.op.SetupPower*setup.least + c.op.Power*processing.least
	return (len(n.timeline.tables) - known) * (20*starts + 40*len(n.timeline.shop.Tariff.Edges))
}

// activate keeps the choices whose reduced cost can be negative at these prices. Those too short to
// cover a cell are on every path for free: it returns them and their cost.
func (n *network) activate(prices []float64, spend func(int) bool) (free []visit, cost float64) {
	n.active = n.active[:0]
	for i := range n.choices {
		c := &n.choices[i]
		c.price = prices[c.job]
		if c.banned || c.cheapest >= c.price || !spend(0) || !spend(n.tabulate(c)) {
			continue
		}
		switch {
		case c.cheapest >= c.price:
		case c.span == 0:
			free, cost = append(free, visit{job: int32(c.job)}), cost+c.cheapest
		default:
			n.active = append(n.active, c)
		}
	}
	return free, cost
}

// sweep fills toGo and first, from the last cell to the first. No job ends in
// the block of cells where it starts, so it can take one job at a time there.
func (n *network) sweep(spend func(int) bool) {
	cells, width := n.timeline.cells, sweepBlock
	for _, c := range n.active {
		c.rest, width = math.Inf(1), min(width, c.span)
	}
	n.toGo[cells+1] = 0
	for high := cells + 1; high > 0 && spend(len(n.active)*(width+8)); high -= width {
		low := max(0, high-width)
		for cell := low; cell < high; cell++ {
			n.toGo[cell] = math.Inf(1)
		}
		for index, c := range n.active {
			if end := min(high, len(c.setup)); end > low {
				n.relax(c, int32(index), low, end)
			}
		}
		for cell := high - 1; cell >= low; cell-- {
			if n.toGo[cell+1] <= n.toGo[cell] {
				n.toGo[cell], n.first[cell] = n.toGo[cell+1], -1
			}
		}
	}
}

// relax tries one job at the cells from low up to high.
func (n *network) relax(c *choice, index int32, low, high int) {
	toGo := n.toGo[low:high]
	first, after := n.first[low:][:len(toGo)], n.toGo[low+c.span:][:len(toGo)]
	setup, processing := c.setup[low:][:len(toGo)], c.processing[low:][:len(toGo)]
	setupPower, power, price, rest, attached := c.op.SetupPower, c.op.Power, c.price, c.rest, n.attached
	for i := len(toGo) - 1; i >= 0; i-- {
		if now := power*processing[i] + after[i] - price; attached || now < rest {
			rest = now
		}
		if cost := setupPower*setup[i] + rest; cost < toGo[i] {
			toGo[i], first[i] = cost, index
		}
	}
	c.rest = rest
}

// finish is the least cost from a job's processing on, if that counts from cell.
func (n *network) finish(c *choice, cell int) float64 {
	return c.op.Power*c.processing[cell] + n.toGo[cell+c.span] - c.price
}

// shortest reads the best path of a sweep.
func (n *network) shortest() []visit {
	var path []visit
	for cell := 0; cell <= n.timeline.cells; {
		if n.first[cell] < 0 {
			cell++
			continue
		}
		c := n.active[n.first[cell]]
		resumed := n.resumeAt(c, cell, n.toGo)
		path = append(path, visit{int32(c.job), int32(cell), int32(resumed + c.span)})
		cell = resumed + c.span
	}
	return path
}

// fillRests writes, for each cell, the least cost from the job's processing on.
func (n *network) fillRests(c *choice, rests []float64) {
	rest := math.Inf(1)
	for cell := len(c.setup) - 1; cell >= 0; cell-- {
		if now := n.finish(c, cell); n.attached || now < rest {
			rest = now
		}
		rests[cell] = rest
	}
}

// costsUpTo is a sweep in the other direction: the least cost up to each cell.
func (n *network) costsUpTo(spend func(int) bool) []float64 {
	costs := make([]float64, n.timeline.cells+1)
	for _, c := range n.active {
		c.rest = math.Inf(1)
	}
	for cell := 1; cell < len(costs) && spend(3*len(n.active)); cell++ {
		costs[cell] = costs[cell-1]
		for _, c := range n.active {
			if start := cell - c.span; start >= 0 {
				if now := costs[start] + c.op.SetupPower*c.setup[start]; n.attached || now < c.rest {
					c.rest = now
				}
				costs[cell] = min(costs[cell], c.rest+c.op.Power*c.processing[start]-c.price)
			}
		}
	}
	return costs
}

// regrets calls each for each job with how much costlier than the best path is the best one through it.
func (n *network) regrets(prices []float64, spend func(int) bool, each func(job int, extra float64)) {
	n.activate(prices, spend)
	n.sweep(spend)
	before, rests := n.costsUpTo(spend), make([]float64, n.timeline.cells+1)
	for i := range n.choices {
		c, least := &n.choices[i], math.Inf(1)
		if !spend(0) || !spend(n.tabulate(c)+2*n.timeline.cells) {
			return
		}
		n.fillRests(c, rests)
		for cell, setup := range c.setup {
			if cost := before[cell] + c.op.SetupPower*setup + rests[cell]; cost < least {
				least = cost
			}
		}
		each(c.job, least-n.toGo[0])
	}
}
