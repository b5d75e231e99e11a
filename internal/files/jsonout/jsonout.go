// Package jsonout writes JSON for people to read: a table's row to a line, and
// users' text unescaped.
package jsonout

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
)

// longestLine is the longest object or array that stays on one line.
const longestLine = 400

// Marshal is json.Marshal without the escapes meant for HTML.
func Marshal(v any) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(v)
	return bytes.TrimSpace(buffer.Bytes()), err
}

// Write indents v, but keeps each short object or array of plain values on one line.
func Write(w io.Writer, v any) error {
	compact, err := Marshal(v)
	if err != nil {
		return err
	}
	var out []byte
	depth, inline := 0, false
	newline := func() { out = append(append(out, '\n'), strings.Repeat(" ", depth)...) }
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; {
		case c == '"':
			end := stringEnd(compact, i)
			out, i = append(out, compact[i:end+1]...), end
		case c == '{' || c == '[':
			out, inline = append(out, c), isShortLeaf(compact[i+1:])
			if !inline {
				depth++
				newline()
			}
		case c == '}' || c == ']':
			if !inline {
				depth--
				newline()
			}
			out, inline = append(out, c), false
		case c == ':' || c == ',' && inline:
			out = append(out, c, ' ')
		case c == ',':
			out = append(out, c)
			newline()
		default:
			out = append(out, c)
		}
	}
	_, err = w.Write(append(out, '\n'))
	return err
}

func stringEnd(text []byte, quote int) int {
	end := quote + 1
	for ; text[end] != '"'; end++ {
		if text[end] == '\\' {
			end++
		}
	}
	return end
}

// isShortLeaf reports whether the container whose content starts text closes soon and holds no other.
func isShortLeaf(text []byte) bool {
	for i := 0; i < longestLine; i++ {
		switch text[i] {
		case '"':
			i = stringEnd(text, i)
		case '{', '[':
			return false
		case '}', ']':
			return true
		}
	}
	return false
}
