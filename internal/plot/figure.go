// Package plot draws a sweep's tables as figures.
package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"

	"waggle/internal/spec"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is panels that share their axes, beneath one legend.
type Figure struct {
	x, y      axis
	panels    []panel
	columns   int // of panels, if not 0
	legend    []series
	reference float64 // the height of a dotted line, if not 0
	note      string  // beneath the figure
}

type axis struct {
	label      string
	log        bool
	categories []string   // name the positions 0, 1, …
	footnotes  bool       // leaves a strip below the data for the marks of missing values
	covers     [2]float64 // at least, unless both are 0
}

type panel struct {
	title  string
	series []series
}

type series struct {
	label  string
	style  style
	points []point
}

// point is missing where y is NaN. That breaks a line, and is marked if it is flagged.
type point struct {
	x, y, error float64
	flagged     bool
}

func refuse(detail string, args ...any) error {
	return spec.Faults{{Detail: fmt.Sprintf(detail, args...)}}
}

// Sizes in points. One panel fits a journal's column, and three its page.
const (
	margin     vg.Length = 6
	lineHeight vg.Length = 14
	labelSize  vg.Length = 11
	smallSize  vg.Length = 9
	pngDPI               = 200
)

// layout places a figure's parts.
type layout struct {
	rows, columns int
	width, height vg.Length
	legend        [][]series
}

func (f *Figure) layout() (l layout) {
	n := len(f.panels)
	l.columns = min(n, 3)
	if f.columns > 0 {
		l.columns = f.columns
	} else if n == 4 {
		l.columns = 2
	}
	l.rows = (n + l.columns - 1) / l.columns
	panelWidth, panelHeight := vg.Length(215), vg.Length(190)
	if n == 1 {
		panelWidth, panelHeight = 400, 260
	}
	l.width = max(vg.Length(l.columns)*panelWidth+lineHeight, textWidth(f.note, smallSize), textWidth(f.panels[0].title, labelSize)) + 2*margin
	for _, entry := range f.legend {
		l.width = max(l.width, legendWidth([]series{entry})+2*margin)
	}
	l.legend = wrapLegend(f.legend, l.width-2*margin)
	l.height = vg.Length(l.rows)*panelHeight + vg.Length(len(l.legend)+2)*lineHeight + 2*margin
	return l
}

// Write draws the figure as svg, png or pdf.
func (f *Figure) Write(w io.Writer, format string) (err error) {
	l := f.layout()
	switch format {
	case "svg":
		canvas, out := vgsvg.New(l.width, l.height), new(bytes.Buffer)
		f.draw(canvas, l)
		if _, err = canvas.WriteTo(out); err == nil {
			// These fonts share Liberation Sans's widths.
			_, err = w.Write(bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")))
		}
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(pngDPI))
		f.draw(outlined{canvas}, l)
		_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	case "pdf":
		canvas := vgpdf.New(l.width, l.height)
		f.draw(outlined{canvas}, l)
		_, err = canvas.WriteTo(w)
	default:
		err = fmt.Errorf("no figure format %q", format)
	}
	return err
}

func (f *Figure) draw(canvas vg.Canvas, l layout) {
	c := draw.NewCanvas(canvas, l.width, l.height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	for _, row := range l.legend {
		c.Max.Y -= lineHeight
		drawLegendRow(c, row)
	}
	if f.note != "" {
		write(c, f.note, smallSize, c.Min, 0)
		c.Min.Y += lineHeight
	}
	c = draw.Crop(c, lineHeight+2, 0, lineHeight+2, 0)
	data := f.drawPanels(c, l)
	write(c, f.x.label, labelSize, vg.Point{X: (data.Min.X + data.Max.X) / 2, Y: c.Min.Y - lineHeight + 2}, 0.5)
	c.Push()
	c.Translate(vg.Point{X: c.Min.X - 6, Y: (data.Min.Y + data.Max.Y) / 2})
	c.Rotate(math.Pi / 2)
	write(c, f.y.label, labelSize, vg.Point{}, 0.5)
	c.Pop()
}
