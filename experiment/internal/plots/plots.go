// Package plots draws line charts as SVG, side by side.
package plots

import (
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.com/milp/internal/report/figure"
)

// The layout, in points.
const (
	panelsInRow                    = 3
	panelWidth, panelHeight        = 250, 190
	loneWidth, loneHeight          = 440, 280 // of a picture's only panel
	padding                        = 8        // around each panel
	legendGap, legendTop           = 10, 26   // the legend starts below the panels' titles
	legendInset, legendRowGap      = 6, 3
	legendFont, fontReduction      = 10, 1.5 // the library's own sizes suit larger panels
	lineWidth, gridGrey, tickCount = 1.5, 225, 6
	// Axes reach past the data by a part of its range, by a factor if logarithmic, or by a part of a level.
	marginParts, logMargin, levelMargin = 30, 1.1, 0.3
)

// Panel is one chart.
type Panel struct {
	Title, XLabel, YLabel string
	Series                []Series
	// Steps draws each value as holding until the next, without marks.
	Steps bool
	// LogX needs positive values.
	LogX bool
	// Levels, if set, name the points of each series, which are evenly spaced and need no X.
	Levels []string
	// YRange, if its ends differ, is shown whatever the values.
	YRange [2]float64
}

// Series is one line. It leaves out points whose Y is not finite.
type Series struct {
	Name string
	X, Y []float64
}

// WriteSVG draws one or more panels, three to a row, with the first one's legend beside them.
func WriteSVG(w io.Writer, panels []Panel) error {
	columns := min(panelsInRow, len(panels))
	rows := (len(panels) + columns - 1) / columns
	width, height := vg.Length(panelWidth), vg.Length(panelHeight)
	if len(panels) == 1 {
		width, height = loneWidth, loneHeight
	}
	legend := legendOf(panels[0])
	legendWidth := legend.Rectangle(draw.Canvas{}).Size().X
	picture := vgsvg.New(width*vg.Length(columns)+legendWidth+legendGap, height*vg.Length(rows))
	canvas := draw.New(picture)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	legend.Draw(draw.Crop(canvas, canvas.Size().X-legendWidth-legendInset, 0, 0, -legendTop))
	tiles := draw.Tiles{
		Rows: rows, Cols: columns, PadX: 2 * padding, PadY: 2 * padding,
		PadTop: padding, PadBottom: padding, PadLeft: padding, PadRight: legendWidth + 2*legendGap,
	}
	for i, panel := range panels {
		p, err := panel.plot()
		if err != nil {
			return err
		}
		p.Draw(tiles.At(canvas, i%columns, i/columns))
	}
	_, err := picture.WriteTo(w)
	return err
}

func legendOf(panel Panel) plot.Legend {
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, legendRowGap
	legend.TextStyle.Font.Variant, legend.TextStyle.Font.Size = "Sans", legendFont
	for i, series := range panel.Series {
		if series.Name != "" {
			legend.Add(series.Name, &plotter.Line{LineStyle: lineStyle(i)})
		}
	}
	return legend
}

// lineStyle follows Okabe and Ito's palette; dashes tell lines apart without it.
func lineStyle(index int) draw.LineStyle {
	palette := []uint32{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000}
	rgb := palette[index%len(palette)]
	colour := color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
	return draw.LineStyle{Color: colour, Width: lineWidth, Dashes: plotutil.Dashes(index)}
}

func (panel Panel) plot() (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = panel.Title, panel.XLabel, panel.YLabel
	for _, style := range []*draw.TextStyle{
		&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label,
	} {
		style.Font.Variant, style.Font.Size = "Sans", style.Font.Size-fontReduction
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: gridGrey}, color.Gray{Y: gridGrey}
	p.Add(grid)
	for i, series := range panel.Series {
		if err := panel.add(p, series, lineStyle(i)); err != nil {
			return nil, err
		}
	}
	if panel.YRange[0] != panel.YRange[1] {
		p.Y.Min, p.Y.Max = panel.YRange[0], panel.YRange[1]
	}
	scaleAxis(&p.X, panel.LogX)
	scaleAxis(&p.Y, false)
	if panel.Levels != nil {
		var ticks plot.ConstantTicks
		for i, level := range panel.Levels {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: level})
		}
		p.X.Tick.Marker, p.X.Min, p.X.Max = ticks, -levelMargin, float64(len(ticks))-(1-levelMargin)
	}
	return p, nil
}

func (panel Panel) add(p *plot.Plot, series Series, style draw.LineStyle) error {
	var points plotter.XYs
	for i, y := range series.Y {
		x := float64(i)
		if panel.Levels == nil {
			x = series.X[i]
		}
		if !math.IsNaN(y) && !math.IsInf(y, 0) {
			points = append(points, plotter.XY{X: x, Y: y})
		}
	}
	if len(points) == 0 {
		return nil
	}
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}
	line.LineStyle, marks.Color, marks.Shape = style, style.Color, draw.CircleGlyph{}
	p.Add(line)
	if panel.Steps {
		line.StepStyle = plotter.PostStep
	} else {
		p.Add(marks)
	}
	return nil
}

// scaleAxis leaves room around the data, so that no line hides under an axis.
func scaleAxis(axis *plot.Axis, logarithmic bool) {
	if axis.Min > axis.Max {
		return
	}
	if logarithmic {
		axis.Min, axis.Max = axis.Min/logMargin, axis.Max*logMargin
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
		return
	}
	margin := (axis.Max - axis.Min) / marginParts
	if margin <= 1e-9*math.Abs(axis.Max) {
		margin = max(1, math.Abs(axis.Max)/marginParts)
	}
	axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	axis.Tick.Marker = plot.TickerFunc(roundTicks)
}

func roundTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for _, value := range figure.Ticks(low, high, tickCount) {
		ticks = append(ticks, plot.Tick{Value: value, Label: figure.Number(value)})
	}
	return ticks
}

// logTicks labels 1, 2 and 5 where few powers of ten are in view.
func logTicks(low, high float64) []plot.Tick {
	if high < 4*low {
		return roundTicks(low, high)
	}
	multiples := []float64{1}
	if high < 300*low {
		multiples = []float64{1, 2, 5}
	}
	var ticks []plot.Tick
	for power := math.Pow(10, math.Floor(math.Log10(low))); power <= high; power *= 10 {
		for _, multiple := range multiples {
			if value := power * multiple; value >= low && value <= high {
				ticks = append(ticks, plot.Tick{Value: value, Label: figure.Number(value)})
			}
		}
	}
	return ticks
}
