package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Scene is dots and the links between them, or a grid of squares, drawn to scale in a square around the origin.
type Scene struct {
	Reach   float64 // from the origin to each side
	Outline Outline
	Colours []color.NRGBA // by kind
	Kinds   []uint8       // of each dot, or of each square by row from the foot

	Columns int // of the grid, or 0 if there are dots

	Dots   []XY
	Radius float64  // of a dot
	Labels []string // of the dots, or nil
	Links  []Link
	Arrows bool // each link points at the dot at its end
}

// XY is a place in a scene.
type XY struct{ X, Y float64 }

// Link is a straight line.
type Link struct{ From, To XY }

// Outline is the line around a scene.
type Outline int

// The outlines.
const (
	NoOutline Outline = iota
	SquareOutline
	DashedOutline
	RoundOutline
)

// A scene with more shapes than this is drawn as pixels, which keeps an SVG or a PDF small.
const maxShapes = 1500

// extent has room for a dot on the outline, and for its label.
func (s *Scene) extent() float64 {
	if s.Labels != nil {
		return 1.15*s.Reach + s.Radius
	}
	return 1.02*s.Reach + s.Radius
}

// linkInk is how dark a link is, from 0 to 1. The more of the scene they cover, the fainter they are.
func (s *Scene) linkInk() float64 {
	length := 0.0
	for _, l := range s.Links {
		length += math.Hypot(l.To.X-l.From.X, l.To.Y-l.From.Y) / s.Reach
	}
	return max(0.13, min(0.5, 4/math.Sqrt(length)))
}

// strokes gives the lines that draw a link: itself, and the two sides of its arrow's head.
func (s *Scene) strokes(l Link) []Link {
	dx, dy := l.To.X-l.From.X, l.To.Y-l.From.Y
	length := math.Hypot(dx, dy)
	if !s.Arrows || length <= s.Radius {
		return []Link{l}
	}
	dx, dy = dx/length, dy/length
	tip, head := XY{X: l.To.X - dx*s.Radius, Y: l.To.Y - dy*s.Radius}, max(1.4*s.Radius, s.Reach/60)
	barb := func(side float64) XY { return XY{X: tip.X - head*(dx+side*dy), Y: tip.Y - head*(dy-side*dx)} }
	return []Link{l, {From: barb(0.4), To: tip}, {From: barb(-0.4), To: tip}}
}

func (s *Scene) draw(c frame) {
	if s.Columns > 0 || len(s.Dots)+len(s.Links) > maxShapes {
		side := int(c.Size().X.Dots(pngDPI))
		picture := image.NewPaletted(image.Rect(0, 0, side, side), newInks(s.Colours).palette)
		s.paint(picture, picture.Rect)
		c.DrawImage(c.Rectangle, picture)
	} else {
		s.drawShapes(c)
	}
	s.drawOutline(c)
	s.drawLabels(c)
}

// drawLabels writes each label by its dot, where it covers no other label and, if it can, no dot.
func (s *Scene) drawLabels(c frame) {
	labels, radius := labeller{frame: c, size: smallSize - 2}, c.at(s.Radius, 0).X-c.at(0, 0).X
	for i := range s.Labels {
		labels.avoid(c.at(s.Dots[i].X, s.Dots[i].Y), radius)
	}
	for i, label := range s.Labels {
		labels.write(shorten(drawable(label), labels.size, c.Size().X/4), c.at(s.Dots[i].X, s.Dots[i].Y), radius+1)
	}
}

// drawShapes makes one path of all the links, and one of the dots of each kind.
func (s *Scene) drawShapes(c frame) {
	var links vg.Path
	for _, l := range s.Links {
		for _, line := range s.strokes(l) {
			links.Move(c.at(line.From.X, line.From.Y))
			links.Line(c.at(line.To.X, line.To.Y))
		}
	}
	if len(links) > 0 {
		c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: uint8(255 * (1 - s.linkInk()))}, Width: 0.5})
		c.Stroke(links)
	}
	radius, dots := c.at(s.Radius, 0).X-c.at(0, 0).X, make([]vg.Path, len(s.Colours))
	for i, dot := range s.Dots {
		addCircle(&dots[s.Kinds[i]], c.at(dot.X, dot.Y), radius)
	}
	for kind, path := range dots {
		if len(path) > 0 {
			c.SetColor(s.Colours[kind])
			c.Fill(path)
		}
	}
}

// addCircle uses four Bézier curves, which all three formats join into a longer path alike.
func addCircle(path *vg.Path, centre vg.Point, radius vg.Length) {
	const handle = 4 * (math.Sqrt2 - 1) / 3
	from := vg.Point{X: radius}
	path.Move(centre.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(centre.Add(from).Add(to.Scale(handle)), centre.Add(to).Add(from.Scale(handle)), centre.Add(to))
		from = to
	}
	path.Close()
}

func (s *Scene) drawOutline(c frame) {
	box, line := vg.Rectangle{Min: c.at(-s.Reach, -s.Reach), Max: c.at(s.Reach, s.Reach)}, Style{Colour: Grey, Width: 0.8}
	path := box.Path()
	switch s.Outline {
	case NoOutline:
		return
	case RoundOutline:
		path = nil
		addCircle(&path, c.at(0, 0), box.Size().X/2)
	case DashedOutline:
		line.Dashes = Dashed
	case SquareOutline:
	}
	c.SetLineStyle(line.line())
	c.Stroke(path)
}
