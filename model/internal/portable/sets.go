package portable

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/milp/model"
	"example.com/milp/model/internal/textio"
)

// Sets collects the special ordered sets of a file, and checks each member as it comes, while its line is known.
type Sets struct {
	list []statedSet
	// The members and weights of the last set.
	members map[int]bool
	weights map[float64]bool
}

type statedSet struct {
	name    string
	second  bool // of type 2
	tied    bool // two weights are equal
	columns []int
	weights []float64
}

// Open starts a set whose type is given as S1 or S2.
func (s *Sets) Open(setType, name []byte) error {
	code := strings.ToUpper(string(setType))
	if code != "S1" && code != "S2" {
		return fmt.Errorf("expected the type of set S1 or S2, found %s", textio.Quote(setType))
	}
	if err := textio.CheckNew("set", name, len(s.list)); err != nil {
		return err
	}
	s.list = append(s.list, statedSet{name: string(name), second: code == "S2"})
	s.members, s.weights = map[int]bool{}, map[float64]bool{}
	return nil
}

// NextWeight is the weight of a member that states none: its place in the set.
func (s *Sets) NextWeight() float64 { return float64(len(s.members) + 1) }

// Add adds a member to the last set.
func (s *Sets) Add(column int, name []byte, weight float64) error {
	if len(s.list) == 0 {
		return errors.New("expected S1 or S2 to start a set")
	}
	set := &s.list[len(s.list)-1]
	switch {
	case s.members[column]:
		return fmt.Errorf("%s comes twice in the set", textio.Quote(name))
	case math.IsInf(weight, 0):
		return fmt.Errorf("the weight of %s is infinite", textio.Quote(name))
	case s.weights[weight] && set.second:
		return fmt.Errorf("%s has the weight of an earlier member, so the set has no order", textio.Quote(name))
	}
	set.tied = set.tied || s.weights[weight]
	set.columns, set.weights = append(set.columns, column), append(set.weights, weight)
	s.members[column], s.weights[weight] = true, true
	return nil
}

// AddTo adds the sets to a model, and says what it ignored.
func (s *Sets) AddTo(m *model.Model) (warnings []string) {
	for _, set := range s.list {
		vars, add := make([]model.Var, len(set.columns)), m.AddSOS1
		for i, column := range set.columns {
			vars[i] = m.VarAt(column)
		}
		if set.second {
			add = m.AddSOS2
		}
		if set.tied {
			set.weights = nil
		}
		added := add(vars, set.weights...).Named(set.name)
		if set.tied && warnings == nil {
			warnings = append(warnings, fmt.Sprintf("set %.60q and any SOS1 like it has equal weights, so its members "+
				"were numbered in order instead, which allows the same points", added.Name()))
		}
	}
	return warnings
}

// Condition returns the condition that a binary variable has a value, 0 or 1.
func Condition(v model.Var, value float64) model.Expr {
	if value == 0 {
		return v.Not()
	}
	return v.Expr()
}
