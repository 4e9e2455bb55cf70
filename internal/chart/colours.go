package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// gradient is colours in equal perceived steps. Their number is odd, so that one is the middle.
type gradient []color.NRGBA

const gradientSteps = 129

var (
	// sequential rises evenly in lightness, through five hues of van der Walt and Smith's viridis.
	sequential = func() gradient {
		hues := []color.Color{RGB(0x440154), RGB(0x3b528b), RGB(0x21918c), RGB(0x5ec962), RGB(0xfde725)}
		colours, _ := moreland.NewLuminance(hues) // it fails only if their lightness does not rise
		return newGradient(colours)
	}()
	// diverging is from Moreland, "Diverging Color Maps for Scientific Visualization".
	diverging = newGradient(moreland.SmoothBlueRed())
)

func newGradient(colours palette.ColorMap) (g gradient) {
	colours.SetMin(0)
	colours.SetMax(1)
	for _, c := range colours.Palette(gradientSteps).Colors() {
		r, green, b, _ := c.RGBA()
		g = append(g, color.NRGBA{R: uint8(r >> 8), G: uint8(green >> 8), B: uint8(b >> 8), A: 255})
	}
	return g
}

// at takes a share from 0 to 1.
func (g gradient) at(share float64) color.NRGBA { return g[int(math.Round(share*float64(len(g)-1)))] }

// ColourScale gives values their colours. Its Axis labels the colour bar.
type ColourScale struct {
	Axis     Axis
	bar      scale // over the extent that it was made for
	span     scale // over the whole gradient
	gradient gradient

	under, over bool // some value has been given the colour of an end that it lies beyond
}

// NewColourScale runs from dark to light over an extent.
func NewColourScale(a Axis, e Extent) *ColourScale {
	bar := a.scale(e, 0)
	return &ColourScale{Axis: a, bar: bar, span: bar, gradient: sequential}
}

// NewRatioScale is neutral at 1, and reaches equally far above and below it. On a log
// scale, twice as good and half as good are then equally strong.
func NewRatioScale(a Axis, e Extent) *ColourScale {
	e.Include(1)
	s := NewColourScale(a, e)
	centre := 1.0
	if s.bar.log {
		centre = 0
	}
	reach := max(s.bar.high-centre, centre-s.bar.low)
	s.span = scale{log: s.bar.log, low: centre - reach, high: centre + reach}
	s.gradient = diverging
	return s
}

// Colour gives a value its colour. One beyond the bar, such as 0 on a log scale, gets the colour of the nearer end,
// and the bar is then drawn with a point at that end.
func (s *ColourScale) Colour(value float64) color.NRGBA {
	position := s.bar.position(value)
	if !s.bar.reaches(value) {
		s.under, s.over = s.under || position < s.bar.low, s.over || position > s.bar.high
	}
	return s.colourAt(min(max(position, s.bar.low), s.bar.high))
}

func (s *ColourScale) colourAt(position float64) color.NRGBA {
	return s.gradient.at(min(1, max(0, s.span.shareOfPosition(position))))
}

// colourBarHeight holds the bar and its ticks.
const colourBarHeight = lineHeight + 13

// drawBar draws the scale as a level bar, centred on x and beneath top.
func (s *ColourScale) drawBar(c draw.Canvas, x, top, width vg.Length) {
	const thickness = 9
	bar := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: x - width/2, Y: top - 3 - thickness},
		Max: vg.Point{X: x + width/2, Y: top - 3},
	}}
	for step := range gradientSteps {
		// Each step reaches to the end, and the later ones cover it, so there is no seam.
		rest := bar.Rectangle
		rest.Min.X = bar.X(float64(step) / gradientSteps)
		share := float64(step) / (gradientSteps - 1)
		c.SetColor(s.colourAt(s.bar.low + share*(s.bar.high-s.bar.low)))
		c.Fill(rest.Path())
	}
	point := func(x, reach vg.Length, position float64) {
		tip := vg.Point{X: x + reach, Y: bar.Center().Y}
		c.FillPolygon(s.colourAt(position), []vg.Point{{X: x, Y: bar.Min.Y}, tip, {X: x, Y: bar.Max.Y}})
	}
	if s.under {
		point(bar.Min.X, -thickness, s.bar.low)
	}
	if s.over {
		point(bar.Max.X, thickness, s.bar.high)
	}
	ticks := s.bar
	ticks.fitTicks(width, tick.width)
	ticks.drawBelow(bar, false)
}
