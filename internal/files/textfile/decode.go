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
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Decode turns a file into UTF-8 with "\n" line endings. Unicode is recognised;
// anything else is read in the named encoding, or else in the likeliest code
// page, and the note then says which.
func Decode(data []byte, named string) (text, note string, err error) {
	var chosen encoding.Encoding
	if named != "" {
		if chosen, err = lookUp(named); err != nil {
			return "", "", err
		}
	}
	switch wide := wideEncoding(data); {
	case wide != nil:
		chosen = wide
	case utf8.Valid(data):
		chosen = nil
	case chosen == unicode.UTF8, bytes.HasPrefix(data, []byte(byteOrderMark)), chosen == nil && mostlyUTF8(data):
		return "", "", fmt.Errorf("line %d has a byte that is not UTF-8, as the rest is; mend it, or name a code page with --encoding", firstInvalidLine(data))
	case chosen == nil && bytes.IndexByte(data, 0) < 0:
		if chosen, note, err = guessCodePage(data); err != nil {
			return "", "", err
		}
	}
	if chosen != nil {
		if data, err = chosen.NewDecoder().Bytes(data); err != nil {
			return "", "", fmt.Errorf("cannot decode the text: %w", err)
		}
	}
	// DOS programs end a file with Ctrl-Z, and some pad it with zeros.
	text = strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), "\x1a\x00")
	if strings.IndexByte(text, 0) >= 0 || !utf8.ValidString(text) {
		return "", "", errors.New("it holds binary data, expected text or an .xlsx workbook")
	}
	return unixLines(text), note, nil
}

func unixLines(text string) string {
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, ending, "\n")
	}
	return text
}

func lookUp(name string) (encoding.Encoding, error) {
	if found, err := htmlindex.Get(name); err == nil {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("unknown --encoding %q; expected a name such as utf-8, windows-1252, windows-1256, cp850 or shift_jis", name)
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or UTF-16 by the
// zero half of its ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4096)])
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xfe\xff"), zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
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
		if number++; !utf8.Valid(line) {
			break
		}
	}
	return number
}
