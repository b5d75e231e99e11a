package factorysearch

import "example.com/milp/internal/shop/shopdata"

// Repair completes an old plan, which may be partial or no longer valid, and delays what it must. The result may
// miss a pin, a deadline or the horizon.
func Repair(d *shopdata.Data, old shopdata.Plan) shopdata.Plan {
	s := newState(newFactory(d))
	if s.size == 0 {
		return nil
	}
	s.follow(old, true)
	return s.save().plan()
}

// startFromEarlier offers the list that is closest to the run's earlier schedule, if it has one.
func (s *search) startFromEarlier() {
	if a := s.annealers[0]; s.run.Earlier != nil {
		a.follow(s.ReadKnown(s.run.Earlier), s.waitingPays)
		s.offer(a.save())
	}
}
