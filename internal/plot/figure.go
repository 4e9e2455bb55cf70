// Package plot draws a sweep's tables as figures.
//
// A figure is panels that share two axes. A panel holds series, which are curves, marks or filled
// outlines, and may lie on a raster of coloured tiles. The files that are named after a table build a
// Figure and draw nothing; figure, layout, panel, raster and text draw one and know nothing of swarms.
package plot

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is panels that share their axes, beneath one legend.
type Figure struct {
	// Narrow stacks the panels in one column that fits a phone.
	Narrow bool

	x, y      axis
	panels    []panel
	columns   int  // of panels, if not 0
	square    bool // panels, as for a map
	legend    []series
	colours   *colourScale // shown as a bar, if not nil
	reference float64      // the height of a dotted line, if not 0
	note      string       // beneath the figure
}

type panel struct {
	title  string
	raster *raster
	arrows []arrow
	series []series
}

type series struct {
	label  string
	style  style
	points []point
}

// point is missing where y is NaN. That breaks a line, and is marked if it is flagged.
type point struct {
	x, y          float64
	error, xError float64
	flagged       bool
	label         string // written beside it
}

// arrow shows a direction at a place. All arrows are drawn equally long.
type arrow struct{ x, y, dx, dy float64 }

// addNote adds a sentence beneath the figure.
func (f *Figure) addNote(format string, args ...any) {
	f.note = strings.TrimSpace(strings.TrimSpace(f.note) + " " + fmt.Sprintf(format, args...))
}

// texts joins every text that can hold a user's words.
func (f *Figure) texts() string {
	all := append([]string{f.x.label, f.y.label, f.note}, f.x.categories...)
	if f.colours != nil {
		all = append(all, f.colours.axis.label)
	}
	for _, entry := range f.legend {
		all = append(all, entry.label)
	}
	for _, p := range f.panels {
		all = append(all, p.title)
	}
	return strings.Join(all, " ")
}

const pngDPI = 200

// Write draws the figure as svg, png or pdf.
func (f *Figure) Write(w io.Writer, format string) error {
	shown := *f
	// The fonts are looked for even for SVG, whose viewer draws the text, as its width is needed.
	if caveat := prepareFonts(f.texts()); caveat != "" && format != "svg" {
		shown.addNote("%s", caveat)
	}
	l := shown.layout()
	switch format {
	case "svg":
		canvas := &svgCanvas{Canvas: vgsvg.New(l.width, l.height)}
		l.draw(canvas)
		return canvas.write(w)
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(pngDPI))
		l.draw(outlined{canvas})
		_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
		return err
	case "pdf":
		canvas := vgpdf.New(l.width, l.height)
		l.draw(outlined{canvas})
		_, err := canvas.WriteTo(w)
		return err
	}
	return fmt.Errorf("no figure format %q", format)
}
