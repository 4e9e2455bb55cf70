// Package chart lays figures out, and writes them as SVG, PNG or PDF. It knows nothing of what their numbers mean.
//
// A [Figure] is plain data, which the caller fills in. Its panels share two axes. A [Panel] holds series, which are
// curves, markers or filled outlines, and may lie on a [Raster] of coloured tiles. A point or a tile is "flagged" if
// the reader should look twice at it, and "missing" if it has no value. The caller's legend says what that means. A
// panel may instead show a [Scene], and an [Animation] shows one scene after another as a GIF.
//
// [Figure.Write] fits a scale to each axis (axis.go, limits.go, ticks.go), chooses the columns and the font for the
// figure's size (page.go), gives every part its place (layout.go), and draws the parts on the canvas of the format
// (panel.go, raster.go, legend.go, text.go). Lengths are in points, of 1/72 inch.
package chart

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"math"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is panels that share their axes, beneath one legend. It needs at least one panel.
type Figure struct {
	Title     string // written above the figure
	X, Y      Axis
	Panels    []Panel      // row by row
	Legend    []Series     // of which only the labels and the styles are used
	Colours   *ColourScale // shown as a bar, if not nil
	Reference float64      // the height of a dotted line in every panel, if not 0
	Note      string       // written beneath the figure

	Columns int  // how many panels stand in a row; 0 leaves that to the layout
	Square  bool // makes each panel as high as it is wide
	NoAxes  bool // leaves out the axes, where places mean nothing
	Narrow  bool // stacks the panels in one column that fits a phone

	Size     Size
	Metadata Metadata
}

// Panel is one pair of axes. Its raster, arrows and series are drawn in that order.
type Panel struct {
	Title  string
	Raster *Raster // if the first panel has one, the axes of all panels fit the rasters
	Scene  *Scene  // likewise, and the figure must be square
	Arrows []Arrow
	Series []Series
}

// Series is points that are drawn in one style.
type Series struct {
	Label  string // shown if the series is in the legend
	Style  Style
	Points []Point
}

// Point is a place in a panel. It is missing where Y is NaN, which breaks its line.
type Point struct {
	X, Y           float64
	XError, YError float64 // how far its error bars reach to each side
	Flagged        bool    // drawn hollow or, if it is missing, as a cross at the foot of the panel
	Label          string  // written beside it
}

// Missing reports whether the point has no value.
func (p Point) Missing() bool { return math.IsNaN(p.Y) }

// Arrow shows the direction (DX, DY) at the place (X, Y). All arrows are drawn equally long, and need linear axes.
type Arrow struct{ X, Y, DX, DY float64 }

// AddNote adds a sentence beneath the figure.
func (f *Figure) AddNote(format string, args ...any) {
	f.Note = strings.TrimSpace(strings.TrimSpace(f.Note) + " " + fmt.Sprintf(format, args...))
}

// texts joins every text that can hold a user's words.
func (f *Figure) texts() string {
	all := append([]string{f.Title, f.X.Label, f.Y.Label, f.Note}, f.X.Categories...)
	if f.Colours != nil {
		all = append(all, f.Colours.Axis.Label)
	}
	for _, entry := range f.Legend {
		all = append(all, entry.Label)
	}
	for _, p := range f.Panels {
		all = append(all, p.Title)
		if p.Scene != nil {
			all = append(all, p.Scene.Labels...)
		}
	}
	return strings.Join(all, " ")
}

const pngDPI = 200

// Write draws the figure as svg, png or pdf. A PDF with no width fits a journal. An error may be a SizeError.
func (f *Figure) Write(w io.Writer, format string) error {
	shown := *f
	// The fonts are looked for even for SVG, whose viewer draws the text, as its width is needed.
	if caveat := prepareFonts(f.texts()); caveat != "" && format != "svg" {
		shown.AddNote("%s", caveat)
	}
	fit := shown.fit
	if format == "pdf" {
		fit = shown.fitJournal
	}
	l, err := fit()
	if err != nil {
		return err
	}
	switch width, height := l.printed(); format {
	case "svg":
		canvas := &svgCanvas{Canvas: vgsvg.New(width, height)}
		l.draw(canvas)
		return canvas.write(w, f.Metadata.svg(f.Title))
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))
		l.draw(outlined{canvas})
		var file bytes.Buffer
		if err := png.Encode(&file, canvas.Image()); err != nil {
			return err
		}
		_, err := w.Write(f.Metadata.addToPNG(file.Bytes(), f.Title))
		return err
	case "pdf":
		canvas := newPDF(width, height, f.Title, f.Metadata)
		l.draw(canvas)
		return canvas.Output(w)
	}
	return fmt.Errorf("no figure format %q", format)
}
