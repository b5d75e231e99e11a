package factorysearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// choice is what a node does: an operation or none, one of its modes, and a time before which it does not start.
type choice struct {
	op, mode int32
	hold     ticks
}

// entry is a node as a solution keeps it.
type entry struct {
	choice
	id    int32
	start ticks
}

// solution lists the nodes so that each comes after those that it waits for. It is never changed.
type solution struct {
	entries []entry
	// cost includes the penalties of the faults: the pins, deadlines and horizon that it misses.
	cost   float64
	faults int
}

func (a solution) isBetterThan(b solution) bool {
	return b.entries == nil || a.faults < b.faults || a.faults == b.faults && a.cost < b.cost
}

// withRounding is the most that a cost may come to when summed in another order.
func withRounding(cost float64) float64 { return cost + rounding*math.Abs(cost) }

func (a solution) plan() shopdata.Plan {
	plan := make(shopdata.Plan, 0, len(a.entries))
	for _, e := range a.entries {
		if e.op != none {
			plan = append(plan, shopdata.Placement{Op: int(e.op), Mode: int(e.mode), Start: e.start})
		}
	}
	return plan
}

// timing is the part of a node that follows from the nodes before it in the list.
type timing struct {
	// ready is when it could start but for its calendar and the pools, or untimed.
	ready, start, end ticks
	cost              float64
	faults            int
}

const untimed ticks = -1

// The two sides on which a node has neighbours.
const (
	onMachine = iota
	onWorker
)

type node struct {
	timing
	earliest, setup, duration, wait ticks
	// open is a span in which its calendar is open. It spares most look-ups.
	open calendar.Span
	// before and after are its neighbours in the job, and prev and next those on each side.
	before, after int32
	prev, next    [2]int32
	position      int32
	// A node may have a cost that depends on its times, demands on pools or power, and precedences.
	priced, shares, linkedIn, linkedOut bool

	choice
	step *shopdata.Op
	way  *shopdata.Mode
	job  int
}

// state is a solution that can be changed. Its list has gaps, so that a node moves without shifting others. The
// order of the list gives that on every machine and worker, and each node starts as early as those before it allow.
type state struct {
	*factory
	// nodes ends with the nobody, which stands for a missing neighbour, and the history of each machine and worker.
	nodes  []node
	nobody int32
	list   []int32
	// users holds the positions of each resource's nodes.
	users []positions
	// loaded and loadedStarts are the nodes and their starts, as they were appended.
	loaded       []int32
	loadedStarts []ticks
	// penalty is the cost of missing a pin or a deadline by a tick.
	penalty float64

	totals
	window
	trial
	pools
	profiles
}

// totals sums up the nodes.
type totals struct {
	sum    float64
	faults int
	// last is the node that ends last.
	last int32
}

// positionOf is where the k-th node is appended. The first word of a set of positions stays unused.
func positionOf(k int) int { return 64 + k*spacing + spacing/2 }

func newState(f *factory) *state {
	s := &state{factory: f, nobody: int32(f.size), nodes: make([]node, f.size+1), penalty: leastPenalty * f.weight}
	s.list = make([]int32, positionOf(f.size))
	words := len(s.list)>>6 + 1
	s.dirty, s.reach, s.users = make(positions, words), make([]ticks, words), make([]positions, f.power+1)
	s.queued, s.ofPool = make(positions, words), make([]profile, len(f.Pools)+1)
	for r := range s.users {
		s.users[r] = make(positions, words)
	}
	for _, resource := range slices.Concat(f.Machines, f.Workers) {
		s.nodes = append(s.nodes, node{timing: timing{end: resource.Free}, way: &shopdata.Mode{Family: resource.Family}})
	}
	for j, job := range f.Jobs {
		first, last := f.firstNode[j], f.firstNode[j+1]-1
		for id := first; id <= last; id++ {
			n := &s.nodes[id]
			n.job, n.before, n.after = j, s.nobody, s.nobody
			n.linkedIn, n.linkedOut = id == first && len(job.Before) > 0, id == last && len(job.After) > 0
			// Only on a job's one route can history lie between two operations.
			if id > first && (len(job.Routes) > 1 || f.op(f.opOf(id, j, 0)).Prev != none) {
				n.before, s.nodes[id-1].after = id-1, id
			}
		}
	}
	s.holdHistory()
	return s
}

// empty takes every node off the list.
func (s *state) empty() {
	for p := range s.list {
		s.list[p] = none
	}
	for r, users := range s.users {
		clear(users)
		if r < s.firstPool {
			s.nodes[s.historyOf(r)].next = [2]int32{s.nobody, s.nobody}
		}
	}
	clear(s.reach)
	clear(s.queued)
	s.loaded, s.loadedStarts = s.loaded[:0], s.loadedStarts[:0]
	s.totals = totals{sum: s.HistoryCost, last: s.nobody}
	s.window = window{
		from: positionOf(0) - spacing/2, to: len(s.list), limit: len(s.list),
		makespanWeight: s.MakespanWeight, enders: s.enders[:0], slopes: s.slopes,
	}
}

func (s *state) historyOf(resource int) int32 { return s.nobody + 1 + int32(resource) }

// append puts a node at the end of the list, and times it.
func (s *state) append(id int32, c choice) {
	n := &s.nodes[id]
	s.begin()
	s.attach(id, c, positionOf(len(s.loaded)))
	n.setup = s.setupOf(n)
	n.timing = timing{ready: s.readyTime(n)}
	n.start, n.end = n.way.Calendar.Earliest(n.ready, n.duration, n.way.Pausable)
	if n.shares {
		n.start, n.end = s.fit(n, n.ready, n.start, n.end)
	}
	s.charge(id, n)
	s.loaded, s.loadedStarts = append(s.loaded, id), append(s.loadedStarts, n.start)
	w := positionOf(len(s.loaded)) >> 6
	s.reach[w] = max(s.reach[w], s.reach[w-1])
	if n.after == s.nobody {
		s.enders = append(s.enders, id)
	}
	if len(s.loaded) == s.size {
		s.takeProfiles()
	}
}

func (s *state) load(entries []entry) {
	s.empty()
	for _, e := range entries {
		s.append(e.id, e.choice)
	}
}

// entriesBetween lists the nodes between two positions, without the holds that hold nothing back.
func (s *state) entriesBetween(from, to int) []entry {
	entries := make([]entry, 0, (to-from)/spacing+1)
	for _, id := range s.list[from:to] {
		if id != none {
			e := entry{s.nodes[id].choice, id, s.nodes[id].start}
			if e.hold < s.nodes[id].ready {
				e.hold = 0
			}
			entries = append(entries, e)
		}
	}
	return entries
}

func (s *state) save() solution {
	return solution{s.entriesBetween(0, len(s.list)), s.cost(), s.faults}
}

// byStart reorders a list in a way that delays no node, and brings those that could trade places close together.
func byStart(entries []entry) []entry {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.start, b.start) })
	return entries
}

func (s *state) cost() float64 {
	return s.sum + s.makespanWeight*float64(max(s.HistoryEnd, s.nodes[s.last].end))
}

// positionAt is about where the nodes that start at a time are.
func (s *state) positionAt(t ticks) int {
	k, _ := slices.BinarySearch(s.loadedStarts, t)
	return positionOf(k) - spacing/2
}

// timeAt is about when the nodes at a position start.
func (s *state) timeAt(position int) ticks {
	return s.loadedStarts[min(max(0, (position-positionOf(0))/spacing), len(s.loadedStarts)-1)]
}
