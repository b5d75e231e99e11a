package plaintext

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

// ByteOrderMark may start a file in any encoding of Unicode.
const ByteOrderMark = "\ufeff"

// FromWide returns data as UTF-8 if it is UTF-16 or UTF-32, and otherwise as it is.
func FromWide(data []byte) []byte {
	order, width := wideEncoding(data)
	if order == nil {
		return data
	}
	var runes []rune
	var units []uint16
	for ; len(data) >= width; data = data[width:] {
		if width == 2 {
			units = append(units, order.Uint16(data))
		} else {
			runes = append(runes, rune(order.Uint32(data)))
		}
	}
	runes = append(runes, utf16.Decode(units)...)
	if strings.Trim(string(data), endPadding) != "" { // half a character
		runes = append(runes, '\ufffd')
	}
	return []byte(string(runes))
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or UTF-16 by the zero half of its ASCII characters.
func wideEncoding(data []byte) (order binary.ByteOrder, width int) {
	head := string(data[:min(len(data), 4096)])
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"):
		return binary.LittleEndian, 4
	case strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return binary.BigEndian, 4
	case strings.HasPrefix(head, "\xff\xfe"):
		return binary.LittleEndian, 2
	case strings.HasPrefix(head, "\xfe\xff"), zeros[0] > len(head)/8+4*zeros[1]:
		return binary.BigEndian, 2
	case zeros[1] > len(head)/8+4*zeros[0]:
		return binary.LittleEndian, 2
	}
	return nil, 0
}

// endPadding follows the text of some files: DOS programs end one with Ctrl-Z, and others pad it with zeros.
const endPadding = "\x1a\x00"

// Normalize returns text with "\n" for every line end, and without a byte order mark or padding.
func Normalize(text string) string {
	text = strings.TrimRight(strings.TrimLeft(text, ByteOrderMark), endPadding)
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, ending, "\n")
	}
	return text
}
