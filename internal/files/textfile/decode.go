package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"example.com/milp/internal/files/plaintext"
)

// Decode turns a file into UTF-8 with "\n" line endings. Unicode is recognised;
// anything else is read in the named encoding, or else in the likeliest code
// page, and the note then says which.
func Decode(data []byte, named string) (text, note string, err error) {
	var chosen encoding.Encoding
	if named != "" {
		chosen, err = lookUp(named)
		if err != nil {
			return "", "", err
		}
	}
	data = plaintext.FromWide(data)
	switch {
	case utf8.Valid(data):
		chosen = nil
	case chosen == unicode.UTF8, bytes.HasPrefix(data, []byte(plaintext.ByteOrderMark)), chosen == nil && mostlyUTF8(data):
		return "", "", fmt.Errorf(
			"line %d has a byte that is not UTF-8, as the rest is; mend it, or name a code page with --encoding",
			firstInvalidLine(data))
	case chosen == nil && bytes.IndexByte(data, 0) < 0:
		chosen, note, err = guessCodePage(data)
		if err != nil {
			return "", "", err
		}
	}
	if chosen != nil {
		data, err = chosen.NewDecoder().Bytes(data)
		if err != nil {
			return "", "", fmt.Errorf("cannot decode the text: %w", err)
		}
	}
	text = plaintext.Normalize(string(data))
	if strings.IndexByte(text, 0) >= 0 || !utf8.ValidString(text) {
		return "", "", errors.New("it holds binary data, expected text or an .xlsx workbook")
	}
	return text, note, nil
}

func lookUp(name string) (encoding.Encoding, error) {
	if found, err := htmlindex.Get(name); err == nil {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf(
		"unknown --encoding %q; expected a name such as utf-8, windows-1252, windows-1256, cp850 or shift_jis", name)
}

// mostlyUTF8 tells a damaged UTF-8 file from a code page, in which few bytes
// pair up by chance.
func mostlyUTF8(data []byte) bool {
	valid, invalid := 0, 0
	for _, r := range string(data) {
		if r == utf8.RuneError {
			invalid++
		} else if r >= utf8.RuneSelf {
			valid++
		}
	}
	return valid > 2*invalid
}

func firstInvalidLine(data []byte) int {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			break
		}
	}
	return number
}
