package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/report/review"
)

// WriteSVG draws a schedule by machine, or a front as a scatter plot.
func WriteSVG(w io.Writer, r Report) error {
	var picture *canvas
	if r.Front != nil {
		picture = drawFront(r)
	} else {
		reviews, err := r.reviews()
		if err != nil {
			return err
		}
		picture = drawGantt(newChart(r.Plans, reviews), r.Instance.Title(), caption(r, reviews[0]))
		for _, text := range r.Plans[0].clashes() {
			picture.addParagraph(alarm, text)
		}
	}
	for _, text := range r.Warnings {
		picture.addParagraph(warning, "Warning: "+text)
	}
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+picture.finish())
	return err
}

// mostClashes are listed. The chart marks all.
const mostClashes = 100

// clashes describes the violations, under the numbers that the chart gives them.
func (p Plan) clashes() (texts []string) {
	for i, violation := range p.Violations[:min(len(p.Violations), mostClashes)] {
		texts = append(texts, fmt.Sprintf("✕%d %s", i+1, review.Describe(review.InFile(violation, p.FileRows))))
	}
	if more := len(p.Violations) - mostClashes; more > 0 {
		texts = append(texts, fmt.Sprintf("and %d more, which milp check lists", more))
	}
	return texts
}

// The layout of the still Gantt chart, in pixels.
const (
	ganttWidth, rightMargin           = 1100, 36
	titleY, subtitleY, chartTop       = 24, 39, 66
	curveHeight, curveGap             = 52, 16
	tickLabelY, legendY               = 14, 38 // below the last lane
	tickLength, tickCount             = 4, 13
	namePadding, widestName           = 24, 200
	nameMargin                        = 20          // less than the padding, so that a name that fits is not cut
	shortestName                      = 11          // characters
	allLanes, lowestLane, highestLane = 600, 24, 38 // lanes share the first height, within the other two
	barPadding, lowestLabelledBar     = 10, 11
	lateRule, pauseRule               = 3, 3 // thicknesses
)

// gantt is the still chart of the first plan.
type gantt struct {
	*canvas
	*chart
	time                    scale
	top, bottom, laneHeight float64
}

func drawGantt(c *chart, title, subtitle string) *canvas {
	longest := shortestName
	for _, lane := range c.Machines {
		longest = max(longest, utf8.RuneCountInString(lane.Name))
	}
	g := gantt{chart: c, laneHeight: min(highestLane, max(lowestLane, allLanes/float64(len(c.Machines))))}
	g.time = scale{
		c.Axis.Start, c.Axis.End, namePadding + min(widestName, float64(longest)*charWidth), ganttWidth - rightMargin,
	}
	g.top = chartTop + float64(len(c.Curves))*(curveHeight+curveGap)
	g.bottom = g.top + g.laneHeight*float64(len(c.Machines))
	g.canvas = &canvas{width: ganttWidth, height: g.bottom + legendY, title: "Schedule of " + title}
	g.printf(`<text x="%d" y="%d" font-size="16" font-weight="600" fill="%s">%s</text>`,
		margin, titleY, ink, escape(title))
	g.text(margin, subtitleY, "start", faintInk, subtitle)
	g.printf(`<pattern id="setup" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">` +
		`<rect width="2.5" height="5" fill="#fff"/></pattern>`)
	g.drawLanes()
	for i, curve := range c.Curves {
		g.drawCurve(curve, chartTop+float64(i)*(curveHeight+curveGap))
	}
	for _, b := range c.Plans[0] {
		g.drawBar(b)
	}
	for _, b := range c.Plans[0] {
		g.drawClash(b)
	}
	if c.Now > 0 && c.Now <= c.Axis.End {
		g.printf(`<path d="M%.1f %dV%.1f" stroke="%s" stroke-width="2"/>`, g.time.at(c.Now), chartTop-4, g.bottom, ink)
		g.text(g.time.at(c.Now), chartTop-11, "middle", ink, "now")
	}
	g.addParagraph(faintInk, strings.Join(c.legend(), "  ·  "))
	return g.canvas
}

func (g gantt) drawLanes() {
	for i, lane := range g.Machines {
		y := g.top + g.laneHeight*float64(i)
		for _, closed := range g.Calendars[lane.Calendar] {
			g.fill(closed, y, g.laneHeight, `fill="`+closedInk+`"`)
		}
		if lane.Name != "" || i == 0 || g.Machines[i-1].Name != "" {
			g.line(g.time.from, y, g.time.to, y, "#cfd4db")
			name := fitBothEnds(cmp.Or(lane.Name, "no machine"), g.time.from-nameMargin)
			g.text(g.time.from-labelGap, y+g.laneHeight/2, "end", ink, name)
		}
	}
	g.line(g.time.from, g.bottom, g.time.to, g.bottom, faintInk)
	for _, t := range g.Axis.ticks(tickCount) {
		x := g.time.at(t.at)
		g.line(x, chartTop, x, g.bottom+tickLength, "#cfd4db")
		g.text(x, g.bottom+tickLabelY, "middle", faintInk, t.label)
	}
}

