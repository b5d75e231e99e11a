package lpfile

import (
	"bytes"
	"errors"
	"fmt"

	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// A condition is an indicator as read, before its variable has been declared binary.
type condition struct {
	row, line int
	variable  model.Var
	value     float64
}

// readCondition takes what has been read of a row for the "y = 1" before an arrow.
func (r *reader) readCondition(bounds limits) error {
	c, terms := condition{row: r.model.NumRows(), line: r.lines.Number(), value: bounds.lower}, 0
	plain := bounds.lower == bounds.upper && (c.value == 0 || c.value == 1) && r.sum.Expr().Constant() == 0
	for v, coefficient := range r.sum.Expr().Terms() {
		c.variable, terms, plain = v, terms+1, plain && coefficient == 1
	}
	if !plain || terms != 1 {
		return errors.New("expected a binary variable, = and 0 or 1 before ->")
	}
	r.conditions = append(r.conditions, c)
	r.next()
	return nil
}

// addLogic adds the indicators and the sets, once the variables' domains are known.
func (r *reader) addLogic() error {
	for _, c := range r.conditions {
		if !r.model.Domain(c.variable).IsBinary() {
			return fmt.Errorf("line %d: the indicator's variable %.60q is not binary", c.line, r.model.VarName(c.variable))
		}
		r.model.SetIndicator(c.row, portable.Condition(c.variable, c.value))
	}
	r.warnings = append(r.warnings, r.sets.AddTo(r.model)...)
	return r.model.Err()
}

// readSetItem reads the head of a set, "name: S1::" or "S1::", or one of its members, "x:2".
func (r *reader) readSetItem() error {
	if r.kind != labelToken {
		return r.expected("a set such as s: S1:: x:1 y:2")
	}
	var name []byte
	label := bytes.Clone(r.text)
	r.next()
	if r.kind == labelToken {
		name, label = label, bytes.Clone(r.text)
		r.next()
	}
	if name == nil && string(r.text) != ":" {
		return r.readMember(label)
	}
	if string(r.text) != ":" {
		return r.expected("S1:: or S2:: after the name of a set")
	}
	if err := r.sets.Open(label, name); err != nil {
		return err
	}
	r.next()
	return nil
}

func (r *reader) readMember(name []byte) error {
	if _, known := r.names.Find(name); !known && r.rule == endAtOperator && bytes.ContainsRune(name, '-') {
		return fmt.Errorf("%s is no variable of the model", textio.Quote(name))
	}
	sign := r.readSign()
	weight, err := r.number()
	if err != nil {
		return err
	}
	v, err := r.variableNamed(name)
	if err == nil {
		err = r.sets.Add(v.Index(), name, sign*weight)
	}
	if err == nil {
		r.next()
	}
	return err
}
