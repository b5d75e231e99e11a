package hybridflowsearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// member is a good schedule. It does not change once it is in the pool.
type member struct {
	sequences sequences
	cost      float64
	// order lists the jobs by when they pass the shop, and place is its inverse.
	order, place []int
}

// newMember copies a plan.
func newMember(p *plan) *member {
	m := &member{sequences: p.shop.NewSequences(), cost: p.cost}
	m.sequences.Set(p.sequences)
	m.order = hybriddata.SortedJobs(p.shop, func(job int) (sum float64) {
		for _, row := range p.ends {
			sum += float64(row[job])
		}
		return sum
	})
	m.place = make([]int, len(m.order))
	for place, job := range m.order {
		m.place[job] = place
	}
	return m
}

// distance is the mean difference between the jobs' places.
func (m *member) distance(other *member) float64 {
	sum := 0
	for job, place := range m.place {
		sum += max(place-other.place[job], other.place[job]-place)
	}
	return float64(sum) / float64(len(m.place))
}

// pool is an elite pool: schedules that are good and unlike each other, best first.
type pool []*member

// add keeps a member unless a better one is within the radius. It drops the
// worse ones within the radius, and the worst past the size.
func (p *pool) add(m *member, size int, radius float64) {
	if slices.ContainsFunc(*p, func(kept *member) bool { return kept.cost < m.cost && kept.distance(m) <= radius }) {
		return
	}
	*p = slices.DeleteFunc(*p, func(kept *member) bool { return kept.distance(m) <= radius })
	at, _ := slices.BinarySearchFunc(*p, m, func(a, b *member) int { return cmp.Compare(a.cost, b.cost) })
	*p = slices.Insert(*p, at, m)
	*p = (*p)[:min(len(*p), size)]
}

// pick is a binary tournament.
func (p pool) pick(random *splitmix.Source) *member {
	return p[min(random.IntN(len(p)), random.IntN(len(p)))]
}
