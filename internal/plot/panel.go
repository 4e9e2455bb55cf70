package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawPanels returns the rectangle that the panels' data areas span.
func (f *Figure) drawPanels(c draw.Canvas, l layout) (span vg.Rectangle) {
	xs, ys := f.extents()
	tiles := draw.Tiles{Rows: l.rows, Cols: l.columns, PadX: 10, PadY: 6, PadRight: 4}
	for i, panel := range f.panels {
		p := plot.New()
		f.x.apply(&p.X, xs, 0.03)
		f.y.apply(&p.Y, ys, 0.06)
		tile := tiles.At(c, i%l.columns, i/l.columns)
		if tile.Max.Y -= 4; panel.title != "" {
			tile.Max.Y -= lineHeight
		}
		p.Draw(tile)
		area := p.DataCanvas(tile)
		write(c, panel.title, labelSize-1, vg.Point{X: min(area.Center().X, area.Max.X-textWidth(panel.title, labelSize-1)/2), Y: tile.Max.Y + 5}, 0.5)
		x, y := p.Transforms(&area)
		if f.reference != 0 {
			area.StrokeLine2(referenceStyle.line(), area.Min.X, y(f.reference), area.Max.X, y(f.reference))
		}
		for _, s := range panel.series {
			s.drawLine(area, x, y)
		}
		for _, s := range panel.series {
			s.drawMarks(area, x, y)
		}
		if i == 0 {
			span = area.Rectangle
		}
		span.Min.Y, span.Max.X = area.Min.Y, max(span.Max.X, area.Max.X)
	}
	return span
}

// extent is the least and the greatest of some numbers.
type extent struct{ least, most float64 }

func (e *extent) include(values ...float64) {
	for _, v := range values {
		if !math.IsNaN(v) {
			e.least, e.most = min(e.least, v), max(e.most, v)
		}
	}
}

func (f *Figure) extents() (xs, ys extent) {
	xs = extent{math.Inf(1), math.Inf(-1)}
	ys = xs
	if f.reference != 0 {
		ys.include(f.reference)
	}
	for _, panel := range f.panels {
		for _, s := range panel.series {
			for _, p := range s.points {
				xs.include(p.x)
				ys.include(p.y, p.y-p.error, p.y+p.error)
			}
		}
	}
	return xs, ys
}

// apply sets up a gonum axis over an extent, with a share of it free at each end.
func (a axis) apply(to *plot.Axis, e extent, free float64) {
	if a.covers != [2]float64{} {
		e.include(a.covers[:]...)
	}
	to.Padding, to.Tick.Length, to.Tick.Label.Font = 0, 4, face(smallSize).Font
	to.Tick.Marker = roundTicks{}
	room := free * (e.most - e.least)
	if room <= 1e-9*math.Abs(e.most) {
		room = max(0.1*math.Abs(e.most), 1e-3)
	}
	to.Min, to.Max = e.least-room, e.most+room
	if a.footnotes {
		to.Min -= room
	}
	if a.categories != nil {
		var ticks plot.ConstantTicks
		for i, name := range a.categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
		to.Min, to.Max, to.Tick.Marker = -0.5, float64(len(ticks))-0.5, ticks
	} else if a.log && e.least > 0 && e.most >= 10*e.least {
		factor := math.Pow(e.most/e.least, free)
		to.Min, to.Max, to.Scale, to.Tick.Marker = e.least/factor, e.most*factor, plot.LogScale{}, decadeTicks{}
	}
}

type transform = func(float64) vg.Length

func (s series) drawLine(c draw.Canvas, x, y transform) {
	if s.style.width == 0 {
		return
	}
	for rest := s.points; len(rest) > 0; {
		n := slices.IndexFunc(rest, point.missing)
		if n < 0 {
			n = len(rest)
		}
		var line, upper, lower []vg.Point
		for _, p := range rest[:n] {
			line = append(line, vg.Point{X: x(p.x), Y: y(p.y)})
			if p.error > 0 && s.style.marker == nil {
				upper, lower = append(upper, vg.Point{X: x(p.x), Y: y(p.y + p.error)}), append(lower, vg.Point{X: x(p.x), Y: y(p.y - p.error)})
			}
		}
		slices.Reverse(lower)
		c.FillPolygon(s.style.faded().colour, append(upper, lower...))
		if n > 1 {
			c.StrokeLines(s.style.line(), line)
		}
		rest = rest[min(n+1, len(rest)):]
	}
}

func (p point) missing() bool { return math.IsNaN(p.y) }

func (s series) drawMarks(c draw.Canvas, x, y transform) {
	const whisker = 2
	bar := draw.LineStyle{Color: s.style.colour, Width: 0.7}
	for _, p := range s.points {
		at, look := vg.Point{X: x(p.x), Y: c.Min.Y + 5}, s.style
		if p.missing() {
			if look.marker = cross; p.flagged {
				look.mark(c, at)
			}
			continue
		}
		if at.Y = y(p.y); p.error > 0 && look.marker != nil {
			low, high := y(p.y-p.error), y(p.y+p.error)
			c.StrokeLine2(bar, at.X, low, at.X, high)
			c.StrokeLine2(bar, at.X-whisker, low, at.X+whisker, low)
			c.StrokeLine2(bar, at.X-whisker, high, at.X+whisker, high)
		}
		if look.hollow = p.flagged; p.flagged && look.marker == nil {
			look.marker = dot
		}
		look.mark(c, at)
	}
}
