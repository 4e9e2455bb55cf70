package chart

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// glyph is the shape of a character, in ems.
type glyph struct {
	outline vg.Path
	advance vg.Length
}

// loadGlyph returns a font's shape for a character, and whether it has one. If not, the shape is the font's box.
func loadGlyph(f *sfnt.Font, r rune) (g glyph, found bool) {
	var buffer sfnt.Buffer
	em := fixed.Int26_6(f.UnitsPerEm())
	index, err := f.GlyphIndex(&buffer, r)
	if err != nil {
		return g, false
	}
	width, err := f.GlyphAdvance(&buffer, index, em, 0)
	if err != nil {
		return g, false
	}
	segments, err := f.LoadGlyph(&buffer, index, em, nil)
	g.advance = vg.Length(width) / vg.Length(em)
	for _, segment := range segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(1 / vg.Length(em))
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			g.outline.Move(p[0])
		case sfnt.SegmentOpLineTo:
			g.outline.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			// As a cubic: PDF has no quadratic curve.
			from := g.outline[len(g.outline)-1].Pos
			g.outline.CubeTo(from.Add(p[0].Sub(from).Scale(2./3)), p[1].Add(p[0].Sub(p[1]).Scale(2./3)), p[1])
		case sfnt.SegmentOpCubeTo:
			g.outline.CubeTo(p[0], p[1], p[2])
		}
	}
	return g, index != 0 && err == nil
}

// advance is the width of a text in a face, with installed fonts for the characters that it lacks.
func advance(f font.Face, text string) vg.Length {
	width := f.Width(text)
	for _, r := range text {
		if g, ok := installedFonts.glyph(r); ok {
			width += g.advance*f.Font.Size - f.Width(string(r))
		}
	}
	return width
}

// outlined draws text as shapes. gonum's PNG text blurs when turned, and has one font.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(f font.Face, at vg.Point, text string) {
	var path vg.Path
	for i, r := range text {
		g, ok := installedFonts.glyph(r)
		if !ok {
			g, _ = loadGlyph(f.Face, r)
		}
		// Measured from the character's end, so that its kerning with the one before counts.
		origin := at.Add(vg.Point{X: advance(f, text[:i]+string(r)) - advance(f, string(r))})
		path = append(path, moved(g.outline, func(p vg.Point) vg.Point { return origin.Add(p.Scale(f.Font.Size)) })...)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
