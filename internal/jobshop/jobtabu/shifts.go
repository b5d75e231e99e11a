package jobtabu

import "example.com/milp/internal/jobshop/jobgraph"

// blockOp is an operation of a critical block, with the head and the tail that
// it has from outside the block's resource.
type blockOp struct{ head, time, tail ticks }

// segment summarises consecutive operations on a resource, so that the estimate of
// Balas and Vazacopoulos (1998) takes constant time however far an operation goes.
type segment struct {
	time    ticks // of all its operations
	end     ticks // the longest path from outside to its end
	tail    ticks // the longest path from its start to outside
	through ticks // the longest path that enters and leaves on the way
}

func (o blockOp) segment() segment {
	return segment{o.time, o.head + o.time, o.time + o.tail, o.head + o.time + o.tail}
}

func (a segment) then(b segment) segment {
	through := max(a.through, b.through, a.end+b.tail)
	return segment{a.time + b.time, max(a.end+b.time, b.end), max(a.tail, a.time+b.tail), through}
}

// between is the longest path through a segment that follows a head and precedes a tail.
func (a segment) between(head, tail ticks) ticks {
	return max(a.through, head+a.tail, a.end+tail, head+a.time+tail)
}

// tryShifts tries the blocks of the critical path on machines or on workers.
func (t *Tabu) tryShifts(link int) {
	path, nodes := t.path, t.Nodes
	for from, to := 0, 1; from < len(path); from, to = to, to+1 {
		for to < len(path) && nodes[path[to-1]].Succ[link] == path[to] {
			to++
		}
		if to-from > 1 && !t.Shop.IsDummy(path[from]) {
			t.tryBlock(link, path[from:to], from > 0 || t.Hold != nil, to < len(path) || t.Hold != nil)
		}
	}
}

// tryBlock tries the neighbourhood N7 of Zhang, Li, Guan and Rao (2007): an
// operation goes to an end of its block, or one at an end goes inside. A new
// front cannot shorten the path's first block, nor a new back its last, unless there are windows.
func (t *Tabu) tryBlock(link int, ops []int32, front, back bool) {
	block, nodes, last := t.describe(link, ops), t.Nodes, len(ops)-1
	head, tail := t.End[nodes[ops[0]].Pred[link]], t.Tail[nodes[ops[last]].Succ[link]]
	try := func(length ticks, op int32, passed []int32, forward bool) {
		if float64(length) <= t.chosen.score {
			t.tryShift(link, length, op, passed, forward)
		}
	}
	if front || back && last == 1 {
		swapped := block[1].segment().then(block[0].segment())
		try(swapped.between(head, t.Tail[nodes[ops[1]].Succ[link]]), ops[0], ops[1:2], true)
	}
	if last == 1 {
		return
	}
	if front {
		inner, leading := block[1].segment(), block[0].segment()
		for i := 2; i <= last; i++ {
			inner, leading = inner.then(block[i].segment()), leading.then(block[i-1].segment())
			rest := t.Tail[nodes[ops[i]].Succ[link]]
			try(inner.then(block[0].segment()).between(head, rest), ops[0], ops[1:i+1], true)
			try(block[i].segment().then(leading).between(head, rest), ops[i], ops[:i], false)
		}
	}
	if back {
		inner, trailing := block[last-1].segment(), block[last].segment()
		try(trailing.then(inner).between(t.End[ops[last-2]], tail), ops[last-1], ops[last:], true)
		for i := last - 2; i > 0 || i == 0 && !front; i-- {
			inner, trailing = block[i].segment().then(inner), block[i+1].segment().then(trailing)
			ready := t.End[nodes[ops[i]].Pred[link]]
			try(block[last].segment().then(inner).between(ready, tail), ops[last], ops[i:last], false)
			try(trailing.then(block[i].segment()).between(ready, tail), ops[i], ops[i+1:], true)
		}
	}
}

// describe leaves out a neighbour on the other resource that is also in the
// block, since a shift reorders the two on both.
func (t *Tabu) describe(link int, ops []int32) []blockOp {
	block, other := t.block[:0], 1-link
	for _, op := range ops {
		node := &t.Nodes[op]
		described := blockOp{time: node.Time}
		described.head, described.tail = t.InJob(op, node.Time)
		if t.Shop.HasWorkers() {
			pred, succ := node.Pred[other], node.Succ[other]
			for t.among(link, pred, ops) {
				pred = t.Nodes[pred].Pred[other]
			}
			for t.among(link, succ, ops) {
				succ = t.Nodes[succ].Succ[other]
			}
			described.head, described.tail = max(described.head, t.End[pred]), max(described.tail, t.Tail[succ])
		}
		block = append(block, described)
	}
	t.block = block
	return block
}

// among reports whether an operation is one of some consecutive ones on a resource.
func (t *Tabu) among(link int, op int32, ops []int32) bool {
	return op != none && t.Place(op) >= t.Place(ops[0]) && t.Place(op) <= t.Place(ops[len(ops)-1]) &&
		t.Uses(op, link) == t.Uses(ops[0], link)
}

// tryShift considers taking an operation past its neighbours, unless that may close a cycle.
func (t *Tabu) tryShift(link int, length ticks, op int32, passed []int32, forward bool) {
	node, other := &t.Nodes[op], 1-link
	move := jobgraph.Move{Op: op, Mode: t.Mode[op]}
	move.After[other] = node.Pred[other]
	forbidden := false
	if forward {
		target, succ := passed[len(passed)-1], node.Succ[other]
		for t.among(link, succ, passed) {
			move.After[other], succ = succ, t.Nodes[succ].Succ[other]
		}
		if t.MayReach(node.Succ[inJob], target) || t.MayReach(succ, target) {
			return
		}
		move.After[link] = target
		for i := 0; i < len(passed) && !forbidden; i++ {
			forbidden = *t.memory.arc(passed[i], op) >= t.memory.now
		}
	} else {
		for t.among(link, move.After[other], passed) {
			move.After[other] = t.Nodes[move.After[other]].Pred[other]
		}
		if t.MayReach(passed[0], node.Pred[inJob]) || t.MayReach(passed[0], move.After[other]) {
			return
		}
		move.After[link] = t.Nodes[passed[0]].Pred[link]
		for i := 0; i < len(passed) && !forbidden; i++ {
			forbidden = *t.memory.arc(op, passed[i]) >= t.memory.now
		}
	}
	t.consider(choice{move: move, score: float64(length), passed: passed, forward: forward}, length, forbidden)
}
