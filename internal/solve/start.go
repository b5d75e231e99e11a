package solve

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"time"

	"example.com/milp/heuristics"
)

const (
	// startDivisor leaves two thirds of the time to the method that the start serves.
	startDivisor = 3
	// startPrefix gives the start an entry of its own in the ledger, also when auto runs the same heuristic.
	startPrefix = "the start by "
)

func (s source) isStart() bool { return strings.HasPrefix(string(s), startPrefix) }

// chooseStartAndMethod is chooseMethod, with the heuristic that StartWith names running first.
func (c *call) chooseStartAndMethod(ctx context.Context) (party, error) {
	if c.StartWith == "" {
		return c.chooseMethod(ctx)
	}
	if c.Method != MethodAuto && c.Method != methodExact && c.Method != methodCP {
		return nil, BadOption("a start with %s serves the methods auto, exact and cp, not %s", c.StartWith, c.Method)
	}
	start, err := c.findStart()
	if err != nil {
		return nil, err
	}
	method, err := c.chooseMethod(ctx)
	return func(ctx context.Context) error {
		c.runStart(ctx, start)
		if c.over(ctx) {
			return nil
		}
		err := method(ctx)
		if best, _ := c.ledger.state(); errors.Is(err, ErrTooLarge) && (best != nil || c.isFront()) {
			c.ledger.note(fmt.Sprintf("the answer is that of %s: %v", c.StartWith, err))
			return nil
		}
		return err
	}, err
}

// findStart finds the heuristic, and takes the parameters that it knows away from the method.
func (c *call) findStart() (*heuristics.Method, error) {
	var choices []string
	for _, method := range c.entry.AllMethods(nil) {
		choices = append(choices, method.Name)
	}
	if name := c.StartWith; name == MethodAuto || name == methodExact || name == methodCP {
		return nil, BadOption("a start needs a heuristic, not %s; expected one of %s", name, strings.Join(choices, ", "))
	}
	start, _, err := c.findHeuristic(c.StartWith, choices)
	if err != nil {
		return nil, err
	}
	c.startParams, c.Params = map[string]string{}, maps.Clone(c.Params)
	for _, param := range start.Params {
		if value, given := c.Params[param.Name]; given {
			c.startParams[param.Name] = value
			delete(c.Params, param.Name)
		}
	}
	if err := start.CheckParams(c.startParams); err != nil {
		return nil, OptionError{err}
	}
	return start, nil
}

func (c *call) runStart(ctx context.Context, start *heuristics.Method) {
	began, from := time.Now(), source(startPrefix+start.Name)
	c.within(ctx, c.startTime(timeLeft(ctx)), func(ctx context.Context) error {
		return c.goal.runHeuristic(ctx, start, c.Threads, from)
	})
	switch best, _ := c.ledger.state(); {
	case best != nil && best.from == from:
		c.ledger.note(fmt.Sprintf("%s gave a start of %.10g in %.2g s", start.Name, best.Objective, secondsSince(began)))
	case best == nil && !c.isFront() && !c.over(ctx):
		c.ledger.note(fmt.Sprintf("%s found no schedule in its share of the time, so there was no start", start.Name))
	}
}

// startTime is the most that the start may take. The papers' methods usually end sooner, by their own counts.
func (c *call) startTime(budget time.Duration) time.Duration {
	if c.Method != methodExact {
		return budget / startDivisor
	}
	_, plan, err := c.chooseFormulation(c.goal.shape())
	switch {
	case errors.Is(err, ErrTooLarge):
		return budget
	case c.StartWith == methodSearch && c.Iterations == 0: // which would use all that it is given
		return headStart(plan, budget)
	}
	return budget / startDivisor
}

func (c *call) isFront() bool {
	_, single := c.goal.(solving)
	return !single
}
