package plot

import (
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

func (c frame) at(x, y float64) vg.Point {
	return vg.Point{X: c.X(c.x.share(x)), Y: c.Y(c.y.share(y))}
}

func (c frame) hides(p point) bool { return !c.x.shows(p.x) || !c.y.shows(p.y) }

func (p point) missing() bool { return math.IsNaN(p.y) }

func (l *layout) drawPanel(area draw.Canvas, p panel) {
	c := frame{Canvas: area, x: l.xScale, y: l.yScale}
	if p.raster != nil {
		p.raster.draw(c)
	}
	c.x.drawBelow(area, l.slanted)
	c.y.drawBeside(area)
	for i, line := range slices.Backward(l.titleLines(p)) {
		raised := vg.Length(len(l.titleLines(p))-1-i) * (titleSize + 2)
		write(area, line, titleSize, vg.Point{X: area.Center().X, Y: area.Max.Y + 5 + raised}, 0.5)
	}
	if l.reference != 0 {
		height := c.Y(c.y.share(l.reference))
		c.StrokeLine2(referenceStyle.line(), c.Min.X, height, c.Max.X, height)
	}
	for _, a := range p.arrows {
		a.draw(c)
	}
	for _, layer := range []func(series, frame){series.drawFill, series.drawLine, series.drawMarks, series.drawLabels} {
		for _, s := range p.series {
			layer(s, c)
		}
	}
}

func (s series) drawFill(c frame) {
	if !s.style.filled {
		return
	}
	var outline []vg.Point
	for _, p := range s.points {
		outline = append(outline, c.at(p.x, p.y))
	}
	c.FillPolygon(s.style.faded().colour, outline)
}

// drawLine joins the points, but not across a missing one. A line without markers gets a band for its errors.
func (s series) drawLine(c frame) {
	if s.style.width == 0 {
		return
	}
	for rest := s.points; len(rest) > 0; {
		n := slices.IndexFunc(rest, c.hides)
		if n < 0 {
			n = len(rest)
		}
		var line, upper, lower []vg.Point
		for _, p := range rest[:n] {
			line = append(line, c.at(p.x, p.y))
			if p.error > 0 && s.style.marker == nil {
				upper = append(upper, c.at(p.x, p.y+p.error))
				lower = append(lower, c.at(p.x, p.y-p.error))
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

func (s series) drawMarks(c frame) {
	for _, p := range s.points {
		look := s.style
		if c.hides(p) {
			if p.flagged && c.x.shows(p.x) {
				look.marker = cross
				look.mark(c.Canvas, vg.Point{X: c.X(c.x.share(p.x)), Y: c.Min.Y + 5})
			}
			continue
		}
		if p.error > 0 && look.marker != nil {
			s.drawErrorBar(c, c.at(p.x, p.y-p.error), c.at(p.x, p.y+p.error), vg.Point{X: 2})
		}
		if p.xError > 0 && look.marker != nil {
			s.drawErrorBar(c, c.at(p.x-p.xError, p.y), c.at(p.x+p.xError, p.y), vg.Point{Y: 2})
		}
		look.hollow = p.flagged
		if p.flagged && look.marker == nil {
			look.marker = dot
		}
		look.mark(c.Canvas, c.at(p.x, p.y))
	}
}

func (s series) drawErrorBar(c frame, from, to, whisker vg.Point) {
	c.StrokeLines(draw.LineStyle{Color: s.style.colour, Width: 0.7},
		[]vg.Point{from, to},
		[]vg.Point{from.Sub(whisker), from.Add(whisker)},
		[]vg.Point{to.Sub(whisker), to.Add(whisker)})
}

// drawLabels writes each label inside the panel and clear of its curve: just above its point, or beside and below it
// where the curve climbs away.
func (s series) drawLabels(c frame) {
	const size, gap = smallSize - 1, 5
	for i, p := range s.points {
		if p.label == "" || c.hides(p) {
			continue
		}
		at, half := c.at(p.x, p.y), textWidth(p.label, size)/2
		climbs := slices.ContainsFunc(s.points[max(0, i-1):min(i+2, len(s.points))], func(next point) bool {
			return !c.hides(next) && c.at(next.x, next.y).Y > at.Y+gap
		})
		switch {
		case !climbs:
			at.Y = c.Y(c.y.share(p.y+max(0, zeroIfNaN(p.error)))) + gap
		case at.X < c.Center().X:
			at = vg.Point{X: at.X + half + gap, Y: max(at.Y-size, c.Min.Y+2)}
		default:
			at = vg.Point{X: at.X - half - gap, Y: max(at.Y-size, c.Min.Y+2)}
		}
		at.X = min(max(at.X, c.Min.X+half+2), c.Max.X-half)
		write(c.Canvas, p.label, size, at, 0.5)
	}
}

func zeroIfNaN(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

// draw needs linear scales.
func (a arrow) draw(c frame) {
	const halfLength, head = 3.5, 2.2
	dx := a.dx / (c.x.high - c.x.low) * c.Size().X.Points()
	dy := a.dy / (c.y.high - c.y.low) * c.Size().Y.Points()
	length := math.Hypot(dx, dy)
	if !(length > 0) || math.IsInf(length, 0) {
		return
	}
	along := vg.Point{X: vg.Length(dx / length), Y: vg.Length(dy / length)}
	across := vg.Point{X: -along.Y, Y: along.X}.Scale(head / 2)
	centre := c.at(a.x, a.y)
	tip := centre.Add(along.Scale(halfLength))
	neck := tip.Sub(along.Scale(head))
	c.StrokeLines(draw.LineStyle{Color: rgb(0x999999), Width: 0.6},
		[]vg.Point{centre.Sub(along.Scale(halfLength)), tip},
		[]vg.Point{neck.Add(across), tip, neck.Sub(across)})
}
