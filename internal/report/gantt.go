package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/milp/internal/report/figure"
)

// WriteSVG draws a schedule by machine, or a front as a scatter plot.
func WriteSVG(w io.Writer, r Report) error {
	var picture *canvas
	if r.Front != nil {
		picture = drawFront(r)
	} else {
		picture = drawGantt(newChart(r), r.Instance.Title(), caption(r))
	}
	picture.addWarnings(r.Warnings)
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+picture.finish())
	return err
}

// The layout of the still Gantt chart, in pixels.
const (
	ganttWidth, rightMargin           = 1100, 36
	titleY, subtitleY, chartTop       = 24, 39, 58
	priceHeight                       = 90
	tickLabelY, legendY, footer       = 14, 36, 52 // below the last lane
	tickLength, tickCount             = 4, 13
	namePadding, widestName           = 24, 200
	nameMargin                        = 20          // less than the padding, so that a name that fits is not cut
	shortestName                      = 8           // characters
	allLanes, lowestLane, highestLane = 600, 20, 38 // lanes share the first height, within the other two
	barPadding, lowestLabelledBar     = 8, 11
)

// gantt is the still chart of the first plan.
type gantt struct {
	*canvas
	*chart
	time            scale
	top, laneHeight float64
}

func drawGantt(c *chart, title, subtitle string) *canvas {
	longest := shortestName
	for _, name := range c.Machines {
		longest = max(longest, utf8.RuneCountInString(name))
	}
	g := gantt{chart: c, top: chartTop, laneHeight: min(highestLane, max(lowestLane, allLanes/float64(len(c.Machines))))}
	g.time = scale{0, c.Axis.End, namePadding + min(widestName, float64(longest)*charWidth), ganttWidth - rightMargin}
	if len(c.Prices) > 0 {
		g.top += priceHeight + margin
	}
	bottom := g.top + g.laneHeight*float64(len(c.Machines))
	g.canvas = &canvas{width: ganttWidth, height: bottom + footer, title: "Schedule of " + title}
	g.printf(`<text x="%d" y="%d" font-size="16" font-weight="600" fill="%s">%s</text>`,
		margin, titleY, ink, escape(title))
	g.text(margin, subtitleY, "start", faintInk, subtitle)
	g.printf(`<pattern id="setup" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">` +
		`<rect width="2.5" height="5" fill="#fff"/></pattern>`)
	g.drawGrid(bottom)
	g.drawPrices()
	for _, b := range c.Plans[0] {
		g.drawBar(b)
	}
	g.drawDueDates()
	g.text(g.time.from, bottom+legendY, "start", faintInk, g.legend())
	return g.canvas
}

func (g gantt) drawGrid(bottom float64) {
	for lane, name := range g.Machines {
		y := g.top + g.laneHeight*float64(lane)
		g.line(g.time.from, y, g.time.to, y, gridColor)
		g.text(g.time.from-labelGap, y+g.laneHeight/2, "end", ink, fit(name, g.time.from-nameMargin))
	}
	g.line(g.time.from, bottom, g.time.to, bottom, faintInk)
	for _, t := range g.Axis.ticks(tickCount) {
		x := g.time.at(t.at)
		g.line(x, chartTop, x, bottom+tickLength, gridColor)
		g.text(x, bottom+tickLabelY, "middle", faintInk, t.label)
	}
}

func (g gantt) drawPrices() {
	if len(g.Prices) == 0 {
		return
	}
	price := scale{from: chartTop + priceHeight, to: chartTop + baselineDrop}
	for _, period := range g.Prices {
		price.low, price.high = min(price.low, period[2]), max(price.high, period[2])
	}
	if price.high == price.low {
		price.high = 1
	}
	var path strings.Builder
	fmt.Fprintf(&path, "M%.1f %.1f", g.time.from, price.at(0))
	for _, period := range g.Prices {
		fmt.Fprintf(&path, "V%.1fH%.1f", price.at(period[2]), g.time.at(period[1]))
	}
	g.printf(`<path d="%sV%.1fZ" fill="%s" fill-opacity=".14" stroke="%[3]s"/>`, path.String(), price.at(0), faintInk)
	g.text(g.time.from-labelGap, price.to, "end", faintInk, figure.Short(price.high))
	g.text(g.time.from-labelGap, (price.from+price.to)/2, "end", ink, "price")
	g.text(g.time.from-labelGap, price.from, "end", faintInk, figure.Short(price.low))
}

func (g gantt) drawBar(b bar) {
	paint := g.Colours[b.Job%len(g.Colours)]
	height := (g.laneHeight - barPadding) * (1 - b.Slowness)
	middle := g.top + g.laneHeight*(float64(b.Machine)+0.5)
	x, width := g.time.at(b.Start), max(1, g.time.at(b.End)-g.time.at(b.Start))
	if b.SetupTime > 0 {
		from, to := g.time.at(b.SetupStart), g.time.at(b.SetupStart+b.SetupTime)
		g.line(to, middle, x, middle, paint.Fill)
		g.rect(from, middle-height/2, to-from, height, `fill="`+paint.Fill+`"`)
		g.rect(from, middle-height/2, to-from, height, `fill="url(#setup)" fill-opacity=".75"`)
	}
	g.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s" stroke="#fff" stroke-width="%.1f">`+
		`<title>%s</title></rect>`, x, middle-height/2, width, height, paint.Fill, min(1, width/8), escape(g.Jobs[b.Job]))
	if label := fit(g.Jobs[b.Job], width-2); label != "" && height >= lowestLabelledBar {
		g.text(x+width/2, middle, "middle", paint.Ink, label)
	}
}

// drawDueDates marks each job's date or window above the lane in which the job ends.
func (g gantt) drawDueDates() {
	last := map[int]bar{}
	for _, b := range g.Plans[0] {
		if b.End >= last[b.Job].End {
			last[b.Job] = b
		}
	}
	for _, w := range g.Windows {
		b, ok := last[w.Job]
		if !ok || w.Earliest > g.Axis.End {
			continue
		}
		y, fill := g.top+g.laneHeight*float64(b.Machine), g.Colours[w.Job%len(g.Colours)].Fill
		until := g.Axis.End
		if w.Latest != nil {
			until = min(until, *w.Latest)
		}
		g.rect(g.time.at(w.Earliest), y+0.5, g.time.at(until)-g.time.at(w.Earliest), 2, `fill="`+fill+`"`)
		if w.Latest != nil && *w.Latest == until {
			g.printf(`<path d="M%.1f %.1fl4 -7h-8z" fill="%s" stroke="%s" stroke-width=".7"/>`, g.time.at(until), y+5, fill, ink)
		}
	}
}

func (g gantt) legend() string {
	parts := []string{g.Axis.Caption, "colour: job"}
	if slices.ContainsFunc(g.Plans[0], func(b bar) bool { return b.SetupTime > 0 }) {
		parts = append(parts, "stripes: setup")
	}
	if slices.ContainsFunc(g.Plans[0], func(b bar) bool { return b.Slowness > 0 }) {
		parts = append(parts, "thinner bar: slower speed")
	}
	if len(g.Windows) > 0 {
		parts = append(parts, "▼ due date, or the end of a delivery window")
	}
	if len(g.Prices) > 0 {
		parts = append(parts, "price per kWh")
	}
	return strings.Join(parts, "  ·  ")
}
