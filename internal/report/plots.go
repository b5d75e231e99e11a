package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/report/figure"
)

// plot is a canvas with two numeric axes that hold the given values.
type plot struct {
	*canvas
	x, y scale
}

func newPlot(width, height float64, xLabel, yLabel string, xs, ys []float64) plot {
	p := plot{
		canvas: newCanvas(width, height, yLabel+" against "+xLabel), x: around(xs, 76, width-20),
		y: around(ys, height-44, 30),
	}
	for _, t := range numberTicks(p.x.low, p.x.high, 9) {
		p.line(p.x.at(t.at), p.y.from, p.x.at(t.at), p.y.to, gridColor)
		p.text(p.x.at(t.at), p.y.from+12, "middle", faintInk, t.label)
	}
	for _, t := range numberTicks(p.y.low, p.y.high, 6) {
		p.line(p.x.from, p.y.at(t.at), p.x.to, p.y.at(t.at), gridColor)
		p.text(p.x.from-8, p.y.at(t.at), "end", faintInk, t.label)
	}
	p.text((p.x.from+p.x.to)/2, height-12, "middle", ink, xLabel)
	p.text(8, 12, "start", ink, yLabel)
	return p
}

func around(values []float64, from, to float64) scale {
	low, high := slices.Min(values), slices.Max(values)
	margin := max((high-low)/25, 1e-5*math.Abs(high))
	if margin == 0 {
		margin = 1
	}
	return scale{low - margin, high + margin, from, to}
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
	if all := slices.Concat(objectives, bounds); len(objectives) == 0 || slices.Min(all) == slices.Max(all) {
		return ""
	}
	p := newPlot(640, 250, "seconds", "objective", slices.Concat([]float64{0}, foundAt), slices.Concat(objectives, bounds))
	p.steps(foundAt, objectives, `stroke="`+accent+`" stroke-width="2"`)
	p.printf(`<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s"/>`, p.x.at(foundAt[len(foundAt)-1]),
		p.y.at(objectives[len(objectives)-1]), accent)
	p.steps(provenAt, bounds, `stroke="`+warning+`" stroke-width="2" stroke-dasharray="5 3"`)
	p.text(p.x.to-130, 12, "end", accent, "── best schedule")
	if len(bounds) > 0 {
		p.text(p.x.to, 12, "end", warning, "- - - proven bound")
	}
	return p.finish()
}

// drawFront numbers its points as the plans are, for the page's script.
func drawFront(r Report) *canvas {
	if len(r.Plans) == 0 {
		c := newCanvas(640, 60, "An empty front")
		c.text(16, 30, "start", ink, "No schedule was found.")
		return c
	}
	var makespans, energies []float64
	for _, plan := range r.Plans {
		makespans, energies = append(makespans, plan.Terms["makespan"]), append(energies, plan.Terms["energy_cost"])
	}
	p := newPlot(900, 340, "makespan", "energy cost", makespans, energies)
	p.steps(makespans, energies, `stroke="`+accent+`" stroke-opacity=".35"`)
	for i := range r.Plans {
		p.printf(`<circle class="point" data-plan="%d" cx="%.1f" cy="%.1f" r="5" fill="%s" stroke="#fff">`+
			`<title>makespan %s, energy cost %s</title></circle>`,
			i, p.x.at(makespans[i]), p.y.at(energies[i]), accent, figure.Short(makespans[i]), figure.Short(energies[i]))
	}
	return p.canvas
}
