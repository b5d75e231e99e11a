package mpsfile

import (
	"bytes"
	"unicode/utf8"
)

// Where the six fields of fixed MPS start and end, counted from 0.
var (
	fieldStarts = [...]int{1, 4, 14, 24, 39, 49}
	fieldEnds   = [...]int{3, 12, 22, 36, 47, 61}
)

// maxFields is one more than any line may have, which is enough to tell that it has too many.
const maxFields = 7

// splitFree appends the words of a line to fields.
func splitFree(fields [][]byte, line []byte) [][]byte {
	for at := 0; at < len(line) && len(fields) < maxFields; at++ {
		if isBlank(line[at]) {
			continue
		}
		start := at
		for at < len(line) && !isBlank(line[at]) {
			at++
		}
		fields = append(fields, line[start:at])
	}
	return fields
}

func isBlank(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\f') }

// splitFixed appends the fields that are not blank, or returns false if the line has text between fields.
// Columns count bytes, or else characters, as in a file that came from a code page.
func splitFixed(fields [][]byte, line []byte) ([][]byte, bool) {
	line = bytes.TrimRight(line, " ")
	if len(line) > utf8.UTFMax*fieldEnds[len(fieldEnds)-1] || bytes.IndexByte(line, '\t') >= 0 {
		return nil, false
	}
	byBytes, ok := splitColumns(fields, line, func(column int) int { return min(column, len(line)) })
	if ok {
		return byBytes, true
	}
	return splitColumns(fields, line, func(column int) (at int) {
		for range column {
			_, size := utf8.DecodeRune(line[at:])
			at += size
		}
		return at
	})
}

func splitColumns(fields [][]byte, line []byte, offset func(column int) int) ([][]byte, bool) {
	gapStart := 0
	for i := range fieldStarts {
		start, end := offset(fieldStarts[i]), offset(fieldEnds[i])
		if len(bytes.TrimLeft(line[gapStart:start], " ")) > 0 {
			return nil, false
		}
		if field := bytes.Trim(line[start:end], " "); len(field) > 0 {
			fields = append(fields, field)
		}
		gapStart = end
	}
	return fields, gapStart == len(line)
}

// withoutComment drops the fields from one that starts with "$", which may stand where a row's name would.
func withoutComment(fields [][]byte) [][]byte {
	for i := 2; i < len(fields); i++ {
		if fields[i][0] == '$' {
			return fields[:i]
		}
	}
	return fields
}
