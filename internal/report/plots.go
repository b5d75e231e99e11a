package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/report/figure"
)

// The layout of plots, in pixels.
const (
	plotLeft, plotRight, plotTop, plotBottom = 76, 20, 30, 44 // the margins
	labelInset, legendEntry                  = 12, 130
	xTickCount, yTickCount                   = 9, 6
	convergenceWidth, convergenceHeight      = 640, 250
	frontWidth, frontHeight                  = 900, 340
	emptyWidth, emptyHeight                  = 640, 60
)

// plot is a canvas with two numeric axes that hold the given values.
type plot struct {
	*canvas
	x, y scale
}

func newPlot(width, height float64, xLabel, yLabel string, xs, ys []float64) plot {
	p := plot{
		canvas: &canvas{width: width, height: height, title: yLabel + " against " + xLabel},
		x:      around(xs, plotLeft, width-plotRight), y: around(ys, height-plotBottom, plotTop),
	}
	for _, t := range numberTicks(p.x.low, p.x.high, xTickCount) {
		p.line(p.x.at(t.at), p.y.from, p.x.at(t.at), p.y.to, gridColor)
		p.text(p.x.at(t.at), p.y.from+labelInset, "middle", faintInk, t.label)
	}
	for _, t := range numberTicks(p.y.low, p.y.high, yTickCount) {
		p.line(p.x.from, p.y.at(t.at), p.x.to, p.y.at(t.at), gridColor)
		p.text(p.x.from-labelGap, p.y.at(t.at), "end", faintInk, t.label)
	}
	p.text((p.x.from+p.x.to)/2, height-labelInset, "middle", ink, xLabel)
	p.text(labelGap, labelInset, "start", ink, yLabel)
	return p
}

func around(values []float64, from, to float64) scale {
	low, high := slices.Min(values), slices.Max(values)
	const parts, leastShare = 25, 1e-5 // the room beside the values: a part of their range, or of their size
	room := cmp.Or(max((high-low)/parts, leastShare*math.Abs(high)), 1)
	return scale{low - room, high + room, from, to}
}

// steps draws a value that holds until the next.
func (p plot) steps(xs, ys []float64, style string) {
	if len(xs) == 0 {
		return
	}
	var path strings.Builder
	fmt.Fprintf(&path, "M%.1f %.1f", p.x.at(xs[0]), p.y.at(ys[0]))
	for i := range xs {
		fmt.Fprintf(&path, "H%.1fV%.1f", p.x.at(xs[i]), p.y.at(ys[i]))
	}
	p.printf(`<path d="%s" fill="none" %s/>`, path.String(), style)
}

// drawConvergence gives "" for a run with nothing to show.
func drawConvergence(plan Plan) string {
	series := func(value func(Moment) *float64) (xs, ys []float64) {
		for _, moment := range plan.Trace {
			if y := value(moment); y != nil {
				xs, ys = append(xs, moment.Seconds), append(ys, *y)
			}
		}
		if len(xs) > 0 {
			xs, ys = append(xs, max(plan.Seconds, xs[len(xs)-1])), append(ys, ys[len(ys)-1])
		}
		return xs, ys
	}
	foundAt, objectives := series(func(m Moment) *float64 { return m.Objective })
	provenAt, bounds := series(func(m Moment) *float64 { return m.Bound })
	all := slices.Concat(objectives, bounds)
	if len(objectives) == 0 || slices.Min(all) == slices.Max(all) {
		return ""
	}
	p := newPlot(convergenceWidth, convergenceHeight, "seconds", "objective", append([]float64{0}, foundAt...), all)
	p.steps(foundAt, objectives, `stroke="`+accent+`" stroke-width="2"`)
	p.printf(`<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s"/>`, p.x.at(foundAt[len(foundAt)-1]),
		p.y.at(objectives[len(objectives)-1]), accent)
	p.steps(provenAt, bounds, `stroke="`+warning+`" stroke-width="2" stroke-dasharray="5 3"`)
	p.text(p.x.to-legendEntry, labelInset, "end", accent, "── best schedule")
	if len(bounds) > 0 {
		p.text(p.x.to, labelInset, "end", warning, "- - - proven bound")
	}
	return p.finish()
}

// drawFront numbers its points as the plans are, for the page's script.
func drawFront(r Report) *canvas {
	if len(r.Plans) == 0 {
		c := &canvas{width: emptyWidth, height: emptyHeight, title: "An empty front"}
		c.text(margin, emptyHeight/2, "start", ink, "No schedule was found.")
		return c
	}
	var makespans, energies []float64
	for _, plan := range r.Plans {
		makespans, energies = append(makespans, plan.Terms["makespan"]), append(energies, plan.Terms["energy_cost"])
	}
	p := newPlot(frontWidth, frontHeight, "makespan", "energy cost", makespans, energies)
	p.steps(makespans, energies, `stroke="`+accent+`" stroke-opacity=".35"`)
	for i := range r.Plans {
		p.printf(`<circle class="point" data-plan="%d" cx="%.1f" cy="%.1f" r="5" fill="%s" stroke="#fff">`+
			`<title>makespan %s, energy cost %s</title></circle>`,
			i, p.x.at(makespans[i]), p.y.at(energies[i]), accent, figure.Short(makespans[i]), figure.Short(energies[i]))
	}
	return p.canvas
}
