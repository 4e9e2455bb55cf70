package chart

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// A palette has greys from white to black, and then some tints of each colour, which smooth the edges of dots.
const (
	greys = 32
	tints = 4
)

// inks is the palette of a scene.
type inks struct {
	palette color.Palette
	solid   []uint8 // the index of each kind's colour. Its paler tints come just before it
}

func newInks(colours []color.NRGBA) (in inks) {
	for grey := range greys {
		in.palette = append(in.palette, Tint(RGB(0), float64(grey)/(greys-1)))
	}
	for _, colour := range colours {
		if !slices.Contains(in.palette[greys:], color.Color(colour)) && len(in.palette)+tints <= 256 {
			for tint := range tints {
				in.palette = append(in.palette, Tint(colour, float64(tint+1)/tints))
			}
		}
		nearest := in.palette[greys:].Index(colour)
		in.solid = append(in.solid, uint8(greys+nearest/tints*tints+tints-1))
	}
	return in
}

// Tint goes from white at a strength of 0, through the colour at 1, to black at 2.
func Tint(c color.NRGBA, strength float64) color.NRGBA {
	mix := func(value uint8) uint8 {
		if strength > 1 {
			return uint8(math.Round(float64(value) * (2 - strength)))
		}
		return uint8(math.Round(255 - strength*float64(255-value)))
	}
	return color.NRGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 255}
}

// painter draws in a square of a picture that has the palette of newInks.
type painter struct {
	picture *image.Paletted
	area    image.Rectangle
	scale   float64 // pixels to a unit of the scene
}

func (p painter) at(place XY) (x, y float64) {
	return float64(p.area.Min.X+p.area.Max.X)/2 + place.X*p.scale, float64(p.area.Min.Y+p.area.Max.Y)/2 - place.Y*p.scale
}

// pixel is nil outside the area.
func (p painter) pixel(x, y int) *uint8 {
	if !image.Pt(x, y).In(p.area) {
		return nil
	}
	return &p.picture.Pix[p.picture.PixOffset(x, y)]
}

// paint draws all but the outline and the labels. It is many times faster than a canvas, and needs no dithering.
func (s *Scene) paint(picture *image.Paletted, area image.Rectangle) {
	p, solid := painter{picture: picture, area: area, scale: float64(area.Dx()) / 2 / s.extent()}, newInks(s.Colours).solid
	if s.Columns > 0 {
		p.grid(s, solid)
		return
	}
	ink := s.linkInk() * (greys - 1)
	for _, l := range s.Links {
		for _, line := range s.strokes(l) {
			p.line(line, ink)
		}
	}
	for i, dot := range s.Dots {
		p.dot(dot, s.Radius*p.scale, solid[s.Kinds[i]])
	}
}

// grid gives each pixel the colour of the square under its centre.
func (p painter) grid(s *Scene, solid []uint8) {
	left, top := p.at(XY{X: -s.Reach, Y: s.Reach})
	side := int(math.Round(2 * s.Reach * p.scale))
	for y := range side {
		row := s.Kinds[(s.Columns-1-(2*y+1)*s.Columns/(2*side))*s.Columns:]
		pixels := p.picture.Pix[p.picture.PixOffset(int(math.Round(left)), int(math.Round(top))+y):]
		for x := range side {
			pixels[x] = solid[row[(2*x+1)*s.Columns/(2*side)]]
		}
	}
}

// line shares its grey between the two nearest pixels at each step along its longer direction.
func (p painter) line(l Link, grey float64) {
	x0, y0 := p.at(l.From)
	x1, y1 := p.at(l.To)
	steep := math.Abs(y1-y0) > math.Abs(x1-x0)
	if steep {
		x0, y0, x1, y1 = y0, x0, y1, x1
	}
	darken := func(x, y int, share float64) {
		if steep {
			x, y = y, x
		}
		if pixel := p.pixel(x, y); pixel != nil {
			*pixel = max(*pixel, uint8(min(1, 1.4*share)*grey))
		}
	}
	slope := (y1 - y0) / (x1 - x0)
	for x, end := int(min(x0, x1)+0.5), int(max(x0, x1)+0.5); x < end; x++ {
		y := y0 + (float64(x)+0.5-x0)*slope - 0.5
		below := y - float64(int(y))
		darken(x, int(y), 1-below)
		darken(x, int(y)+1, below)
	}
}

func (p painter) dot(centre XY, radius float64, solid uint8) {
	cx, cy := p.at(centre)
	if radius < 1 {
		if pixel := p.pixel(int(cx), int(cy)); pixel != nil {
			*pixel = solid
		}
		return
	}
	for y := int(cy - radius); y <= int(cy+radius); y++ {
		for x := int(cx - radius); x <= int(cx+radius); x++ {
			dx, dy := float64(x)+0.5-cx, float64(y)+0.5-cy
			covered := min(tints, int((radius+0.5-math.Sqrt(dx*dx+dy*dy))*tints+0.5))
			// A pale edge goes only over the background, where it cannot be taken for another colour.
			if pixel := p.pixel(x, y); pixel != nil && covered > 0 && *pixel < greys {
				*pixel = solid - tints + uint8(covered)
			} else if pixel != nil && covered > tints/2 {
				*pixel = solid
			}
		}
	}
}
