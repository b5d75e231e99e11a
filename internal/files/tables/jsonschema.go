package tables

import (
	"encoding/json"
	"io"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
)

// node is a JSON Schema, of draft 7, which editors support best.
type node struct {
	Dialect          string          `json:"$schema,omitempty"`
	Title            string          `json:"title,omitempty"`
	Description      string          `json:"description,omitempty"`
	Type             any             `json:"type,omitempty"`
	Const            any             `json:"const,omitempty"`
	Enum             []string        `json:"enum,omitempty"`
	Default          any             `json:"default,omitempty"`
	Minimum          *float64        `json:"minimum,omitempty"`
	ExclusiveMinimum *float64        `json:"exclusiveMinimum,omitempty"`
	Maximum          *float64        `json:"maximum,omitempty"`
	MinItems         int             `json:"minItems,omitempty"`
	Items            *node           `json:"items,omitempty"`
	Required         []string        `json:"required,omitempty"`
	Additional       *bool           `json:"additionalProperties,omitempty"`
	Examples         []string        `json:"examples,omitempty"`
	Patterned        map[string]node `json:"patternProperties,omitempty"`
	Properties       map[string]node `json:"properties,omitempty"`
}

// WriteJSONSchema describes a problem's JSON files to an editor.
func WriteJSONSchema(w io.Writer, entry catalog.Entry) error {
	s := schema.Of(entry.New())
	root := objectNode(s.Settings)
	root.Dialect = "http://json-schema.org/draft-07/schema#"
	root.Title, root.Description = "milp instance: "+entry.Name, entry.Summary
	root.Properties["$schema"] = node{Type: "string", Description: "Where an editor finds this schema."}
	root.Properties[formatSetting] = node{Const: formatVersion, Description: "The version of the file format."}
	root.Properties[problemSetting] = node{Const: entry.Name, Description: "The problem that this is an instance of."}
	root.Required = append(root.Required, problemSetting)
	for _, table := range s.Tables {
		list := node{Type: "array", Description: table.Doc, Items: new(objectNode(table.Columns))}
		if table.Carries {
			list.Items.Patterned = map[string]node{"^" + textMark: {
				Type: []string{"string", "number"}, Description: "A column of your own, which goes along to the plan's lists.",
			}}
		}
		if table.Required {
			list.MinItems, root.Required = 1, append(root.Required, table.Name)
		}
		root.Properties[table.Name] = list
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(root)
}

func objectNode(fields []schema.Field) node {
	object := node{Type: "object", Additional: new(false), Properties: map[string]node{}}
	for _, field := range fields {
		object.Properties[field.Name] = fieldNode(field)
		if field.Required {
			object.Required = append(object.Required, field.Name)
		}
	}
	return object
}

func fieldNode(field schema.Field) node {
	types := [...]any{
		schema.Text: []string{"string", "number"}, schema.Integer: "integer", schema.Number: "number",
		schema.Boolean: "boolean",
	}
	n := node{
		Type: types[field.Kind], Description: field.Doc, Enum: field.Choices,
		Minimum: field.Min, ExclusiveMinimum: field.Above, Maximum: field.Max,
	}
	switch number, isNumber := numeral.Plain(field.Default); {
	case field.Default == "":
	case field.Kind == schema.Boolean:
		n.Default = field.Default == "true"
	case isNumber && field.Kind != schema.Text:
		n.Default = number
	default:
		n.Default = field.Default
	}
	switch field.Unit {
	case schema.Moment:
		n.Type, n.Examples = []string{"number", "string"}, []string{"2026-03-02 06:00", "2026-03-02T06:00:00+01:00"}
		n.Description += " It takes a number of time units after the start, " + takes(field) + "."
	case schema.TimeOfDay:
		n.Type, n.Examples = "string", []string{"06:00", "24:00"}
	}
	return n
}
