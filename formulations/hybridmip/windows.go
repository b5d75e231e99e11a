package hybridmip

import (
	"math"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// windows limit when each job leaves each stage, and so every big-M. They hold
// for all sequences that cost at most a cutoff, under their earliest cheapest timing.
type windows struct {
	// arrival, earliest and latest are indexed by stage and job.
	arrival, earliest, latest [][]hybriddata.Ticks
}

func newWindows(shop *hybriddata.Shop, cutoff float64) windows {
	heads := shop.Heads()
	w := windows{arrival: heads, earliest: shop.Heads()[1:], latest: shop.Rows()[1:]}
	alone := heads[len(shop.Stages)]
	const roundoff = 1e-9
	spare := cutoff * (1 + roundoff)
	for j, job := range shop.Jobs {
		spare -= job.Cost(max(job.Due, alone[j]))
	}
	// reach is how far from its best end a job can be, at a weight, with all the others at theirs.
	reach := func(weight float64) hybriddata.Ticks {
		if weight == 0 {
			return shop.Horizon
		}
		return hybriddata.Ticks(math.Min(max(0, spare)/weight, float64(shop.Horizon)))
	}
	for j, job := range shop.Jobs {
		last := &w.earliest[job.LastStage][j]
		*last = max(*last, job.Due-reach(job.EarlinessWeight))
		latest := max(job.Due, alone[j]) + reach(job.TardinessWeight)
		for s := job.LastStage; s >= 0; s-- {
			w.latest[s][j] = min(latest, shop.Stages[s].Horizon)
			latest -= shop.Stages[s].Least[j]
		}
	}
	return w
}

// canFollow reports whether a job can come after another on a machine and take busy there.
func (w windows) canFollow(s, before, job int, busy hybriddata.Ticks) bool {
	return w.earliestStart(s, before, job)+busy <= w.latest[s][job]
}

// earliestStart is when a job's setup can begin after another job, or after NoJob.
func (w windows) earliestStart(s, before, job int) hybriddata.Ticks {
	if before == hybriddata.NoJob {
		return w.arrival[s][job]
	}
	return max(w.arrival[s][job], w.earliest[s][before])
}
