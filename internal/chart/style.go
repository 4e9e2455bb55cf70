package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is how a series is drawn.
type Style struct {
	Colour color.NRGBA
	Width  vg.Length   // of the line; 0 for none
	Dashes []vg.Length // the lengths of a dash and of a gap; nil for a solid line
	Marker []vg.Point  // a polygon around the origin; nil for none
	Hollow bool        // the marker is white inside
	Filled bool        // the points are an outline, which is filled faintly
	Swatch bool        // the legend shows a patch of the colour
}

// RGB is the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Polygon is a regular marker, with its first corner at an angle in turns.
func Polygon(corners int, radius, turns float64) (points []vg.Point) {
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (turns + float64(i)/float64(corners)))
		points = append(points, vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)})
	}
	return points
}

var (
	circle  = Polygon(20, 2.4, 0)
	cross   = []vg.Point{{}, {X: 2.4, Y: 2.4}, {X: -2.4, Y: -2.4}, {}, {X: -2.4, Y: 2.4}, {X: 2.4, Y: -2.4}}
	markers = [][]vg.Point{
		circle, Polygon(4, 3, 0), Polygon(4, 2.9, 0.125), Polygon(3, 3.1, 0.25), Polygon(3, 3.1, 0.75),
		Polygon(5, 2.8, 0.25), Polygon(3, 3.1, 0), Polygon(3, 3.1, 0.5), Polygon(6, 2.7, 0),
	}
)

// The looks that all figures share.
var (
	Grey   = RGB(0x666666)       // for an entry of a legend that stands for every colour
	Dashed = []vg.Length{4, 2.5} // for Style.Dashes
	Dot    = Polygon(8, 1.4, 0)  // a small marker
)

// The styles in which a legend explains the reference line, and flagged and missing points or tiles.
var (
	ReferenceStyle = Style{Colour: RGB(0), Width: 0.8, Dashes: []vg.Length{1, 2}}
	FlaggedStyle   = Style{Colour: Grey, Marker: circle, Hollow: true}
	MissingStyle   = Style{Colour: Grey, Marker: cross}
)

// OrderedStyles gives n curves colours from dark to light, so that their order can be seen.
func OrderedStyles(n int) (styles []Style) {
	const lightest = 0.85 // the palette's end is too pale for a line
	for i := range n {
		styles = append(styles, CurveStyle(sequential.at(lightest*float64(i)/float64(max(n-1, 1))), i))
	}
	return styles
}

// CurveStyle is a line with markers. Their shapes are numbered from 0, and repeat after nine.
func CurveStyle(colour color.NRGBA, marker int) Style {
	return Style{Colour: colour, Width: 1.1, Marker: markers[marker%len(markers)]}
}

func (s Style) faded() Style {
	s.Colour.A = 70
	return s
}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.Colour, Width: s.Width, Dashes: s.Dashes}
}

func (s Style) mark(c draw.Canvas, at vg.Point) { s.markScaled(c, at, 1) }

func (s Style) markScaled(c draw.Canvas, at vg.Point, factor vg.Length) {
	if s.Marker == nil {
		return
	}
	var path vg.Path
	path.Move(at.Add(s.Marker[0].Scale(factor)))
	for _, corner := range s.Marker[1:] {
		path.Line(at.Add(corner.Scale(factor)))
	}
	path.Close()
	c.SetColor(s.Colour)
	if s.Hollow {
		c.SetColor(color.White)
	}
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: s.Colour, Width: 0.8 * factor})
	c.Stroke(path)
}
