package chart

import (
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// frame is the data area of a panel, with its scales.
type frame struct {
	draw.Canvas
	x, y scale
}

// at is the place on the canvas of a pair of values.
func (c frame) at(x, y float64) vg.Point {
	return vg.Point{X: c.X(c.x.share(x)), Y: c.Y(c.y.share(y))}
}

// nearest is the place within the frame that is nearest to that of a pair of values.
func (c frame) nearest(x, y float64) vg.Point {
	at := c.at(x, y)
	return vg.Point{X: min(max(at.X, c.Min.X), c.Max.X), Y: min(max(at.Y, c.Min.Y), c.Max.Y)}
}

// holds reports whether a pair of values lies within the frame.
func (c frame) holds(x, y float64) bool { return c.x.reaches(x) && c.y.reaches(y) }

// fill and stroke clip what they draw to the frame.
func (c frame) fill(colour color.Color, outline []vg.Point) {
	if len(outline) > 0 {
		c.FillPolygon(colour, c.ClipPolygonXY(outline))
	}
}

func (c frame) stroke(style draw.LineStyle, line ...vg.Point) {
	c.StrokeLines(style, c.ClipLinesXY(line)...)
}

// hides reports whether a point is missing, or has no place on a log scale.
func (c frame) hides(p Point) bool { return !c.x.shows(p.X) || !c.y.shows(p.Y) }

func (l *layout) drawPanel(area draw.Canvas, p Panel) {
	c := frame{Canvas: area, x: l.xScale, y: l.yScale}
	if p.Raster != nil {
		p.Raster.draw(c)
	}
	if p.Scene != nil {
		p.Scene.draw(c)
	}
	if !l.NoAxes {
		c.x.drawBelow(area, l.slanted)
		c.y.drawBeside(area)
	}
	for i, line := range slices.Backward(l.titleLines(p)) {
		raised := vg.Length(len(l.titleLines(p))-1-i) * (titleSize + 2)
		write(area, line, titleSize, vg.Point{X: area.Center().X, Y: area.Max.Y + 5 + raised}, 0.5)
	}
	if l.Reference != 0 && c.y.reaches(l.Reference) {
		height := c.Y(c.y.share(l.Reference))
		c.StrokeLine2(ReferenceStyle.line(), c.Min.X, height, c.Max.X, height)
	}
	for _, a := range p.Arrows {
		a.draw(c)
	}
	for _, layer := range []func(Series, frame){Series.drawFill, Series.drawLine, Series.drawMarks} {
		for _, s := range p.Series {
			layer(s, c)
		}
	}
	drawCrosses(c, p.Series)
	drawPointLabels(c, p.Series)
}

// drawCrosses marks flagged points that have no place, at the foot. One that stands for several series is grey.
func drawCrosses(c frame, all []Series) {
	colours := map[float64]color.NRGBA{}
	for _, s := range all {
		for _, p := range s.Points {
			if !p.Flagged || !c.hides(p) || !c.x.shows(p.X) || !c.x.reaches(p.X) {
				continue
			}
			if _, taken := colours[p.X]; taken {
				colours[p.X] = MissingStyle.Colour
			} else {
				colours[p.X] = s.Style.Colour
			}
		}
	}
	for _, x := range slices.Sorted(maps.Keys(colours)) {
		Style{Colour: colours[x], Marker: cross}.mark(c.Canvas, vg.Point{X: c.X(c.x.share(x)), Y: c.Min.Y + 5})
	}
}

func (s Series) drawFill(c frame) {
	if !s.Style.Filled {
		return
	}
	var outline []vg.Point
	for _, p := range s.Points {
		outline = append(outline, c.at(p.X, p.Y))
	}
	c.fill(s.Style.faded().Colour, outline)
}

// drawLine joins the points, but not across a missing one. A line without markers gets a band for its errors.
func (s Series) drawLine(c frame) {
	if s.Style.Width == 0 {
		return
	}
	for rest := s.Points; len(rest) > 0; {
		n := slices.IndexFunc(rest, c.hides)
		if n < 0 {
			n = len(rest)
		}
		var line, upper, lower []vg.Point
		for _, p := range rest[:n] {
			line = append(line, c.at(p.X, p.Y))
			if p.YError > 0 && s.Style.Marker == nil {
				upper = append(upper, c.at(p.X, p.Y+p.YError))
				lower = append(lower, c.at(p.X, p.Y-p.YError))
			}
		}
		slices.Reverse(lower)
		c.fill(s.Style.faded().Colour, append(upper, lower...))
		if n > 1 {
			c.stroke(s.Style.line(), line...)
		}
		rest = rest[min(n+1, len(rest)):]
	}
}

func (s Series) drawMarks(c frame) {
	for _, p := range s.Points {
		look := s.Style
		if c.hides(p) {
			continue
		}
		if p.YError > 0 && look.Marker != nil {
			s.drawErrorBar(c, c.at(p.X, p.Y-p.YError), c.at(p.X, p.Y+p.YError), vg.Point{X: 2})
		}
		if p.XError > 0 && look.Marker != nil {
			s.drawErrorBar(c, c.at(p.X-p.XError, p.Y), c.at(p.X+p.XError, p.Y), vg.Point{Y: 2})
		}
		if !c.holds(p.X, p.Y) {
			continue
		}
		look.Hollow = p.Flagged
		if p.Flagged && look.Marker == nil {
			look.Marker = Dot
		}
		look.mark(c.Canvas, c.at(p.X, p.Y))
	}
}

func (s Series) drawErrorBar(c frame, from, to, whisker vg.Point) {
	style := draw.LineStyle{Color: s.Style.Colour, Width: 0.7}
	c.stroke(style, from, to)
	for _, end := range []vg.Point{from, to} {
		if c.Contains(end) {
			c.StrokeLines(style, []vg.Point{end.Sub(whisker), end.Add(whisker)})
		}
	}
}

// draw centres the arrow on its place, and points it as the scales stretch its direction.
func (a Arrow) draw(c frame) {
	const halfLength, head = 3.5, 2.2
	dx := a.DX / (c.x.high - c.x.low) * c.Size().X.Points()
	dy := a.DY / (c.y.high - c.y.low) * c.Size().Y.Points()
	length := math.Hypot(dx, dy)
	if !(length > 0) || math.IsInf(length, 0) || !c.holds(a.X, a.Y) {
		return
	}
	along := vg.Point{X: vg.Length(dx / length), Y: vg.Length(dy / length)}
	across := vg.Point{X: -along.Y, Y: along.X}.Scale(head / 2)
	centre := c.at(a.X, a.Y)
	tip := centre.Add(along.Scale(halfLength))
	neck := tip.Sub(along.Scale(head))
	c.StrokeLines(draw.LineStyle{Color: RGB(0x999999), Width: 0.6},
		[]vg.Point{centre.Sub(along.Scale(halfLength)), tip},
		[]vg.Point{neck.Add(across), tip, neck.Sub(across)})
}
