package plot

import (
	"image/color"
	"iter"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func face(size vg.Length) font.Face {
	return font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, size)
}

// subscriptMark opens and closes a subscript. No user's label can hold it.
const subscriptMark = "\x00"

func sub(text string) string { return subscriptMark + text + subscriptMark }

// subscriptDigits rewrites Unicode's, which the font lacks.
var subscriptDigits = func() *strings.Replacer {
	var pairs []string
	for digit := range rune(10) {
		pairs = append(pairs, string('₀'+digit), sub(string('0'+digit)))
	}
	return strings.NewReplacer(pairs...)
}()

// runs yields the parts of a text, each with its font.
func runs(text string, size vg.Length) iter.Seq2[string, font.Face] {
	return func(yield func(string, font.Face) bool) {
		for i, part := range strings.Split(subscriptDigits.Replace(text), subscriptMark) {
			if part != "" && !yield(part, face(size*[2]vg.Length{1, 0.72}[i%2])) {
				return
			}
		}
	}
}

func textWidth(text string, size vg.Length) (width vg.Length) {
	for part, f := range runs(text, size) {
		width += f.Width(part)
	}
	return width
}

// write puts a text's baseline at a point, with a share of its width to the left of it.
func write(c draw.Canvas, text string, size vg.Length, at vg.Point, share vg.Length) {
	c.SetColor(color.Black)
	at.X -= share * textWidth(text, size)
	for part, f := range runs(text, size) {
		trimmed := strings.TrimLeft(part, " ") // SVG would drop these spaces
		at.X += f.Width(part)
		c.FillString(f, vg.Point{X: at.X - f.Width(trimmed), Y: at.Y - 0.75*(size-f.Font.Size)}, trimmed)
	}
}

// outlined draws text as shapes. gonum's PDF fonts have no Greek, and its PNG text blurs when turned.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(f font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := fixed.Int26_6(f.Face.UnitsPerEm())
	scale := f.Font.Size / vg.Length(em)
	for i, r := range text {
		// A glyph that cannot be loaded is left out.
		glyph, _ := f.Face.GlyphIndex(&buffer, r)
		segments, _ := f.Face.LoadGlyph(&buffer, glyph, em, nil)
		left := at.X + f.Width(text[:i]+string(r)) - f.Width(string(r))
		for _, segment := range segments {
			var p [3]vg.Point
			for j, arg := range segment.Args {
				p[j] = vg.Point{X: left + vg.Length(arg.X)*scale, Y: at.Y - vg.Length(arg.Y)*scale}
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo:
				// As a cubic: PDF has no quadratic curve.
				ends := path[len(path)-1].Pos
				path.CubeTo(ends.Add(p[0].Sub(ends).Scale(2./3)), p[1].Add(p[0].Sub(p[1]).Scale(2./3)), p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
		}
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
