// Package textio holds what the readers and writers of model files have in
// common: lines, numbers, limits and buffered output.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"example.com/milp/internal/files/plaintext"
)

// The limits on a model file.
const (
	MaxFileBytes = 1<<31 - 2 // which also keeps every count within 32 bits
	MaxLineBytes = 64 << 20
	MaxNameBytes = 1024
	MaxItems     = 50_000_000 // variables, and rows
)

// ErrTooLarge reports a file above MaxFileBytes.
var ErrTooLarge = errors.New("the file is larger than the limit of 2 GiB")

// CheckNew refuses to add a variable or row to count others if that would pass a limit.
func CheckNew(what string, name []byte, count int) error {
	switch {
	case len(name) > MaxNameBytes:
		return fmt.Errorf("the name of a %s is longer than the limit of %d bytes", what, MaxNameBytes)
	case count >= MaxItems:
		return fmt.Errorf("the model has more than the limit of %d %ss", MaxItems, what)
	case bytes.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the name %s holds a control character", Quote(name))
	}
	return nil
}

// Lines reads a file line by line, within the limits.
type Lines struct {
	scanner *bufio.Scanner
	line    []byte
	number  int
	err     error
}

// NewLines returns a Lines that stands before the first line of text.
func NewLines(text Text) *Lines { return &Lines{scanner: newScanner(rewound(text.SectionReader))} }

// Number returns the number of the current line, counted from 1.
func (l *Lines) Number() int { return l.number }

// Next returns the next line, valid until the next call. It returns false at the end or on an error.
func (l *Lines) Next() ([]byte, bool) {
	l.line = nil
	if l.err != nil {
		return nil, false
	}
	more := l.scanner.Scan()
	// The error is tested first because the scanner delivers the half line before a failed read.
	l.err = l.scanner.Err()
	if errors.Is(l.err, bufio.ErrTooLong) {
		l.err = fmt.Errorf("line %d is longer than the limit of %d MiB", l.number+1, MaxLineBytes>>20)
	}
	if !more || l.err != nil {
		return nil, false
	}
	l.line = l.scanner.Bytes()
	l.number++
	if l.number == 1 {
		l.line = bytes.TrimPrefix(l.line, []byte(plaintext.ByteOrderMark))
	}
	return l.line, true
}

// Err returns the error that ended the reading, if any.
func (l *Lines) Err() error { return l.err }

// Locate adds the line's number and its text around a byte offset to cause.
// A failure to read takes precedence, since it is why the file seemed to end.
func (l *Lines) Locate(cause error, offset int) error {
	const reach = 100
	switch {
	case l.err != nil:
		return l.err
	case l.number == 0:
		return errors.New("the file is empty")
	case l.line == nil:
		return fmt.Errorf("line %d: %w", l.number, cause)
	}
	from, to := max(offset-reach, 0), min(offset+reach, len(l.line))
	excerpt := strings.TrimSpace(strings.Map(printable, string(l.line[from:to])))
	if from > 0 {
		excerpt = "…" + excerpt
	}
	if to < len(l.line) {
		excerpt += "…"
	}
	return fmt.Errorf("line %d: %w\n    %s", l.number, cause, excerpt)
}

// printable keeps a file's bytes from acting on the terminal that shows an error.
func printable(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.IsGraphic(r):
		return r
	}
	return unicode.ReplacementChar
}

// Quote returns a word of a file, quoted and shortened for a message.
func Quote(word []byte) string { return fmt.Sprintf("%.60q", string(word)) }
