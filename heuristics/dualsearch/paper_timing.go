package dualsearch

import (
	"math"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
)

// geneTimer times a chromosome, which the paper does not describe. Every step
// starts as early as it can, and then early jobs wait where that makes none late.
type geneTimer struct {
	*dualdata.Dispatcher
	shop *dualdata.Shop
	// The latest start of the next step in each job, on each machine and with each worker.
	jobLimit, machineLimit, workerLimit []float64
}

func newGeneTimer(shop *dualdata.Shop) *geneTimer {
	return &geneTimer{
		Dispatcher: shop.NewDispatcher(), shop: shop, jobLimit: make([]float64, len(shop.Jobs)),
		machineLimit: make([]float64, len(shop.Machines)), workerLimit: make([]float64, len(shop.Workers)),
	}
}

func (t *geneTimer) cost(c chromosome) float64 {
	copy(t.Modes, c.modes)
	clear(t.Holds)
	t.Dispatch(c.order)
	early := false
	for j, end := range t.Ends {
		early = early || end < t.shop.Jobs[j].Earliest
	}
	if early && t.shop.WindowWeight > 0 {
		t.holdEarlyJobs(c.order)
		t.Dispatch(c.order)
	}
	return t.Cost()
}

// holdEarlyJobs goes backward to find how late each job may end.
func (t *geneTimer) holdEarlyJobs(order []int) {
	horizon := t.Makespan
	if t.shop.WindowWeight > t.shop.MakespanWeight() {
		horizon = math.Inf(1) // earliness costs more than a longer makespan
	}
	for _, limits := range [][]float64{t.jobLimit, t.machineLimit, t.workerLimit} {
		for i := range limits {
			limits[i] = horizon
		}
	}
	for _, step := range slices.Backward(order) {
		j, mode := t.shop.Steps[step].Job, t.shop.Steps[step].Modes[t.Modes[step]]
		end := min(t.jobLimit[j], t.machineLimit[mode.Machine])
		if mode.Worker != dualdata.NoWorker {
			end = min(end, t.workerLimit[mode.Worker])
		}
		if job := &t.shop.Jobs[j]; step == job.End-1 {
			for _, after := range job.After {
				end = min(end, t.jobLimit[after])
			}
			end = min(end, max(job.Latest, t.Ends[j]))
			t.Holds[j] = min(end, job.Earliest)
		}
		t.jobLimit[j], t.machineLimit[mode.Machine] = end-mode.Time, end-mode.Time
		if mode.Worker != dualdata.NoWorker {
			t.workerLimit[mode.Worker] = end - mode.Time
		}
	}
}
