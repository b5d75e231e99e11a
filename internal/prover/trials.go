package prover

import "math"

// trials raises the bound by refuting rising limits. The work of a refutation grows about
// exponentially with its limit, so the trials also forecast what the whole proof would take.
type trials struct {
	// limit is that of the trial under way, if running, and step how far above the bound the next one lies.
	limit, step float64
	running     bool
	// began is the team's work when the trial began, and patience the work at which its limit is lowered.
	began, patience float64
	refuted         []trial
}

type trial struct{ limit, work float64 }

// logWork counts all trivial trials alike. The jump from those to the first real search says nothing of what follows.
func (t trial) logWork() float64 { return math.Log(max(t.work, leastTrialWork)) }

func (p *Prover) nextTrial() float64 {
	step := max(p.trials.step, p.network.Granularity*stepMargin, p.best.Cost*costNoise)
	return min(p.snap(p.bound+step), p.target())
}

// lastTrial reports whether a trial would be the whole proof.
func (p *Prover) lastTrial() bool {
	if p.trials.running {
		return p.trials.limit >= p.target()
	}
	return p.nextTrial() >= p.target()
}

// raise runs a round of the trial under way, or of the next. It needs a solution to aim below.
func (p *Prover) raise() {
	t, team := &p.trials, &p.raising
	switch {
	case !t.running || t.limit < p.bound:
		lastWork := float64(leastTrialWork)
		if len(t.refuted) == 0 {
			t.step = (p.best.Cost - p.bound) * firstTrialShare
		} else {
			lastWork = max(lastWork, t.refuted[len(t.refuted)-1].work)
		}
		t.running, t.limit, t.began, t.patience = true, p.nextTrial(), team.work, team.work+trialPatience*lastWork
	case team.work > t.patience:
		// What was learned under the higher limit still holds.
		t.step = (t.limit - p.bound) / 2
		t.limit, t.patience = min(t.limit, p.nextTrial()), team.work+(team.work-t.began)/2
	}
	t.limit = min(t.limit, p.target())
	team.work += p.round(team, t.limit, (*solver).advance)
	if p.refuted < t.limit {
		return
	}
	work := team.work - t.began
	t.running, t.refuted = false, append(t.refuted, trial{t.limit, work})
	t.step = max(t.step, p.network.Granularity/2)
	if rate := t.rate(); work < leastTrialWork || rate == 0 {
		t.step *= blindStepGrowth
	} else {
		t.step = min(max(math.Log(trialGrowth)/rate, t.step/2), 2*t.step)
	}
}

// rate is the growth of the logarithm of the work with the limit, fitted to the last trials, or 0 if unknown.
func (t *trials) rate() float64 {
	last := t.refuted[max(0, len(t.refuted)-trialsRemembered):]
	if len(last) < 2 || last[len(last)-1].work < leastTrialWork {
		return 0
	}
	var limit, logWork, covariance, variance float64
	for _, trial := range last {
		limit, logWork = limit+trial.limit/float64(len(last)), logWork+trial.logWork()/float64(len(last))
	}
	for _, trial := range last {
		covariance += (trial.limit - limit) * (trial.logWork() - logWork)
		variance += (trial.limit - limit) * (trial.limit - limit)
	}
	if covariance <= 0 {
		return 0
	}
	return covariance / variance
}

// forecast estimates the work of the whole proof. It is infinite while the trials say too little.
func (p *Prover) forecast() float64 {
	t := &p.trials
	rate := t.rate()
	if rate == 0 {
		return math.Inf(1)
	}
	last := t.refuted[len(t.refuted)-1]
	if t.running && p.raising.work-t.began > last.work*math.Exp(rate*(t.limit-last.limit)) {
		last = trial{t.limit, p.raising.work - t.began}
	}
	return last.work * math.Exp(rate*(p.target()-last.limit))
}
