package portable

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/milp/model/internal/dialect"
)

// maxCommentBytes keeps a line within the 255 bytes that the strictest readers take.
const maxCommentBytes = 240

// Comment turns text into whole lines that begin with a format's comment mark. No character
// of it can end a comment, and no line is taken for another program's signature.
func Comment(mark, text string) (lines []string) {
	for line := range strings.Lines(strings.ToValidUTF8(text, "?")) {
		line = strings.TrimRight(strings.Map(blankIfControl, line), " ")
		for more := true; more; more = line != "" {
			end := min(len(line), maxCommentBytes)
			for end < len(line) && !utf8.RuneStart(line[end]) {
				end--
			}
			lines = append(lines, strings.TrimRight(mark+" "+unsigned(line[:end]), " "))
			line = line[end:]
		}
	}
	return lines
}

func blankIfControl(r rune) rune {
	if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
		return ' '
	}
	return r
}

func unsigned(line string) string {
	var writer dialect.Dialect
	writer.Recognize([]byte(line))
	if writer.Name != "" {
		return "> " + line
	}
	return line
}
