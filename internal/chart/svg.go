package chart

import (
	"bytes"
	"fmt"
	"io"
	"regexp"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas holds each text to the width that it was laid out for. A viewer may have only a wider font, in which a
// label would run into its own subscript.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length // of the texts, in order
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

var textTag = regexp.MustCompile(`<text `)

// write puts some elements before the drawing.
func (c *svgCanvas) write(w io.Writer, head string) error {
	const family = `"font-family:Liberation Sans` // no text has a quotation mark that is not escaped
	var plain bytes.Buffer
	if _, err := c.WriteTo(&plain); err != nil {
		return err
	}
	next := 0
	svg := textTag.ReplaceAllFunc(plain.Bytes(), func([]byte) []byte {
		next++
		const fitted = `<text xml:space="preserve" textLength="%.4g" lengthAdjust="spacingAndGlyphs" `
		return fmt.Appendf(nil, fitted, c.widths[next-1].Points())
	})
	svg = bytes.Replace(svg, []byte("<g "), []byte(head+"<g "), 1)
	// Arial and Helvetica share the widths of Liberation Sans.
	_, err := w.Write(bytes.ReplaceAll(svg, []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return err
}
