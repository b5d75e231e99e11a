package solve

import (
	"context"
	"fmt"
	"math"
	"time"

	"example.com/milp/heuristics"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
)

// translate states the instance for the prover, unless it is too large even in parts.
func (c *call) translate() (*cpmodel.Translation, error) {
	model := c.entry.Translate(c.inst)
	if model.Refusal != "" {
		return nil, refusal(model.Refusal)
	}
	if size := model.Size(); size > prover.MaxSize && model.InParts == nil {
		return nil, fmt.Errorf("%w: the method cp would need about %d clauses and takes at most %d; use auto or search",
			ErrTooLarge, size, prover.MaxSize)
	}
	return model, nil
}

func refusal(reason string) error {
	return BadOption("the method cp cannot take this instance: %s; use auto or search", reason)
}

func (c *call) proverSettings(ctx context.Context, threads int) prover.Settings {
	stopped := func() bool { return ctx.Err() != nil }
	return prover.Settings{Seed: c.Seed, Threads: threads, Repeatable: c.Iterations > 0, Stopped: stopped}
}

// proving carries schedules and bounds between the prover and the ledger.
type proving struct {
	solving
	prover *prover.Prover
	model  *cpmodel.Translation
	// read is the objective of the last schedule that the prover was given.
	read float64
	// spent is the time that it has had, and gained that time when it last bettered a bound or a schedule.
	spent, gained time.Duration
	// raised is how far it has raised the bound since another party last did.
	raised float64
	// assumed is the last bound that it was given.
	assumed float64
}

func (s solving) newProving(ctx context.Context, model *cpmodel.Translation, threads int) *proving {
	began, settings := time.Now(), s.proverSettings(ctx, threads)
	// Within the solvers' tolerance an exact proof is no harder. The margin is for the checker's rounding.
	if s.Gap > tolerance {
		settings.Gap = s.Gap * (1 - tolerance)
	}
	// Where a cost and a negative offset cancel, the objective has their rounding error.
	s.ledger.allowFor(min(1, -model.Offset))
	p := &proving{solving: s, prover: prover.New(&model.Model, settings), model: model, read: math.Inf(1)}
	p.spent = time.Since(began)
	return p
}

// startFromSearch enters the schedule of one iteration of search, but not its bound: the proof is the prover's own.
func (s solving) startFromSearch(ctx context.Context, threads int) error {
	run := heuristics.NewRun(heuristics.Settings{Seed: s.Seed, Threads: threads, Iterations: 1})
	err := s.searchMethod().Solve(ctx, s.inst, run)
	if schedule := run.Best().Schedule; schedule != nil {
		s.enter(schedule)
	}
	return err
}

func (s solving) enter(schedule problems.Schedule) {
	if entry, ok := s.ledger.verify(methodCP, schedule); ok {
		s.ledger.improve(entry)
	}
}

// runProver runs the prover alone. An iteration of the method cp is a round.
func (s solving) runProver(ctx context.Context, threads int) error {
	rounds := math.MaxInt
	if s.Method == methodCP && s.Iterations > 0 {
		rounds = s.Iterations
	}
	return await(ctx, func() error {
		model, err := s.translate()
		if err != nil {
			return err
		}
		if best, _ := s.ledger.state(); best == nil {
			s.fail(s.startFromSearch(ctx, threads))
		}
		if model.Size() > prover.MaxSize {
			return s.improveInParts(ctx, model, threads, rounds)
		}
		for p := s.newProving(ctx, model, threads); rounds > 0 && !p.finished(ctx); rounds-- {
			p.step(ctx)
		}
		return nil
	}, func() {})
}

// improveInParts is the method cp on an instance that is too large for one model. A round is a part.
func (s solving) improveInParts(ctx context.Context, model *cpmodel.Translation, threads, rounds int) error {
	// Checking a large schedule takes longer than solving a part of it, so it gets a twentieth of the time.
	const checkDivisor = 20
	s.ledger.note("the instance is too large for one model, so cp only improves a schedule in parts and proves nothing")
	best, _ := s.ledger.state()
	if best == nil {
		return nil
	}
	parts, err := model.InParts(best.schedule, s.proverSettings(ctx, threads))
	if err != nil {
		return refusal(err.Error())
	}
	for nextCheck := time.Now(); rounds > 0 && !s.over(ctx); rounds-- {
		parts.Step()
		if began := time.Now(); began.After(nextCheck) {
			s.enter(parts.Schedule())
			nextCheck = began.Add(checkDivisor * time.Since(began))
		}
	}
	s.enter(parts.Schedule())
	return nil
}

func (p *proving) finished(ctx context.Context) bool { return p.prover.Done() || p.over(ctx) }

// step runs one round from what the ledger holds, and enters what that finds.
func (p *proving) step(ctx context.Context) {
	began := time.Now()
	best, bound := p.ledger.state()
	if best != nil && best.Objective < p.read {
		p.read = best.Objective
		if solution, err := p.model.Read(best.schedule); err == nil {
			solution.Cost = best.Objective - p.model.Offset
			p.prover.Offer(solution)
		}
	}
	if bound != nil && *bound > p.prover.Bound()+p.model.Offset {
		p.raised, p.assumed = 0, *bound-p.model.Offset
		p.prover.Assume(p.assumed)
	}
	knownBest, knownBound := p.prover.Best(), p.prover.Bound()
	if !p.prover.Done() {
		p.prover.Step(p.affordable(ctx))
	}
	if found := p.prover.Best(); found != knownBest {
		p.enter(p.model.Write(found))
	}
	// Another party's bound must not come back as the prover's, higher by the offset's rounding error.
	if p.assumed == 0 || p.prover.Bound() > p.assumed || p.prover.Done() {
		p.enterBound()
	}
	p.spent += time.Since(began)
	p.raised += max(0, p.prover.Bound()-knownBound)
	if p.prover.Best() != knownBest || p.prover.Bound() > knownBound {
		p.gained = p.spent
	}
}

func (p *proving) enterBound() {
	bound, found := p.model.Bound(p.prover.Bound()), p.prover.Best()
	if _, known := p.ledger.state(); p.model.Caveat != "" && (known == nil || bound > *known) {
		p.ledger.note(p.model.Caveat)
	}
	p.ledger.prove(methodCP, bound)
	switch {
	case math.IsInf(bound, 1):
		p.ledger.proveInfeasible(methodCP, "no schedule keeps every rule: the prover has ruled out all of them")
	case found != nil && bound == found.Cost+p.model.Offset && math.Abs(bound) <= zero*p.model.Granularity:
		p.ledger.proveZero(methodCP)
	}
}

// affordable is the time left, as a multiple of the time that the prover has had.
func (p *proving) affordable(ctx context.Context) float64 {
	if p.Iterations > 0 {
		return math.Inf(1) // since the clock must not steer
	}
	return float64(timeLeft(ctx)) / float64(p.spent+1)
}

// gapClosed is the share of the others' gap that the prover has closed.
func (p *proving) gapClosed() float64 {
	if p.raised == 0 || p.prover.Best() == nil {
		return 0
	}
	return p.raised / (p.raised + p.prover.Best().Cost - p.prover.Bound())
}
