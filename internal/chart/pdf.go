package chart

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is one page of a PDF. gonum's own has no metadata and no Greek, and darkens translucent colours.
// The document keeps its first error, and returns it when it is written.
type pdfCanvas struct {
	*fpdf.Fpdf
	height vg.Length
	images int
}

func newPDF(width, height vg.Length, title string, about Metadata) *pdfCanvas {
	const family = "LiberationSans"
	page := fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}
	c := &pdfCanvas{Fpdf: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page}), height: height}
	if title != "" {
		c.SetTitle(pdfText(title), false)
	}
	c.SetSubject(pdfText(about.Description), false)
	c.SetCreator(pdfText(about.Software), false)
	var source bytes.Buffer
	_, err := face(smallSize).Face.WriteSourceTo(nil, &source)
	c.SetError(err)
	c.AddUTF8FontFromBytes(family, "", source.Bytes())
	c.SetFont(family, "", smallSize.Points())
	c.SetAutoPageBreak(false, 0)
	c.AddPage()
	c.SetLineCapStyle("butt")
	c.SetLineJoinStyle("round")
	return c
}

// pdfText encodes a text as UTF-16. The library's own encoder stops at U+FFFF.
func pdfText(text string) string {
	encoded := []byte{0xfe, 0xff}
	for _, unit := range utf16.Encode([]rune(drawable(text))) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

// place measures from the top, as the library does. It writes the file from the foot again, so transforms need no flip.
func (c *pdfCanvas) place(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) Push()                        { c.TransformBegin() }
func (c *pdfCanvas) Pop()                         { c.TransformEnd() }
func (c *pdfCanvas) Scale(x, y float64)           { c.Transform(fpdf.TransformMatrix{A: x, D: y}) }
func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.Fpdf.SetLineWidth(width.Points()) }
func (c *pdfCanvas) Stroke(path vg.Path)          { c.paint(path, "D") }
func (c *pdfCanvas) Fill(path vg.Path)            { c.paint(path, "F") }

func (c *pdfCanvas) Translate(by vg.Point) {
	c.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, length := range pattern {
		dashes = append(dashes, length.Points())
	}
	c.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	plain, _ := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(plain.R), int(plain.G), int(plain.B)
	c.SetDrawColor(r, g, b)
	c.SetFillColor(r, g, b)
	c.SetTextColor(r, g, b)
	c.SetAlpha(float64(plain.A)/255, "Normal")
}

func (c *pdfCanvas) paint(path vg.Path, style string) {
	for _, step := range path {
		switch x, y := c.place(step.Pos); step.Type {
		case vg.MoveComp:
			c.MoveTo(x, y)
		case vg.LineComp:
			c.LineTo(x, y)
		case vg.CurveComp: // all of this package's are cubic
			x1, y1 := c.place(step.Control[0])
			x2, y2 := c.place(step.Control[1])
			c.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			c.ClosePath()
		}
	}
	if len(path) > 0 {
		c.DrawPath(style)
	}
}

// FillString writes text that can be searched and edited. A character that the built-in font lacks is drawn as a shape.
func (c *pdfCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.SetFontSize(f.Font.Size.Points())
	start := 0
	writeUpTo := func(end int) {
		if x, y := c.place(at); end > start {
			c.Text(x+advance(f, text[:start]).Points(), y, text[start:end])
		}
	}
	for i, r := range text {
		if index, err := f.Face.GlyphIndex(nil, r); index == 0 || err != nil {
			writeUpTo(i)
			outlined{c}.FillString(f, at.Add(vg.Point{X: advance(f, text[:i])}), string(r))
			start = i + len(string(r))
		}
	}
	writeUpTo(len(text))
}

func (c *pdfCanvas) DrawImage(box vg.Rectangle, picture image.Image) {
	var encoded bytes.Buffer
	c.SetError(png.Encode(&encoded, picture))
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.RegisterImageOptionsReader(name, options, &encoded)
	left, top := c.place(vg.Point{X: box.Min.X, Y: box.Max.Y})
	c.ImageOptions(name, left, top, box.Size().X.Points(), box.Size().Y.Points(), false, options, 0, "")
}
