package experiment

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"example.com/milp"
	"example.com/milp/experiment/internal/program"
	"example.com/milp/heuristics"
	"example.com/milp/problems"
)

// startUpAllowance is how long past its time limit a program may take, for an interpreter to start.
const startUpAllowance = 2 * time.Second

// runProgram runs someone's own program and checks what it prints.
func (g goal) runProgram(ctx context.Context, inst Instance, command string, options milp.Options) (Outcome, error) {
	folder, err := os.MkdirTemp("", "milp-external-")
	if err != nil {
		return Outcome{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	asJSON, limit := filepath.Join(folder, "instance.json"), cmp.Or(options.TimeLimit, milp.DefaultTimeLimit)
	if err := milp.Save(asJSON, inst.Data); err != nil {
		return Outcome{}, err
	}
	words, err := program.Split(command, strings.NewReplacer(
		"{instance}", cmp.Or(inst.Path, asJSON), "{json}", asJSON,
		"{seed}", strconv.FormatUint(options.Seed, 10), "{time_limit}", strconv.FormatFloat(limit.Seconds(), 'f', -1, 64),
	))
	if err != nil {
		return Outcome{}, usageError{err}
	}
	ctx, cancel := context.WithTimeout(ctx, limit+startUpAllowance)
	defer cancel()
	started := time.Now()
	output, err := program.Output(ctx, words)
	outcome := Outcome{Status: milp.Unknown, StopReason: milp.Finished, Seconds: time.Since(started).Seconds()}
	switch {
	case errors.Is(err, program.ErrCannotStart):
		return outcome, usageError{err}
	case ctx.Err() != nil:
		return outcome, fmt.Errorf("the program was stopped %v past its time limit of %v", startUpAllowance, limit)
	case err != nil && !json.Valid(output):
		return outcome, err
	}
	checker := outputChecker{inst: inst.Data, scratch: filepath.Join(folder, "result.json"), outcome: &outcome}
	if g.pareto {
		err = checker.checkFront(output)
	} else {
		err = checker.checkResult(output)
	}
	return outcome, err
}

// outputChecker fills an outcome from a program's output.
type outputChecker struct {
	inst    problems.Instance
	scratch string
	outcome *Outcome
}

func (c outputChecker) checkResult(output []byte) error {
	var claim struct {
		Status    milp.Status
		Objective *float64
		Schedule  []json.RawMessage
	}
	if err := json.Unmarshal(output, &claim); err != nil {
		return fmt.Errorf("the program printed no result in JSON: %w", err)
	}
	if len(claim.Schedule) == 0 && (claim.Status == milp.Infeasible || claim.Status == milp.Unknown) {
		c.outcome.Status = claim.Status
		return nil
	}
	evaluation, err := c.evaluate(output)
	if err != nil {
		return err
	}
	cost := evaluation.Objective
	c.outcome.Status, c.outcome.Objective, c.outcome.StandardError = milp.Feasible, &cost, evaluation.StandardError
	if claim.Status == milp.Optimal {
		c.outcome.Status = milp.Optimal
	}
	// A simulated objective is the program's own estimate, and may differ.
	if claim.Objective != nil && evaluation.StandardError == 0 && math.Abs(*claim.Objective-cost) > tolerance(cost) {
		fault := fmt.Sprintf("claims the objective %.10g, but its schedule costs %.10g", *claim.Objective, cost)
		c.outcome.Faults = append(c.outcome.Faults, fault)
	}
	return nil
}

func (c outputChecker) checkFront(output []byte) error {
	var claim struct{ Front []json.RawMessage }
	if err := json.Unmarshal(output, &claim); err != nil || claim.Front == nil {
		return errors.Join(errors.New(`the program printed no JSON with a "front" of results`), err)
	}
	var archive heuristics.Archive[struct{}]
	for i, point := range claim.Front {
		evaluation, err := c.evaluate(point)
		if err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
		archive.Offer(evaluation.Terms["makespan"], evaluation.Terms["energy_cost"], func() struct{} { return struct{}{} })
	}
	for _, point := range archive.Points() {
		c.outcome.Status, c.outcome.Front = milp.Feasible, append(c.outcome.Front, [2]float64{point.First, point.Second})
	}
	return nil
}

func (c outputChecker) evaluate(result []byte) (problems.Evaluation, error) {
	if err := os.WriteFile(c.scratch, result, 0o600); err != nil {
		return problems.Evaluation{}, err
	}
	schedule, err := milp.LoadSchedule(c.scratch, c.inst, milp.LoadOptions{})
	if err != nil {
		// As text: the fault is the program's, not that of the user's data.
		return problems.Evaluation{}, errors.New(strings.ReplaceAll(err.Error(), c.scratch, "the program's output"))
	}
	evaluation := c.inst.Check(schedule)
	if !evaluation.Valid() {
		return evaluation, fmt.Errorf("%w: %s", milp.ErrInvalidSchedule, evaluation.Violations[0].Message)
	}
	return evaluation, nil
}
