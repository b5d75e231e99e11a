package factorysearch

import "slices"

// construct tries dispatching rules, each a random variant of the best so far.
func (s *search) construct() {
	best, rules, misses := firstRule, make([]rule, len(s.annealers)), make([]int, len(s.Jobs))
	for try := range min(max(constructionWork/s.size, leastRules), mostRules) {
		if try > 0 && s.run.Stopped() {
			return
		}
		s.inParallel(func(id int, a *annealer) solution {
			rules[id] = best
			if try+id > 0 {
				rules[id] = best.varied(&a.random)
			}
			a.dispatch(rules[id], misses)
			return a.save()
		})
		for id, found := range s.current {
			if s.offer(found) {
				best = rules[id]
			}
		}
		s.annealers[0].countMisses(misses)
	}
}

// countMisses counts one more for each job with a fault, and for those that it waits for.
func (s *state) countMisses(misses []int) {
	missed := make([]bool, len(s.Jobs))
	for _, n := range slices.Backward(s.nodes[:s.size]) {
		missed[n.job] = missed[n.job] || n.faults > 0
		for _, link := range s.Jobs[n.job].Before {
			missed[link.Job] = missed[link.Job] || missed[n.job]
		}
	}
	for j := range misses {
		if missed[j] {
			misses[j] = min(misses[j]+1, mostMisses)
		}
	}
}
