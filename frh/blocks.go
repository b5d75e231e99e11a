package frh

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// A Block is a group of variables that are decided together, such as the
// binaries of one period. No variable is in two blocks.
type Block []model.Var

// ByOrder splits the integer variables of m, in column order, into count blocks
// of nearly equal size, or into fewer if there are not that many.
func ByOrder(m *model.Model, count int) []Block {
	vars := discrete(m)
	blocks := make([]Block, min(max(count, 1), len(vars)))
	for i := range blocks {
		blocks[i] = slices.Clip(vars[i*len(vars)/len(blocks) : (i+1)*len(vars)/len(blocks)])
	}
	return blocks
}

// ByPattern groups the integer variables of m by what a regular expression
// finds in their names: its first group, or else the whole match. For example,
// `(\d+)\)$` groups setup(3,7) by its last subscript. Blocks are in numeric order
// if all that is found are numbers, and otherwise in order of appearance.
// Variables that do not match are in no block; it is an error if none matches.
func ByPattern(m *model.Model, pattern string) ([]Block, error) {
	expression, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("%w: the pattern of the blocks: %w", backends.ErrBadOption, err)
	}
	vars := discrete(m)
	var keys []string
	members := map[string]Block{}
	for _, v := range vars {
		match := expression.FindStringSubmatch(m.VarName(v))
		if match == nil {
			continue
		}
		key := match[min(1, len(match)-1)]
		if members[key] == nil {
			keys = append(keys, key)
		}
		members[key] = append(members[key], v)
	}
	if len(keys) == 0 && len(vars) > 0 {
		return nil, fmt.Errorf("%w: the pattern %s matches no integer variable; the first is called %s",
			backends.ErrBadOption, pattern, m.VarName(vars[0]))
	}
	if !slices.ContainsFunc(keys, func(key string) bool { return math.IsNaN(number(key)) }) {
		slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
	}
	blocks := make([]Block, len(keys))
	for i, key := range keys {
		blocks[i] = members[key]
	}
	return blocks, nil
}

func number(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func discrete(m *model.Model) []model.Var {
	var vars []model.Var
	for index, kind := range m.Arrays().Kind {
		if kind != model.KindContinuous {
			vars = append(vars, m.VarAt(index))
		}
	}
	return vars
}

func validate(m *model.Model, blocks []Block) error {
	home := make([]int, m.NumVars()) // the block of each variable, counted from 1
	for index, block := range blocks {
		for _, v := range block {
			if v.Index() < 0 || m.VarAt(v.Index()) != v {
				return fmt.Errorf("%w: block %d holds a variable that is not of this model", backends.ErrBadOption, index)
			}
			if other := home[v.Index()] - 1; other >= 0 && other != index {
				return fmt.Errorf("%w: %s is in the blocks %d and %d", backends.ErrBadOption, m.VarName(v), other, index)
			}
			home[v.Index()] = index + 1
		}
	}
	return nil
}
