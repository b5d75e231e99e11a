package schema

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"
)

// Parameters describes the struct of a method's parameters. Unlike CheckSettings it refuses no field: an
// exported one without a name goes by its own in snake case, and a remark tells of each that is not heeded.
func Parameters(t reflect.Type) (fields []Field, remarks []string) {
	tagged := map[string]bool{}
	for member := range t.Fields() {
		tagged[tagName(member)] = true
	}
	for member := range t.Fields() {
		given := tagName(member)
		embedsStruct := member.Anonymous && member.Type.Kind() == reflect.Struct
		if given == "-" || given == "" && !member.IsExported() && !embedsStruct {
			continue
		}
		field := settingOf(member, cmp.Or(given, snakeCase(member.Name)))
		err := checkType(member)
		switch _, repeated := Find(fields, field.Name); {
		case err != nil:
		case repeated, given == "" && tagged[field.Name]:
			err = fmt.Errorf("another field has the name %q", field.Name)
		case given == "" && field.Default != "" && field.Set(reflect.New(t).Elem(), field.Default) != nil:
			err = errors.New("its default is not " + field.Expected())
		}
		if err != nil {
			remarks = append(remarks, fmt.Sprintf("the field %s is no parameter and stays zero: %v", member.Name, err))
			continue
		}
		if err := checkLimits(member); err != nil {
			remarks = append(remarks, fmt.Sprintf("a limit of the field %s is ignored: %v", member.Name, err))
		}
		fields = append(fields, field)
	}
	return fields, remarks
}

// A word begins at a capital after a small letter or a digit, and at the last capital of a run such as "LPTime".
var (
	afterSmall    = regexp.MustCompile(`([\p{Ll}\d])(\p{Lu})`)
	afterCapitals = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)
)

func snakeCase(name string) string {
	return strings.ToLower(afterSmall.ReplaceAllString(afterCapitals.ReplaceAllString(name, "${1}_$2"), "${1}_$2"))
}