func (g gantt) drawCurve(c curve, top float64) {
	value := scale{c.Low, c.High, top + curveHeight, top}
	var path strings.Builder
	fmt.Fprintf(&path, "M%.1f %.1f", g.time.at(c.Steps[0][0]), value.at(0))
	for _, step := range c.Steps {
		fmt.Fprintf(&path, "H%.1fV%.1f", g.time.at(step[0]), value.at(step[1]))
	}
	g.printf(`<path d="%sH%.1fV%.1fZ" fill="%s" fill-opacity=".14" stroke="%[4]s"/>`,
		path.String(), g.time.to, value.at(0), faintInk)
	g.text(g.time.from-labelGap, value.to+baselineDrop, "end", faintInk, figure.Short(c.High))
	g.text(g.time.from-labelGap, (value.from+value.to)/2, "end", ink, c.Name)
	g.text(g.time.from-labelGap, value.from-baselineDrop, "end", faintInk, figure.Short(c.Low))
	if c.Cap != nil {
		g.printf(`<path d="M%.1f %.1fH%.1f" stroke="%s" stroke-dasharray="6 3"/>`,
			g.time.from, value.at(*c.Cap), g.time.to, alarm)
		g.text(g.time.to+baselineDrop, value.at(*c.Cap), "start", alarm, "cap")
	}
}

func (g gantt) fill(s span, y, height float64, style string) {
	g.rect(g.time.at(s[0]), y, max(1, g.time.at(s[1])-g.time.at(s[0])), height, style)
}

func (g gantt) middle(b bar) float64 { return g.top + g.laneHeight*(float64(b.Machine)+0.5) }

func (g gantt) drawBar(b bar) {
	paint, name := g.Colours[b.Job%len(g.Colours)], g.Jobs[b.Job].label
	height, middle := (g.laneHeight-barPadding)*(1-b.Slowness), g.middle(b)
	if b.Half != 0 {
		height, middle = height/2, middle+float64(b.Half)*height/4
	}
	filled := `fill="` + paint.Fill + `"`
	if len(b.Setup) > 0 {
		g.line(g.time.at(b.Setup[0][0]), middle, g.time.at(b.Start), middle, paint.Fill)
	}
	for _, piece := range b.Setup {
		g.fill(piece, middle-height/2, height, filled)
		g.fill(piece, middle-height/2, height, `fill="url(#setup)" fill-opacity=".75"`)
	}
	pieces := []span{{b.Start, b.End}}
	if len(b.Pieces) > 0 {
		g.fill(pieces[0], middle-pauseRule/2.0, pauseRule, filled)
		pieces = b.Pieces
	}
	for _, piece := range pieces {
		x, width := g.time.at(piece[0]), max(1, g.time.at(piece[1])-g.time.at(piece[0]))
		g.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s stroke="#fff" stroke-width="%.1f">`+
			`<title>%s</title></rect>`, x, middle-height/2, width, height, filled, min(1, width/8), escape(name.Name))
		if text := name.fit(width - 2); text != "" && height >= lowestLabelledBar {
			g.text(x+width/2, middle, "middle", paint.Ink, text)
		}
		if b.Late {
			g.fill(piece, g.middle(b)+(g.laneHeight-barPadding)/2+0.5, lateRule, `fill="`+alarm+`"`)
		}
	}
}

func (g gantt) drawClash(b bar) {
	if len(b.Clashes) == 0 {
		return
	}
	top := g.middle(b) - g.laneHeight/2 + 2
	g.fill(span{min(b.Start, b.End), max(b.Start, b.End)}, top, g.laneHeight-4,
		`class="clash" fill="none" stroke="`+alarm+`" stroke-width="2.5"`)
	if b.Half > 0 {
		top += g.laneHeight - 4
	}
	g.printf(`<text x="%.1f" y="%.1f" fill="%s" font-weight="700" stroke="#fff" stroke-width="4" paint-order="stroke">`+
		`✕%d</text>`, g.time.at(b.Start), top+baselineDrop, alarm, b.Clashes[0])
}

// legend explains the marks that the first plan has, for the page too.
func (c *chart) legend() []string {
	parts := []string{c.Axis.Caption}
	add := func(text string, applies func(bar) bool) {
		if slices.ContainsFunc(c.Plans[0], applies) {
			parts = append(parts, text)
		}
	}
	add("stripes: setup", func(b bar) bool { return len(b.Setup) > 0 })
	if slices.ContainsFunc(c.Calendars, func(closed []span) bool { return len(closed) > 0 }) {
		parts = append(parts, "grey: closed")
	}
	add("thick line: paused", func(b bar) bool { return len(b.Pieces) > 0 })
	add("thin line: set up and waiting", func(b bar) bool {
		return len(b.Setup) > 0 && b.Setup[len(b.Setup)-1][1] < b.Start-facts.Rounding
	})
	add("thinner bar: slower speed", func(b bar) bool { return b.Slowness > 0 })
	add("red underline: late order", func(b bar) bool { return b.Late })
	add("red frame and ✕: a broken rule", func(b bar) bool { return len(b.Clashes) > 0 })
	for _, curve := range c.Curves {
		parts = append(parts, curve.Name+": "+curve.Unit)
	}
	return parts
}
