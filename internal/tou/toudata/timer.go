package toudata

// Timer times orders of jobs exactly, whatever their times: it needs no grid.
// It keeps buffers, so each goroutine needs its own.
type Timer struct {
	// Work counts the steps taken, as a measure of effort that repeats.
	Work int
	// Stopped, if set, is polled by Time.
	Stopped func() bool

	shop                             *Shop
	between, forward, backward, next Curve
	starts                           []float64
	blocks                           []block
}

// NewTimer makes a timer for the shop.
func (s *Shop) NewTimer() *Timer { return &Timer{shop: s} }

// Forward appends to dst the curve of src followed by op, which ends by limit.
func (t *Timer) Forward(dst, src Curve, op Op, limit float64) Curve {
	return t.both(&t.shop.Tariff, dst, src, block{op.Setup, op.SetupPower, op.Time, op.Power}, limit)
}

// Backward appends to dst the backward curve of op followed by src. The setup
// starts no earlier than limit.
func (t *Timer) Backward(dst, src Curve, op Op, limit float64) Curve {
	return t.both(&t.shop.mirror, dst, src, block{op.Setup, op.SetupPower, op.Time, op.Power}.reversed(), -limit)
}

func (b block) reversed() block { return block{b.tail, b.tailPower, b.head, b.headPower} }

// parts gives the head and the tail as blocks of their own.
func (b block) parts() (head, tail block) {
	return block{tail: b.head, tailPower: b.headPower}, block{tail: b.tail, tailPower: b.tailPower}
}

// rigid reports whether a job's block gains nothing by a wait inside it, or may have none.
func (t *Timer) rigid(b block) bool {
	return t.shop.Attached || b.head*b.headPower == 0 || b.tail*b.tailPower == 0
}

func (t *Timer) both(tariff *Tariff, dst, src Curve, b block, limit float64) Curve {
	if t.rigid(b) {
		return t.one(tariff, dst, src, b, limit)
	}
	head, tail := b.parts()
	t.between = t.one(tariff, t.between[:0], src, head, limit-b.tail)
	return t.one(tariff, dst, t.between, tail, limit)
}

func (t *Timer) one(tariff *Tariff, dst, src Curve, b block, limit float64) Curve {
	dst, steps := tariff.extend(dst, src, b, limit)
	t.Work += steps
	return dst
}

// Time gives visits their cheapest times between two moments, keeping their
// order. Their load must fit. If it is stopped it leaves them as they were and
// reports false.
func (t *Timer) Time(machine int, visits []Visit, from, to float64) bool {
	t.blocks, t.starts = t.blocks[:0], t.starts[:0]
	for _, visit := range visits {
		op := t.shop.Op(visit.Job, machine)
		if whole := (block{op.Setup, op.SetupPower, op.Time, op.Power}); t.rigid(whole) {
			t.blocks = append(t.blocks, whole)
		} else {
			head, tail := whole.parts()
			t.blocks = append(t.blocks, head, tail)
		}
	}
	if len(visits) > 0 && !t.place(t.blocks, from, to) {
		return false
	}
	starts := t.starts
	for i := range visits {
		op := t.shop.Op(visits[i].Job, machine)
		visits[i].SetupStart, visits[i].Start = starts[0], starts[0]+op.Setup
		if !t.rigid(block{op.Setup, op.SetupPower, op.Time, op.Power}) {
			starts = starts[1:]
			visits[i].Start = starts[0]
		}
		starts = starts[1:]
	}
	return true
}

// place appends the blocks' cheapest starts. It finds the best moment between
// the two halves and then solves each alone, as Hirschberg does for strings, so
// that memory holds a few curves however long the order is.
func (t *Timer) place(blocks []block, from, to float64) bool {
	half := (len(blocks) + 1) / 2
	slack := to - from
	for _, b := range blocks {
		slack -= b.length()
	}
	t.forward, t.backward = append(t.forward[:0], Piece{Time: from}), append(t.backward[:0], Piece{Time: -to})
	for i := range blocks {
		if t.Stopped != nil && t.Stopped() {
			return false
		}
		tariff, curve, b := &t.shop.Tariff, &t.forward, blocks[i]
		if i >= half {
			tariff, curve, b = &t.shop.mirror, &t.backward, blocks[len(blocks)-1-(i-half)].reversed()
		}
		t.next = t.one(tariff, t.next[:0], *curve, b, (*curve)[0].Time+b.length()+slack)
		*curve, t.next = t.next, *curve
	}
	_, moment := Join(t.forward, t.backward)
	moment = t.shop.Grid.Snap(moment)
	if len(blocks) == 1 {
		t.starts = append(t.starts, max(from, moment-blocks[0].length()))
		return true
	}
	return t.place(blocks[:half], from, moment) && t.place(blocks[half:], moment, to)
}

// TimePlan times every machine over the whole horizon. If it is stopped, the
// remaining machines keep their times.
func (t *Timer) TimePlan(plan Plan) {
	for machine, visits := range plan {
		t.Time(machine, visits, 0, t.shop.Horizon)
	}
}
