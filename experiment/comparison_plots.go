package experiment

import (
	"math"
	"slices"

	"example.com/milp/experiment/internal/plots"
)

const (
	mostPanels     = 12   // four rows, which fit a page
	shortestProof  = 1e-6 // seconds, so that ratios of times are finite
	earliestMoment = 1e-3 // seconds: a logarithmic axis has no 0
	// Lines go on past their last step, so that it can be seen.
	profileOverhang, leastOverhang, timeOverhang = 1.05, 0.01, 1.2
)

func (s comparison) plots() []namedPlot {
	quality := s.profile("Performance profile", "percent from the reference", 0, func(c instanceRuns, e *entry) float64 {
		return 100 * s.measure.shortfall(meanOf(e.values), c.reference)
	})
	list := []namedPlot{{"profile", []plots.Panel{quality}}}
	const proofTitle = "Performance profile of the time to a proof"
	proofs := s.profile(proofTitle, "multiple of the quickest method's time", 1, func(c instanceRuns, e *entry) float64 {
		quickest := math.Inf(1)
		for _, other := range c.entries {
			quickest = min(quickest, other.proofTime())
		}
		return e.proofTime() / quickest
	})
	if slices.ContainsFunc(proofs.Series, func(series plots.Series) bool { return slices.Max(series.Y) > 0 }) {
		proofs.LogX = true
		list = append(list, namedPlot{"profile-time", []plots.Panel{proofs}})
	}
	if s.measure == objective {
		list = append(list, namedPlot{"convergence", s.convergence()})
	}
	return list
}

// proofTime is infinite unless every run ended in a proof.
func (e *entry) proofTime() float64 {
	if countOf(e.outcomes, isProven) < len(e.outcomes) {
		return math.Inf(1)
	}
	return max(shortestProof, meanOf(column(e.outcomes, secondsOf)))
}

// profile is Dolan and Moré's: the share of a contender's instances on which its score is at most x.
func (s comparison) profile(title, xLabel string, least float64, score func(instanceRuns, *entry) float64) plots.Panel {
	panel := plots.Panel{Title: title, XLabel: xLabel, YLabel: "share of instances", Steps: true, YRange: [2]float64{0, 1}}
	farthest := least
	for _, name := range s.contenders {
		var scores []float64
		for _, c := range s.instances {
			if e := c.entries[name]; e != nil {
				scores = append(scores, score(c, e))
			}
		}
		entered := float64(len(scores))
		scores = slices.DeleteFunc(scores, func(x float64) bool { return known(x) == nil })
		slices.Sort(scores)
		series := plots.Series{Name: name, X: []float64{least}, Y: []float64{0}}
		for i, x := range scores {
			series.X, series.Y, farthest = append(series.X, x), append(series.Y, float64(i+1)/entered), max(farthest, x)
		}
		panel.Series = append(panel.Series, series)
	}
	for i, series := range panel.Series {
		panel.Series[i].X = append(series.X, profileOverhang*farthest+leastOverhang)
		panel.Series[i].Y = append(series.Y, slices.Max(series.Y))
	}
	return panel
}

// convergence draws, for some instances across the campaign, the mean over seeds of the best so far.
func (s comparison) convergence() []plots.Panel {
	var panels []plots.Panel
	shown := min(mostPanels, len(s.instances))
	for i := range shown {
		c := s.instances[i*len(s.instances)/shown]
		panel := plots.Panel{Title: c.name, XLabel: "seconds", YLabel: "objective", Steps: true, LogX: true}
		longest := 0.0
		for _, e := range c.entries {
			longest = max(longest, slices.Max(column(e.outcomes, secondsOf)))
		}
		for _, name := range s.contenders {
			series := plots.Series{Name: name}
			if e := c.entries[name]; e != nil {
				series.X, series.Y = e.progress(timeOverhang * longest)
			}
			panel.Series = append(panel.Series, series)
		}
		panels = append(panels, panel)
	}
	return panels
}

// progress is NaN until every run has a schedule.
func (e *entry) progress(until float64) (times, means []float64) {
	times = []float64{until}
	for _, outcome := range e.outcomes {
		times = append(times, outcome.Seconds)
		for _, moment := range outcome.Trace {
			times = append(times, moment.Seconds)
		}
	}
	slices.Sort(times)
	for i, t := range times {
		sum := 0.0
		for _, outcome := range e.outcomes {
			sum += bestAt(outcome, t)
		}
		times[i], means = max(t, earliestMoment), append(means, sum/float64(len(e.outcomes)))
	}
	return times, means
}

func bestAt(outcome Outcome, seconds float64) float64 {
	if seconds >= outcome.Seconds {
		return orNaN(outcome.Objective)
	}
	best := math.NaN()
	for _, moment := range outcome.Trace {
		if moment.Seconds <= seconds {
			best = orNaN(moment.Objective)
		}
	}
	return best
}
