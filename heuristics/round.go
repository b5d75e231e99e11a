package heuristics

import "time"

const (
	// Each round ends at roundGrowth times the time of the one before, so the last has most of the budget.
	roundGrowth = 4
	// leastFirstRound, in seconds, is too short for anyone to interrupt. The first round is under roundGrowth times it.
	leastFirstRound = 0.5
)

// Round is a part of a run's budget. A method that converges as each round ends, rather than
// only as the budget does, has a good schedule whenever it is interrupted.
type Round struct {
	// Began, Now and Ends are in seconds of the run, or in shares of its iterations where those are limited.
	Began, Now, Ends float64
}

// Progress runs from 0 to 1 over the round.
func (r Round) Progress() float64 {
	if r.Now >= r.Ends {
		return 1
	}
	return (r.Now - r.Began) / (r.Ends - r.Began)
}

// Left is what remains of the round.
func (r Round) Left() float64 { return r.Ends - r.Now }

// Round gives the round that a turn is in. Rounds grow, and the last ends with the time limit.
// An iteration limit is one round, so that the run repeats.
func (r *Run) Round(turn int) Round {
	if r.Iterations > 0 {
		return Round{Now: r.Spent(turn), Ends: 1}
	}
	return roundAt(time.Since(r.started).Seconds(), r.deadline.Sub(r.started).Seconds(), !r.deadline.IsZero())
}

func roundAt(now, limit float64, limited bool) Round {
	round := Round{Now: now, Ends: leastFirstRound}
	if limited {
		round.Now, round.Ends = min(now, limit), limit
		for round.Ends >= roundGrowth*leastFirstRound {
			round.Ends /= roundGrowth
		}
	}
	for round.Now > round.Ends {
		round.Began, round.Ends = round.Ends, roundGrowth*round.Ends
	}
	return round
}
