package toudata

import "math"

// Piece is where a curve takes a new slope.
type Piece struct {
	Time, Cost, Slope float64
}

// Curve gives, for each moment, the least cost of having run some jobs in order
// by then. It is continuous and piecewise linear, never rises, starts at the
// earliest such moment and ends flat.
//
// A backward curve is the same in negated time: the least cost of running some
// jobs from a moment on.
type Curve []Piece

// block is two stretches of constant power that run without a break.
type block struct {
	head, headPower float64
	tail, tailPower float64
}

func (b block) length() float64 { return b.head + b.tail }

// extend appends to dst the curve of src followed by a block, up to the moment
// limit. It slides the block's start from one change of slope to the next and
// keeps the running minimum. It also returns the number of steps taken.
func (t *Tariff) extend(dst, src Curve, b block, limit float64) (Curve, int) {
	now, length := src[0].Time, b.length()
	// The periods under the block's start, its joint and its end.
	front, joint, back := t.PeriodAt(now), t.PeriodAt(now+b.head), t.PeriodAt(now+length)
	cost := src[0].Cost + b.headPower*t.across(front, joint, now, b.head) +
		b.tailPower*t.across(joint, back, now+b.head, b.tail)
	least, latest, steps := cost, limit-length, 4
	prices, ends := t.Prices, t.ends[:len(t.Prices)]
	dst = append(dst, Piece{Time: now + length, Cost: cost})
	for ; now < latest; steps++ {
		frontLeaves, jointLeaves, backLeaves, bends := ends[front], ends[joint]-b.head, ends[back]-length, latest
		if len(src) > 1 {
			bends = src[1].Time
		}
		if next := min(min(frontLeaves, jointLeaves), min(backLeaves, bends), latest); next > now {
			slope := src[0].Slope + b.headPower*(prices[joint]-prices[front]) + b.tailPower*(prices[back]-prices[joint])
			reached := cost + slope*(next-now)
			if reached < least {
				if cost > least {
					now += (least - cost) / slope
				}
				dst = descend(dst, Piece{now + length, least, slope}, Piece{next + length, reached, 0})
				least = reached
			}
			now, cost = next, reached
		}
		if bends <= now {
			src = src[1:]
		}
		if frontLeaves <= now {
			front++
		}
		if jointLeaves <= now {
			joint++
		}
		if backLeaves <= now {
			back++
		}
	}
	return dst, steps
}

// descend adds a falling piece and the flat one after it.
func descend(c Curve, falling, flat Piece) Curve {
	if last := &c[len(c)-1]; last.Time >= falling.Time {
		last.Slope = falling.Slope
		return append(c, flat)
	}
	return append(c, falling, flat)
}

// Join is the least cost of a forward curve's jobs followed by a backward
// curve's, and the first moment between them that attains it. The jobs must fit.
func Join(forward, backward Curve) (cost, moment float64) {
	now, latest := forward[0].Time, -backward[0].Time
	behind := len(backward) - 1
	cost = math.Inf(1)
	for {
		for behind > 0 && -backward[behind].Time <= now {
			behind--
		}
		for len(forward) > 1 && forward[1].Time <= now {
			forward = forward[1:]
		}
		before, after := forward[0], backward[behind]
		early, late := before.Cost+before.Slope*(now-before.Time), after.Cost+after.Slope*(-now-after.Time)
		// A gain within rounding is a tie, so that the moment stays on the data's grid.
		if early+late < cost-1e-13*(math.Abs(early)+math.Abs(late)) {
			cost, moment = early+late, now
		}
		if now >= latest {
			return cost, moment
		}
		now = -after.Time
		if len(forward) > 1 {
			now = min(now, forward[1].Time)
		}
	}
}
