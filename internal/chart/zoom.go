package chart

import (
	"image"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// zoomed multiplies every length by a factor. A canvas's own Scale would leave the lines of a PNG as they are, and
// hide the true size of the font from an editor of SVG or PDF.
type zoomed struct {
	vg.Canvas
	factor vg.Length
}

func (c zoomed) SetLineWidth(width vg.Length) { c.Canvas.SetLineWidth(width * c.factor) }
func (c zoomed) Translate(by vg.Point)        { c.Canvas.Translate(by.Scale(c.factor)) }
func (c zoomed) Stroke(path vg.Path)          { c.Canvas.Stroke(c.path(path)) }
func (c zoomed) Fill(path vg.Path)            { c.Canvas.Fill(c.path(path)) }

func (c zoomed) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []vg.Length
	for _, length := range pattern {
		dashes = append(dashes, length*c.factor)
	}
	c.Canvas.SetLineDash(dashes, offset*c.factor)
}

func (c zoomed) FillString(f font.Face, at vg.Point, text string) {
	f.Font.Size *= c.factor
	c.Canvas.FillString(f, at.Scale(c.factor), text)
}

func (c zoomed) DrawImage(box vg.Rectangle, picture image.Image) {
	c.Canvas.DrawImage(vg.Rectangle{Min: box.Min.Scale(c.factor), Max: box.Max.Scale(c.factor)}, picture)
}

func (c zoomed) path(path vg.Path) vg.Path {
	if c.factor == 1 {
		return path
	}
	return moved(path, func(p vg.Point) vg.Point { return p.Scale(c.factor) })
}

// moved is a copy of a path of lines and curves, with each of its points in a new place.
func moved(path vg.Path, place func(vg.Point) vg.Point) vg.Path {
	result := make(vg.Path, len(path))
	for i, step := range path {
		result[i] = vg.PathComp{Type: step.Type, Pos: place(step.Pos)}
		for _, control := range step.Control {
			result[i].Control = append(result[i].Control, place(control))
		}
	}
	return result
}
