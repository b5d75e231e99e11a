package flowshopsearch

import (
	"math"
	"math/bits"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// The two ends at which a partial order grows. The back is the front of the
// mirrored shop, whose machines come in reverse.
const (
	front = iota
	back
)

// beam is an iterative beam search that builds orders from both ends, after
// Libralesso, Focke, Secardin and Jost. Each pass is wider than the last.
// A pass that drops no promising node is a branch and bound, and proves its best.
type beam struct {
	*flowdata.Line
	best *solution
	// idleWeight is how much idle time counts in a node's priority, against the bound.
	idleWeight float32
	// phase, from 0 to 1, varies that weight among passes and workers.
	phase    float64
	maxWidth int
	// proven is a lower bound on the makespan, which rises from rootBound.
	rootBound, proven int32
	work              int

	byEnd        [2][]int32 // times as simd.Append takes them
	bounds       [2][]int32
	idles        [2][]float32
	layer, spare layer
	children     bestChildren
	steps        [][]step // by depth, then node
	open         []int32
}

// step is how a node came from its parent.
type step struct {
	parent int32
	job    int32 // its complement for a job at the back
}

// layer holds the nodes of one depth.
type layer struct {
	sides    []simd.Side // by node, end and machine
	idle     [][2]float32
	unplaced []uint64 // a set of jobs for each node
}

// newBeam makes a search that widens until it would pass memory bytes.
func newBeam(l *flowdata.Line, best *solution, bound int32, phase float64, memory int) *beam {
	const sideBytes, stepBytes = 12, 8
	nodeBytes := 2*(2*l.Machines*sideBytes+l.Jobs/8) + l.Jobs*stepBytes + 64
	b := &beam{Line: l, best: best, phase: phase, rootBound: bound, proven: bound, steps: make([][]step, l.Jobs)}
	b.maxWidth = max(1, memory/nodeBytes)
	padded := simd.Pad(l.Jobs)
	for end := range b.byEnd {
		b.byEnd[end] = make([]int32, padded*l.Machines)
		b.bounds[end], b.idles[end] = make([]int32, padded), make([]float32, padded)
	}
	for job := range l.Jobs {
		block := job/simd.Width*simd.Width*l.Machines + job%simd.Width
		for machine, time := range l.Times(job) {
			b.byEnd[front][block+machine*simd.Width] = time
			b.byEnd[back][block+(l.Machines-1-machine)*simd.Width] = time
		}
	}
	return b
}

// passes runs ever wider passes, and pauses after each share of work until told to go on.
func (b *beam) passes(resume func(struct{}) bool) {
	for width := 1; b.proven < b.best.makespan; width = min(width+(width+1)/2, b.maxWidth) {
		b.chooseWeight()
		if !b.pass(width, resume) || width == b.maxWidth {
			return
		}
	}
}

// chooseWeight weighs the bound the more, the closer it is to the best makespan.
func (b *beam) chooseWeight() {
	gap := float64(b.best.makespan-b.rootBound) / float64(b.best.makespan)
	weight := min(max(math.Pow(gap/evenGap, idleExponent), leastIdleWeight), mostIdleWeight)
	b.idleWeight = float32(weight * math.Pow(idleSpread, 2*b.phase-1))
	_, b.phase = math.Modf(b.phase + math.Phi) // which spreads the phases evenly
}

func (b *beam) pass(width int, resume func(struct{}) bool) (finished bool) {
	b.startAtRoot()
	b.children.reset(width)
	for depth := 0; depth < b.Jobs && len(b.layer.idle) > 0; depth++ {
		for node := range b.layer.idle {
			b.expand(node, depth)
			b.work += b.Jobs * (b.Machines + 8) / 4 // vectors make a child cheap, but for a fixed cost
			if b.work >= turnWork {
				b.work = 0
				if !resume(struct{}{}) {
					return false
				}
			}
		}
		kept := b.children.take()
		if depth == b.Jobs-1 && len(kept) > 0 {
			b.finish(kept)
		}
		b.descend(kept, depth)
	}
	b.proven = max(b.proven, min(b.best.makespan, b.children.leastDropped))
	return true
}

func (b *beam) words() int { return (b.Jobs + 63) / 64 }

func (b *beam) sidesOf(l *layer, node, end int) []simd.Side {
	return l.sides[(2*node+end)*b.Machines:][:b.Machines]
}

func (b *beam) resize(l *layer, nodes int) {
	l.sides = slices.Grow(l.sides[:0], nodes*2*b.Machines)[:nodes*2*b.Machines]
	l.idle = slices.Grow(l.idle[:0], nodes)[:nodes]
	l.unplaced = slices.Grow(l.unplaced[:0], nodes*b.words())[:nodes*b.words()]
}

func (b *beam) startAtRoot() {
	root := &b.layer
	b.resize(root, 1)
	clear(root.sides)
	clear(root.unplaced)
	root.idle[0] = [2]float32{float32(b.Machines), float32(b.Machines)}
	for job := range b.Jobs {
		root.unplaced[job/64] |= 1 << (job % 64)
		for machine, time := range b.Times(job) {
			b.sidesOf(root, 0, front)[machine].Rest += time
			b.sidesOf(root, 0, back)[b.Machines-1-machine].Rest += time
		}
	}
}

// expand offers a node's children at the end where fewer survive their bounds,
// or where those bounds are higher.
func (b *beam) expand(node, depth int) {
	b.open = b.open[:0]
	for word, set := range b.layer.unplaced[node*b.words():][:b.words()] {
		for ; set != 0; set &= set - 1 {
			b.open = append(b.open, int32(word*64+bits.TrailingZeros64(set)))
		}
	}
	var survivors, room [2]int64
	for end := range b.byEnd {
		simd.Append(b.bounds[end], b.idles[end], b.byEnd[end], b.sidesOf(&b.layer, node, end))
		survivors[end], room[end] = countBelow(b.best.makespan, b.bounds[end], b.open)
	}
	end := front
	if survivors[back] < survivors[front] || survivors[back] == survivors[front] && room[back] < room[front] {
		end = back
	}
	// The bound says little near the root, and everything near a leaf.
	done := float32(depth+1) / float32(b.Jobs)
	perIdle := (1 - done) * b.idleWeight
	otherIdle, bounds, idles := b.layer.idle[node][1-end], b.bounds[end], b.idles[end]
	for _, job := range b.open {
		if bound := bounds[job]; bound < b.best.makespan {
			priority := float32(bound) * (done + perIdle*(idles[job]+otherIdle))
			b.children.offer(child{priority, bound, idles[job], step{int32(node), job ^ int32(-end)}})
		}
	}
}

// countBelow counts the jobs whose bounds are under limit, and sums by how much.
func countBelow(limit int32, bounds, jobs []int32) (count, room int64) {
	for _, job := range jobs {
		margin := int64(bounds[job] - limit)
		count -= margin >> 63
		room -= margin & (margin >> 63)
	}
	return count, room
}

func (s step) decode() (job, end int) {
	if s.job < 0 {
		return int(^s.job), back
	}
	return int(s.job), front
}

// descend makes the kept children the next layer.
func (b *beam) descend(kept []child, depth int) {
	next, words := &b.spare, b.words()
	b.resize(next, len(kept))
	b.steps[depth] = slices.Grow(b.steps[depth][:0], len(kept))
	for node, child := range kept {
		parent := int(child.parent)
		job, end := child.decode()
		b.steps[depth] = append(b.steps[depth], child.step)
		copy(next.sides[2*node*b.Machines:][:2*b.Machines], b.layer.sides[2*parent*b.Machines:])
		copy(next.unplaced[node*words:][:words], b.layer.unplaced[parent*words:])
		next.unplaced[node*words+job/64] &^= 1 << (job % 64)
		next.idle[node] = b.layer.idle[parent]
		next.idle[node][end] = child.idle
		b.place(job, end, b.sidesOf(next, node, end), b.sidesOf(next, node, 1-end))
	}
	b.layer, b.spare = b.spare, b.layer
}

func (b *beam) place(job, end int, near, far []simd.Side) {
	times := b.byEnd[end][job/simd.Width*simd.Width*b.Machines+job%simd.Width:]
	var finish int32
	for machine := range near {
		side, time := &near[machine], times[machine*simd.Width]
		wait := max(finish-side.Free, 0)
		finish = side.Free + wait + time
		*side = simd.Side{Free: finish, Idle: side.Idle + wait, Rest: side.Rest - time}
		far[len(far)-1-machine].Rest += wait
	}
}

// finish follows the steps back from the best leaf, whose bound is its makespan.
func (b *beam) finish(leaves []child) {
	leaf := slices.MinFunc(leaves, func(x, y child) int { return int(x.bound - y.bound) })
	if leaf.bound >= b.best.makespan {
		return
	}
	var ends [2][]int
	for depth, at := b.Jobs-1, leaf.step; depth >= 0; depth-- {
		job, end := at.decode()
		ends[end] = append(ends[end], job)
		if depth > 0 {
			at = b.steps[depth-1][at.parent]
		}
	}
	slices.Reverse(ends[front])
	b.best.set(append(ends[front], ends[back]...), leaf.bound)
}
