// Package dialect says what each program means where the LP and MPS formats are ambiguous.
package dialect

import (
	"bytes"
	"fmt"
	"strings"
)

// A Dialect is one program's reading of the formats. The zero value stands for an unknown program.
type Dialect struct {
	Name string
	// Stated says that the user named the dialect, so that following it is no guess.
	Stated bool
	// signatures are how the comments start by which the program's files are known.
	signatures []string

	// SpacedTokens: in LP, blanks part all tokens, and a name may hold operators.
	SpacedTokens bool
	// FreeKeepsUpper: in LP, "x free" removes only the lower bound.
	FreeKeepsUpper bool
	// PlusConstant: in MPS, the objective's right-hand side is the constant, and not minus the constant.
	PlusConstant bool
	// MinimizedConstant: in MPS, that right-hand side changes its sign when the objective is maximised.
	MinimizedConstant bool
	// UnboundedMarkers: in MPS, a column between integer markers has no upper bound of 1 by default.
	UnboundedMarkers bool
	// IntegerSC: in MPS, an SC bound leaves a column between integer markers integer.
	IntegerSC bool
}

var dialects = []Dialect{
	{Name: "cbc", FreeKeepsUpper: true},
	{Name: "cplex", signatures: []string{"ENCODING="}, IntegerSC: true},
	{Name: "glpk", signatures: []string{"Non-zeros:  "}, PlusConstant: true},
	{
		Name: "gurobi", SpacedTokens: true, IntegerSC: true,
		signatures: []string{"LP format - for model browsing", "Signature: 0x", "Note: variable lower bounds are 0"},
	},
	{Name: "highs", signatures: []string{"File written by HiGHS"}, SpacedTokens: true},
	{
		Name: "lp_solve", signatures: []string{"<meta creator='lp_solve"},
		PlusConstant: true, MinimizedConstant: true, UnboundedMarkers: true, IntegerSC: true,
	},
	{Name: "scip", signatures: []string{"SCIP STATISTICS"}, SpacedTokens: true, IntegerSC: true},
}

// Named returns the dialect that a user asks for, or the unknown one for "".
func Named(name string) (Dialect, error) {
	if name == "" {
		return Dialect{}, nil
	}
	var names []string
	for _, d := range dialects {
		if strings.EqualFold(name, d.Name) || strings.EqualFold(name, strings.ReplaceAll(d.Name, "_", "")) {
			d.Stated = true
			return d, nil
		}
		names = append(names, d.Name)
	}
	return Dialect{}, fmt.Errorf("unknown --dialect %q; expected one of %s", name, strings.Join(names, ", "))
}

// Recognize makes an unknown dialect that of the program which writes the given comment, if one does.
func (d *Dialect) Recognize(comment []byte) {
	comment = bytes.TrimSpace(comment)
	for _, known := range dialects {
		for _, signature := range known.signatures {
			if d.Name == "" && bytes.HasPrefix(comment, []byte(signature)) {
				*d = known
			}
		}
	}
}
