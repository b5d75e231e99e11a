package jsonout

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
)

// Object builds a JSON object whose members keep their order. The zero value is empty.
type Object struct {
	text []byte
	err  error
	// quoted saves time: a front can hold a hundred thousand rows of the same few names.
	quoted map[string][]byte
}

// Add adds a member whose value is a string, a number or a bool.
func (o *Object) Add(name string, value any) {
	o.key(name)
	switch value := value.(type) {
	case string:
		o.quote(value)
	case float64:
		if math.IsNaN(value) || math.IsInf(value, 0) {
			o.err = fmt.Errorf("%s is %v, which JSON cannot hold", name, value)
		}
		o.text = append(o.text, numeral.Format(value)...)
	default:
		o.text = fmt.Append(o.text, value)
	}
}

// AddFields adds those fields of a struct that are present, and are not empty text.
func (o *Object) AddFields(fields []schema.Field, row reflect.Value) {
	for _, field := range fields {
		if value, present := field.Value(row); present && value != "" {
			o.Add(field.Name, value)
		}
	}
}

// AddTable adds a slice of structs as a list of objects, unless it is empty.
func (o *Object) AddTable(name string, columns []schema.Field, rows reflect.Value) {
	o.AddRows(name, rows, func(row reflect.Value) { o.AddFields(columns, row) })
}

// AddRows is AddTable with a function that adds a row's members.
func (o *Object) AddRows(name string, rows reflect.Value, addMembers func(row reflect.Value)) {
	if rows.Len() == 0 {
		return
	}
	o.key(name)
	o.text = append(o.text, '[')
	for _, row := range rows.Seq2() {
		o.text = append(o.text, '{')
		addMembers(row)
		o.text = append(o.text, '}', ',')
	}
	o.text[len(o.text)-1] = ']'
}

// Embed adds the members that Marshal gives a struct.
func (o *Object) Embed(v any) {
	text, err := Marshal(v)
	o.err = cmp.Or(o.err, err)
	if len(text) > len("{}") {
		o.separate()
		o.text = append(o.text, text[1:len(text)-1]...)
	}
}

// JSON gives the object's text.
func (o *Object) JSON() (json.RawMessage, error) {
	return slices.Concat([]byte("{"), o.text, []byte("}")), o.err
}

func (o *Object) separate() {
	if len(o.text) > 0 && o.text[len(o.text)-1] != '{' {
		o.text = append(o.text, ',')
	}
}

func (o *Object) key(name string) {
	o.separate()
	o.quote(name)
	o.text = append(o.text, ':')
}

func (o *Object) quote(text string) {
	if o.quoted == nil {
		o.quoted = map[string][]byte{}
	}
	if o.quoted[text] == nil {
		o.quoted[text], _ = Marshal(text) // a string always encodes
	}
	o.text = append(o.text, o.quoted[text]...)
}
