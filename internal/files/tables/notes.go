package tables

import (
	"fmt"
	"strings"

	"example.com/milp/problems"
)

// mostListed bounds the items that one note names.
const mostListed = 20

// note tells how a file was read, where that is not in doubt.
func (r *reader) note(file, format string, args ...any) {
	text := file + ": " + fmt.Sprintf(format, args...)
	r.source.Notes = append(r.source.Notes, text)
	if r.Warn != nil {
		r.Warn(text)
	}
}

// warn tells what was ignored or guessed. With Strict it ends the load, once all has been read.
func (r *reader) warn(file, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if r.Strict {
		r.warnings = append(r.warnings, problems.Fault{File: file, Message: "refused by --strict: " + message})
		return
	}
	r.note(file, "%s", message)
	r.source.Warnings = append(r.source.Warnings, file+": "+message)
}

// listed joins the first several items, and counts the rest.
func listed[T any](items []T) string {
	var texts []string
	for _, item := range items[:min(len(items), mostListed)] {
		texts = append(texts, fmt.Sprint(item))
	}
	if len(items) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), len(items)-mostListed)
	}
	return strings.Join(texts, ", ")
}
