package report

import (
	"encoding/xml"
	"fmt"
	"strings"
	"unicode/utf8"
)

// The colours of all that is not data.
const (
	ink       = "#1c2430"
	faintInk  = "#566070"
	gridColor = "#dfe3e8"
	accent    = "#0072B2"
	warning   = "#D55E00"
	alarm     = "#C1121F"
	closedInk = "#e4e7ec"
)

// The measures of 12 px text, in pixels.
const (
	charWidth, lineHeight = 6.8, 16 // the width is generous
	baselineDrop          = 4       // from the middle of a line
	margin, labelGap      = 16, 8   // beside the picture's edge, and between a label and its axis
)

// canvas writes SVG. Users' text enters only through escape.
type canvas struct {
	strings.Builder
	width, height float64
	title         string
}

// addParagraph writes below the picture, which grows by its lines.
func (c *canvas) addParagraph(fill, text string) {
	room, line := int((c.width-2*margin)/charWidth), ""
	for word := range strings.SplitSeq(text, " ") {
		if utf8.RuneCountInString(line+word) >= room {
			c.text(margin, c.height, "start", fill, line)
			line, c.height = "", c.height+lineHeight
		}
		line += word + " "
	}
	c.text(margin, c.height, "start", fill, strings.TrimSpace(line))
	c.height += lineHeight
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c *canvas) rect(x, y, width, height float64, style string) {
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>`, x, y, width, height, style)
}

func (c *canvas) line(x1, y1, x2, y2 float64, stroke string) {
	c.printf(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s"/>`, x1, y1, x2, y2, stroke)
}

// text writes a label centred on y. anchor is start, middle or end.
func (c *canvas) text(x, y float64, anchor, fill, content string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`,
		x, y+baselineDrop, anchor, fill, escape(content))
}

func (c *canvas) finish() string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %[1]f %[2]f" `+
		`role="img" aria-label="%s" font-family="system-ui, 'Segoe UI', 'Noto Sans', Helvetica, Arial, sans-serif" `+
		`font-size="12">
<rect width="%.1[1]f" height="%.1[2]f" fill="#fff"/>
%[4]s</svg>
`, c.width, c.height, escape(c.title), c.String())
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}

// scale maps values to pixels.
type scale struct {
	low, high, from, to float64
}

func (s scale) at(value float64) float64 { return s.from + (value-s.low)/(s.high-s.low)*(s.to-s.from) }
