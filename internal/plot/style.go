package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"waggle/internal/model"
	"waggle/internal/spec"
)

type style struct {
	colour color.NRGBA
	width  vg.Length // of the line; 0 for none
	dashes []vg.Length
	marker []vg.Point // a polygon around the origin; nil for none
	hollow bool
	filled bool // the points are an outline, which is filled faintly
	swatch bool // the legend shows a patch of the colour
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// polygon is regular, with its first corner at an angle in turns.
func polygon(corners int, radius, turns float64) (points []vg.Point) {
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (turns + float64(i)/float64(corners)))
		points = append(points, vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)})
	}
	return points
}

var (
	circle  = polygon(20, 2.4, 0)
	dot     = polygon(8, 1.4, 0)
	cross   = []vg.Point{{}, {X: 2.4, Y: 2.4}, {X: -2.4, Y: -2.4}, {}, {X: -2.4, Y: 2.4}, {X: 2.4, Y: -2.4}}
	markers = [][]vg.Point{
		circle, polygon(4, 3, 0), polygon(4, 2.9, 0.125), polygon(3, 3.1, 0.25), polygon(3, 3.1, 0.75),
		polygon(5, 2.8, 0.25), polygon(3, 3.1, 0), polygon(3, 3.1, 0.5), polygon(6, 2.7, 0),
	}
	// responseColours are Okabe and Ito's, without the yellow, then three of Paul Tol's.
	// All stay distinct with colour blindness. As in the paper, sigmoids are blue and bounded ones warm.
	responseColours = []uint32{
		0x000000, 0x56b4e9, 0x0072b2, 0xe69f00, 0xd55e00, 0x009e73, 0xcc79a7, 0x999933, 0x332288, 0x882255,
	}
	// optionColours follow Paul Tol's muted scheme.
	optionColours = []uint32{0xcc6677, 0x332288, 0x117733, 0xddaa33, 0xaa4499, 0x44aa99, 0x882255, 0x999933, 0x88ccee}

	grey           = rgb(0x666666)
	dashed         = []vg.Length{4, 2.5}
	referenceStyle = style{colour: rgb(0), width: 0.8, dashes: []vg.Length{1, 2}}
	flaggedStyle   = style{colour: grey, marker: circle, hollow: true}
	missingStyle   = style{colour: grey, marker: cross}
)

// responseStyles gives the linear response and the paper's four the same look in
// every sweep. Other responses take the next looks in their order.
func responseStyles(responses []spec.Response) (styles []style) {
	next := len(model.PaperResponses) + 1
	for _, r := range responses {
		i := 1 + slices.IndexFunc(model.PaperResponses, func(p model.Response) bool {
			return p.Type == r.Type && p.Threshold == r.Threshold && p.Steepness == r.Steepness
		})
		if i == 0 && r.Type != model.Linear {
			i, next = next, next+1
		}
		styles = append(styles, curveStyle(rgb(responseColours[i%len(responseColours)]), i))
	}
	return styles
}

// orderedStyles go from dark to light, for the curves of an axis's rising values.
func orderedStyles(n int) (styles []style) {
	const lightest = 0.85 // the palette's end is too pale for a line
	for i := range n {
		styles = append(styles, curveStyle(sequential.at(lightest*float64(i)/float64(max(n-1, 1))), i))
	}
	return styles
}

func curveStyle(colour color.NRGBA, marker int) style {
	return style{colour: colour, width: 1.1, marker: markers[marker%len(markers)]}
}

// populationStyle is grey for the uncommitted.
func populationStyle(population int) style {
	if population == 0 {
		return style{colour: rgb(0x999999), width: 1.3}
	}
	return style{colour: rgb(optionColours[(population-1)%len(optionColours)]), width: 1.3}
}

func (s style) faded() style {
	s.colour.A = 70
	return s
}

func (s style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour, Width: s.width, Dashes: s.dashes}
}

func (s style) mark(c draw.Canvas, at vg.Point) { s.markScaled(c, at, 1) }

func (s style) markScaled(c draw.Canvas, at vg.Point, factor vg.Length) {
	if s.marker == nil {
		return
	}
	var path vg.Path
	path.Move(at.Add(s.marker[0].Scale(factor)))
	for _, corner := range s.marker[1:] {
		path.Line(at.Add(corner.Scale(factor)))
	}
	path.Close()
	c.SetColor(s.colour)
	if s.hollow {
		c.SetColor(color.White)
	}
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: s.colour, Width: 0.8 * factor})
	c.Stroke(path)
}
