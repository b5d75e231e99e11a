package flowfront

import (
	"math"
	"slices"
)

// mostVisits keeps their memory to about 100 MB.
const mostVisits = 1 << 19

// visits holds the explored nodes that no other dominates.
type visits struct {
	alike map[likeness][]visit
	count int
}

// likeness picks the nodes that are worth comparing: those with the same open jobs, and the
// same load on the machine that each end meets first.
type likeness struct {
	open  jobSet
	loads [2]float32
}

// visit is all of a node that its open jobs depend on.
type visit struct {
	ready [2][mostMachines]float64
	rates float64
}

// dominate reports whether an explored node is no worse than n. Otherwise it adds n.
func (v *visits) dominate(s *shop, n *node) bool {
	if v.count%mostVisits == 0 {
		v.alike, v.count = map[likeness][]visit{}, 0
	}
	key := likeness{n.open, [2]float32{float32(n.busy[front][0]), float32(n.busy[back][s.Machines-1])}}
	this := visit{s.headsAndTails(n, front, s.Machines), n.rates}
	if slices.ContainsFunc(v.alike[key], this.isNoBetterThan) {
		return true
	}
	kept := slices.DeleteFunc(v.alike[key], func(other visit) bool { return other.isNoBetterThan(this) })
	v.alike[key], v.count = append(kept, this), v.count+1
	return false
}

func (v visit) isNoBetterThan(other visit) bool {
	if v.rates+rounding*math.Abs(v.rates) < other.rates {
		return false
	}
	for end := range v.ready {
		for machine, time := range v.ready[end] {
			if time*(1+rounding) < other.ready[end][machine] {
				return false
			}
		}
	}
	return true
}
