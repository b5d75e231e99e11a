// Package conflict explains why a model is infeasible, by naming a few of its
// rows and bounds that cannot hold together. It works with any back end, for
// linear and mixed-integer models alike.
package conflict

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/milp/backends"
)

// ErrFeasible means that there is no conflict to find.
var ErrFeasible = errors.New("the model is feasible")

// A Conflict is a list of rows, sets and bounds that no point satisfies. That a
// variable is integer is taken as given, and so are the domains of binary and
// semi-continuous variables.
type Conflict struct {
	Rows   []Row   `json:"rows"`
	Sets   []Row   `json:"sets,omitempty"` // special ordered sets
	Bounds []Bound `json:"bounds"`
	// Irreducible says that dropping any one member resolves the conflict.
	// The model may have other conflicts besides.
	Irreducible bool `json:"irreducible"`
	// Integer says that the conflict was found to depend on integrality: the
	// linear relaxation of the model is feasible.
	Integer bool                `json:"integer"`
	Stop    backends.StopReason `json:"stop_reason"`
}

// A Row is a row of the model, or a special ordered set.
type Row struct {
	Index int    `json:"index"`
	Name  string `json:"name"`
	Text  string `json:"text"` // such as "x + 2 y <= 5", shortened if long
}

// A Bound is one bound of a variable.
type Bound struct {
	Index int     `json:"index"` // of the variable
	Name  string  `json:"name"`
	Upper bool    `json:"upper"`
	Value float64 `json:"value"`
}

// String returns the bound as in "x <= 5".
func (b Bound) String() string {
	if b.Upper {
		return fmt.Sprintf("%s <= %v", b.Name, b.Value)
	}
	return fmt.Sprintf("%s >= %v", b.Name, b.Value)
}

// String describes the conflict for a person, one member to a line.
func (c *Conflict) String() string {
	lines := []string{"These cannot all hold"}
	if c.Integer {
		lines[0] += " in whole numbers"
	}
	if c.Irreducible {
		lines[0] += "; without any one of them, the rest can:"
	} else {
		lines[0] += "; some of them may be blameless:"
	}
	for _, row := range slices.Concat(c.Rows, c.Sets) {
		lines = append(lines, fmt.Sprintf("  %s: %s", row.Name, row.Text))
	}
	for _, bound := range c.Bounds {
		lines = append(lines, "  bound: "+bound.String())
	}
	return strings.Join(lines, "\n")
}
