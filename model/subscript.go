package model

import (
	"fmt"
	"reflect"
)

// Name returns a name with subscripts of any type, for wherever a name is taken:
// Name("start", "J2", 3) is "start(J2,3)". A struct or an array gives one subscript for each
// of its parts, unless it has a String method. Give a pointer such a method, or it may print as an address.
func Name(family string, subscripts ...any) string {
	text := []byte(family)
	for _, subscript := range subscripts {
		text = appendSubscript(text, reflect.ValueOf(subscript))
	}
	if len(text) == len(family) {
		return family
	}
	text[len(family)] = '('
	return string(append(text, ')'))
}

// appendSubscript appends each part of a subscript after a comma.
func appendSubscript(dst []byte, subscript reflect.Value) []byte {
	switch kind := subscript.Kind(); {
	case kind == reflect.Invalid:
		return append(dst, ",nil"...)
	case subscript.Type().Implements(reflect.TypeFor[fmt.Stringer]()):
	case kind == reflect.Interface:
		return appendSubscript(dst, subscript.Elem())
	case kind == reflect.Struct:
		// Only by its address can the String method of an unexported field be called.
		whole := reflect.New(subscript.Type()).Elem()
		whole.Set(subscript)
		for _, field := range whole.Fields() {
			dst = appendSubscript(dst, reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem())
		}
		return dst
	case kind == reflect.Array:
		for i := range subscript.Len() {
			dst = appendSubscript(dst, subscript.Index(i))
		}
		return dst
	}
	return fmt.Append(append(dst, ','), subscript)
}
